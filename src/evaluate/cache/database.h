#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "ballast/evaluate/cache/lock_wait.h"

struct sqlite3;
struct sqlite3_stmt;

namespace ballast::evaluate {

/// The file is not a sound SQLite database.
class DamagedDatabase : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A connection to SQLite that waits for other processes' locks. It throws DamagedDatabase,
/// Stopped if such a wait is interrupted, or SystemError for every other fault.
class Database {
 public:
  using Parameter = std::variant<std::int64_t, double, std::string_view>;  ///< text binds as a blob

  /// The rows of a statement. It holds a read lock until it is exhausted or destroyed.
  class Rows {
   public:
    Rows(const Database& database, sqlite3_stmt* statement)
        : database_(database), statement_(statement) {}
    Rows(const Rows&) = delete;
    Rows& operator=(const Rows&) = delete;
    ~Rows();

    bool next();
    std::int64_t integer(int column) const;
    std::string_view blob(int column) const;

   private:
    const Database& database_;
    sqlite3_stmt* statement_;
  };

  enum class Access { read, write };
  /// `warn` is called after a long wait for a lock.
  Database(const std::filesystem::path& file, Access access, const Warn& warn = {});
  Database(const Database&) = delete;
  Database& operator=(const Database&) = delete;
  ~Database();

  /// Statements are prepared once. Parameters must outlive the rows.
  Rows query(const std::string& sql, const std::vector<Parameter>& parameters = {});
  void execute(const std::string& sql, const std::vector<Parameter>& parameters = {});
  /// The first cell of the first row, or 0.
  std::int64_t integer(const std::string& sql);
  /// Undoes the open transaction, if there is one.
  void roll_back() noexcept;

 private:
  void check(int code) const;
  bool waits_for_lock(int refusals) const;

  std::filesystem::path file_;
  LockWait inner_wait_;          ///< SQLite's busy handler
  mutable LockWait outer_wait_;  ///< where SQLite does not call that
  mutable bool gave_up_ = false;
  sqlite3* connection_ = nullptr;
  std::map<std::string, sqlite3_stmt*> statements_;
};

}  // namespace ballast::evaluate
