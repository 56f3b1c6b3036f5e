#pragma once

#include <cstdio>
#include <filesystem>
#include <string_view>

namespace ballast::cli {

/// Holds a results folder for one study, and streams its evaluations.csv.
class ResultsFolder {
 public:
  /// Makes the folder. Throws InputError if another study is writing there, or if it holds files
  /// of the user's own that results would replace.
  explicit ResultsFolder(std::filesystem::path folder);
  ResultsFolder(const ResultsFolder&) = delete;
  ResultsFolder& operator=(const ResultsFolder&) = delete;
  ~ResultsFolder();

  /// Throws SystemError.
  void add_evaluations(std::string_view lines);
  /// Puts what was added in place of the earlier file, or removes that if nothing was.
  void finish_evaluations();

  std::filesystem::path evaluations_file() const { return folder_ / "evaluations.csv"; }

 private:
  std::filesystem::path partial_file() const { return folder_ / ".evaluations.partial"; }

  std::filesystem::path folder_;
  int lock_ = -1;
  std::FILE* evaluations_ = nullptr;
};

}  // namespace ballast::cli
