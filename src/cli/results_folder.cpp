#include "ballast/cli/results_folder.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstring>
#include <thread>
#include <utility>

#include "ballast/report/results.h"
#include "ballast/text/error.h"

namespace ballast::cli {
namespace {

/// Marks a folder as Ballast's, and is locked while a study writes there.
constexpr const char* kMarker = ".ballast-results";

[[noreturn]] void fail_to_write(const std::filesystem::path& path, int error = errno) {
  throw SystemError(
      fmt::format("cannot write {}: {}; finished runs are kept, and --out names another folder",
                  path.string(), std::strerror(error)));
}

void refuse_foreign_files(const std::filesystem::path& folder) {
  if (std::filesystem::exists(folder / kMarker) || std::filesystem::exists(folder / "study.json"))
    return;
  for (const std::string& name : report::result_file_names()) {
    if (!std::filesystem::exists(folder / name)) continue;
    throw InputError({(folder / name).string()},
                     "Ballast did not write this file, and results would replace it; move it, or "
                     "name another folder with --out");
  }
}

/// A study that was just killed may hold its lock for a moment longer.
bool is_taken(int lock) {
  for (int attempt = 0; attempt < 40; ++attempt) {
    if (::flock(lock, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(25));
  }
  return true;
}

}  // namespace

ResultsFolder::ResultsFolder(std::filesystem::path folder) : folder_(std::move(folder)) {
  if (std::filesystem::is_regular_file(folder_))
    throw InputError({folder_.string()}, "this is a file; name a folder with --out");
  std::error_code error;
  std::filesystem::create_directories(folder_, error);
  if (error) fail_to_write(folder_, error.value());
  refuse_foreign_files(folder_);
  lock_ = ::open((folder_ / kMarker).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (lock_ < 0 || ::access(folder_.c_str(), W_OK) != 0) fail_to_write(folder_);
  if (is_taken(lock_)) {
    ::close(lock_);
    throw InputError({folder_.string()},
                     "another study is writing its results here; wait for it, or name another "
                     "folder with --out");
  }
}

ResultsFolder::~ResultsFolder() {
  if (evaluations_ != nullptr) std::fclose(evaluations_);
  ::unlink(partial_file().c_str());
  ::close(lock_);
}

void ResultsFolder::add_evaluations(std::string_view lines) {
  if (evaluations_ == nullptr) evaluations_ = std::fopen(partial_file().c_str(), "we");
  if (evaluations_ == nullptr ||
      std::fwrite(lines.data(), 1, lines.size(), evaluations_) != lines.size()) {
    fail_to_write(evaluations_file());
  }
}

void ResultsFolder::finish_evaluations() {
  if (evaluations_ == nullptr) {
    std::filesystem::remove(evaluations_file());
  } else if (std::fclose(std::exchange(evaluations_, nullptr)) != 0 ||
             std::rename(partial_file().c_str(), evaluations_file().c_str()) != 0) {
    fail_to_write(evaluations_file());
  }
}

}  // namespace ballast::cli
