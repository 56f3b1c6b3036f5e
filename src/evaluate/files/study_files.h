#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "ballast/evaluate/cache/cache.h"
#include "ballast/evaluate/files/file_digests.h"
#include "ballast/evaluate/files/file_scope.h"
#include "ballast/evaluate/files/study_memory.h"
#include "ballast/evaluate/job.h"

namespace ballast::evaluate {

/// A study's files as its keys see them, with what earlier invocations have learned of them.
class StudyFiles {
 public:
  /// `memory_key` tells this study's memory from that of others in the cache, which must outlive
  /// this.
  StudyFiles(FileScope::Places places, Cache& cache, const Digest& memory_key);
  StudyFiles(const StudyFiles&) = delete;
  StudyFiles& operator=(const StudyFiles&) = delete;

  /// Reads the memory. Call it once the cache is open; keys made earlier may differ.
  void recall();
  /// Writes the memory if it has changed.
  void save();

  const FileScope& scope() const { return scope_; }
  StudyMemory& memory() { return memory_; }

  Digest key_of(Job job);
  /// See Recording::layering. The key itself does not depend on the order of copies.
  const std::string& layering_of(const Job& job);
  bool is_in_keys(const std::string& path) const { return digests_.known().contains(path); }
  /// The programs in the keys so far. A key has their names and bytes, but not their folders.
  const std::set<std::string>& programs() const { return programs_; }
  void require_unchanged() { digests_.require_unchanged(); }

  /// Null unless runs are known to write the file.
  const WrittenFile* written(const std::string& path) const;
  /// Notes that a run wrote the file. With `freeze`, keys go on seeing it as it was.
  WrittenFile& note_written(const std::string& path, bool freeze);
  /// Whether runs get a copy of the file, so that watching does not show that they read it.
  bool is_copied(const std::string& path) const;

  /// A sentence for each file that has changed since runs were last made, among those in the keys
  /// so far and `templates`. `declared` are those of <depends>. The memory is then brought up to
  /// date.
  std::vector<std::string> take_changes(const std::vector<std::string>& templates,
                                        const std::vector<std::string>& declared);

 private:
  const WrittenFile* frozen(const std::string& path) const;
  bool is_out_of_keys(const std::string& path) const;

  FileScope scope_;
  Cache& cache_;
  Digest memory_key_;
  StudyMemory memory_;
  std::string saved_;
  FileDigests digests_;
  std::map<std::string, std::string> layerings_;
  std::set<std::string> copied_;
  std::set<std::string> programs_;
};

}  // namespace ballast::evaluate
