#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "ballast/evaluate/cache/digest.h"
#include "ballast/evaluate/simulator/reader.h"

namespace ballast::evaluate {

class PassedFiles;

/// For a larger file, the cache keeps only the values that were read.
constexpr std::size_t kLargestKeptFile = 1'000'000;
/// A larger file is not read, and the run fails.
constexpr std::size_t kLargestReadFile = 1'000'000'000;

/// What the cache keeps of one run.
struct Recording {
  /// Why the commands did not complete; empty if they did.
  std::string failure;
  /// The settings that success or failure depended on, such as the timeout that a failed run
  /// exceeded. Under other settings the run is made again. Empty for a run that any settings would
  /// accept.
  std::string terms;
  /// Files that are read, by name; nothing for one that the run did not write.
  std::map<std::string, std::optional<std::string>> files;
  /// Values from files that are too large to keep, by file and fingerprint.
  std::map<std::string, Reading> readings;
  /// The run as a line of CSV, and the key of its header.
  std::string row;
  Digest columns;

  /// The keys of the manifests of what else the run depends on. Runs of format 1 have none.
  std::vector<Digest> manifests;
  /// Where staged files share a name, a digest of those that the run saw; otherwise empty.
  std::string layering;
  /// Ballast's own warnings about the run, a line each.
  std::string remarks;
};

std::string pack(const Recording& recording);
Recording unpack_recording(std::string_view payload);

/// Gathers into `recording` what the readers need. `locate` gives the path of a file by its name.
/// `passed` is needed only by readers that pass a file on.
void record_files(const std::vector<Reader>& readers,
                  const std::function<std::filesystem::path(const std::string&)>& locate,
                  Recording& recording, PassedFiles* passed = nullptr);

/// A reading for each reader; nothing if one needs a file that was not kept.
std::optional<std::vector<Reading>> replay(const std::vector<Reader>& readers,
                                           const Recording& recording,
                                           PassedFiles* passed = nullptr);

/// The digests of what the run has passed on.
std::vector<Digest> files_passed_by(const Recording& recording);

/// "stdout" for kStdoutFile, and so on.
std::string shown_name(const std::string& file);

}  // namespace ballast::evaluate
