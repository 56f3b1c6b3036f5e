#include "ballast/session/results_folder.h"

#include <fmt/format.h>

#include <cerrno>
#include <chrono>
#include <thread>
#include <utility>

#include "ballast/evaluate/cache/digest.h"
#include "ballast/platform/files.h"
#include "ballast/platform/locks.h"
#include "ballast/report/own_files.h"
#include "ballast/text/error.h"

namespace ballast::session {
namespace {

[[noreturn]] void fail_to_write(const std::filesystem::path& path, int error = errno) {
  throw SystemError(
      fmt::format("cannot write {}: {}; finished runs are kept, and --out names another folder",
                  path.generic_string(), platform::error_text(error)));
}

/// A study that was just killed may hold its lock for a moment longer.
bool is_taken(platform::FileLock& lock) {
  for (int attempt = 0; attempt < 40; ++attempt) {
    if (lock.try_lock() != platform::FileLock::Result::busy) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(25));
  }
  return true;
}

}  // namespace

ResultsFolder::ResultsFolder(std::filesystem::path folder, const study::Study& study)
    : folder_(std::move(folder)), study_(study) {
  if (std::filesystem::is_regular_file(folder_))
    throw InputError({folder_.generic_string()}, "this is a file; name a folder with --out");
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) fail_to_write(folder_, error.value());
  const report::OwnFiles own(folder_, study_);
  own.require_clear_way();
  holds_input_table_ = own.is_input(kEvaluations);
  lock_.emplace(folder_ / evaluate::kResultsMarker, platform::FileLock::Open::create_shared);
  if (lock_->open_error() != 0) fail_to_write(folder_, lock_->open_error());
  if (const int refusal = platform::check_access(folder_, platform::Access::write))
    fail_to_write(folder_, refusal);
  if (is_taken(*lock_)) {
    throw InputError({folder_.generic_string()},
                     "another study is writing its results here; wait for it, or name another "
                     "folder with --out");
  }
  // Read again, since the study that held the lock may have written its results meanwhile.
  report::OwnFiles(folder_, study_).save();
}

ResultsFolder::~ResultsFolder() {
  if (evaluations_ != nullptr) std::fclose(evaluations_);
  std::error_code ignored;
  std::filesystem::remove(partial_file(), ignored);
}

void ResultsFolder::add_evaluations(std::string_view lines) {
  if (evaluations_ == nullptr) evaluations_ = platform::open_to_write(partial_file());
  if (evaluations_ == nullptr ||
      std::fwrite(lines.data(), 1, lines.size(), evaluations_) != lines.size()) {
    fail_to_write(evaluations_file());
  }
}

void ResultsFolder::finish_evaluations(const Warn& warn) {
  if (holds_input_table_) return;
  report::OwnFiles own(folder_, study_);
  if (evaluations_ == nullptr) {
    own.remove(kEvaluations);
    return own.save();
  }
  if (std::fclose(std::exchange(evaluations_, nullptr)) != 0) fail_to_write(evaluations_file());
  own.claim(kEvaluations, evaluate::digest_of_file(partial_file()).hex(), warn);
  own.save();
  if (const int error = platform::move_file(partial_file(), evaluations_file()))
    fail_to_write(evaluations_file(), error);
}

}  // namespace ballast::session
