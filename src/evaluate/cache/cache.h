#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "ballast/evaluate/cache/cache_entry.h"
#include "ballast/text/error.h"

namespace ballast::evaluate {

class Database;

/// Every run that has been paid for, in one SQLite file that several studies can use at once.
///
/// A damaged file is set aside, never deleted, and a new one is made of the entries that can
/// still be read. A file in a newer format, or another program's, is refused untouched.
class Cache {
 public:
  /// A cache that holds nothing and keeps nothing.
  Cache();
  /// Makes the file and its folder if need be.
  Cache(std::filesystem::path file, Warn warn);
  Cache(Cache&&) noexcept;
  Cache& operator=(Cache&&) noexcept;
  ~Cache();

  bool is_open() const { return database_ != nullptr; }
  bool contains(const Digest& key);
  std::optional<CacheEntry> find(const Digest& key);
  /// Every entry of the simulator's run with this key, oldest first.
  std::vector<CacheEntry> find_runs(const Digest& key);

  /// Replaces entries of the same keys. Once this returns, killing the process cannot lose them;
  /// if they cost a second or more, neither can a power cut.
  void store(std::span<const CacheEntry> entries);
  void store(const CacheEntry& entry) { store({&entry, 1}); }

  void remove(const Digest& key);

  /// Looks at every page, where `find` and `store` notice only the damage that they meet.
  void verify();

 private:
  void open();
  void write(std::span<const CacheEntry> entries);
  void recover(const std::string& fault);
  /// Calls `action`, and once more after recovering if it meets damage.
  template <typename Action>
  auto despite_damage(const Action& action);

  std::filesystem::path file_;
  Warn warn_;
  std::unique_ptr<Database> database_;
  bool syncs_every_commit_ = false;
  bool on_network_ = false;
};

}  // namespace ballast::evaluate
