#include "ballast/evaluate/files/results_marker.h"

#include <fmt/format.h>

#include "ballast/platform/file_stamp.h"
#include "ballast/text/file.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

constexpr std::string_view kMarkerHeading = "Ballast wrote these files for ";
constexpr std::size_t kLargestMarker = 4096;

}  // namespace

bool is_results_folder(const std::string& folder) {
  return platform::stamp_of(folder + "/" + kResultsMarker).exists();
}

std::optional<ResultsMarker> read_marker(const std::filesystem::path& folder) {
  const std::string bytes = text::read_start(folder / kResultsMarker, kLargestMarker);
  if (!bytes.starts_with(kMarkerHeading)) return std::nullopt;
  std::string_view rest = bytes;
  ResultsMarker marker{std::string(text::take_line(rest).substr(kMarkerHeading.size()))};
  for (const std::string_view line : text::lines(rest)) {
    if (const auto fields = text::words(line); fields.size() == 2)
      marker.files.emplace(fields[0], fields[1]);
  }
  return marker;
}

void write_marker(const std::filesystem::path& folder, const ResultsMarker& marker) {
  std::string lines = fmt::format("{}{}\n", kMarkerHeading, marker.study);
  for (const auto& [name, digest] : marker.files) lines += fmt::format("{} {}\n", name, digest);
  text::write_bytes(folder / kResultsMarker, lines);
}

}  // namespace ballast::evaluate
