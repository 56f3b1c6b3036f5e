#pragma once

#include <cstdio>
#include <filesystem>
#include <optional>
#include <string_view>

#include "ballast/evaluate/files/results_marker.h"
#include "ballast/platform/locks.h"
#include "ballast/study/study.h"

namespace ballast::session {

/// Holds a results folder for one study, and streams its evaluations.csv.
class ResultsFolder {
 public:
  /// Makes the folder. Throws InputError if another study is writing there, or if it holds files
  /// of the user's own that results would replace. The study must outlive every call.
  ResultsFolder(std::filesystem::path folder, const study::Study& study);
  ResultsFolder(const ResultsFolder&) = delete;
  ResultsFolder& operator=(const ResultsFolder&) = delete;
  ~ResultsFolder();

  /// Throws SystemError.
  void add_evaluations(std::string_view lines);
  /// Puts what was added in place of the earlier file, or removes that if nothing was.
  void finish_evaluations(const Warn& warn);

  /// Whether the study is of a table, and that table is this folder's evaluations.csv.
  bool holds_input_table() const { return holds_input_table_; }

 private:
  static constexpr const char* kEvaluations = "evaluations.csv";

  std::filesystem::path evaluations_file() const { return folder_ / kEvaluations; }
  std::filesystem::path partial_file() const { return folder_ / evaluate::kPartialEvaluations; }

  std::filesystem::path folder_;
  const study::Study& study_;
  bool holds_input_table_ = false;
  std::optional<platform::FileLock> lock_;
  std::FILE* evaluations_ = nullptr;
};

}  // namespace ballast::session
