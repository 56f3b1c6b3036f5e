#include "ballast/report/own_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

#include "ballast/evaluate/cache/digest.h"
#include "ballast/report/results.h"
#include "ballast/text/file.h"
#include "ballast/text/strings.h"

namespace ballast::report {
namespace {

struct StudyKind {
  bool uq = false;
  bool front = false;
  bool screen = false;
  bool sweep = false;
  bool failures = true;
  bool compare = false;
};

/// The files that a study of this kind may write.
std::vector<std::string> files_of_kind(const StudyKind& kind) {
  std::vector<std::string> names{"summary.json", "study.json", "report.html", "evaluations.csv"};
  if (kind.failures) names.emplace_back("failed_runs.csv");
  if (kind.sweep) {
    names.insert(names.end(), {"sweep.csv", "sobol.csv"});
  } else if (kind.screen) {
    names.insert(names.end(), {"screen_errors.csv", "screen_inputs.csv", "screened.xml"});
  } else if (kind.front) {
    names.insert(names.end(), {"pareto.csv", "history.csv", "sobol.csv", "distributions.csv",
                               "beats.csv", "boxes.csv", "epistemic.csv"});
  } else if (kind.compare) {
    names.insert(names.end(), {"designs.csv", "crossings.csv", "sobol.csv", "distributions.csv",
                               "beats.csv", "boxes.csv", "epistemic.csv"});
  } else if (kind.uq) {
    names.insert(names.end(), {"sobol.csv", "interactions.csv", "density.csv", "predictions.csv",
                               "convergence.csv"});
  }
  return names;
}

/// Version 0.1 kept no list, but its summary says what kind of study wrote the folder.
evaluate::ResultsMarker marker_from_summary(const std::filesystem::path& folder) {
  const auto summary =
      nlohmann::json::parse(std::ifstream(folder / "summary.json"), nullptr, false);
  const nlohmann::json::json_pointer failed("/evaluations/failed");
  evaluate::ResultsMarker marker;
  if (!summary.is_object() || !summary.contains("format") || !summary.contains(failed))
    return marker;
  for (const std::string& name :
       files_of_kind({summary.contains("uq"), summary.contains("front"), summary.contains("screen"),
                      summary.contains("sweep"), summary[failed] != 0})) {
    if (std::filesystem::exists(folder / name)) marker.files[name] = "-";
  }
  return marker;
}

/// Whatever an attribute or a command could name.
void add_named_paths(const study::Element& element, std::vector<std::filesystem::path>& paths) {
  const auto add = [&](std::string_view written) {
    const std::string path = text::replace_all(text::trim(written), "{{study_dir}}/", "");
    paths.push_back(element.folder / text::replace_all(path, "\\", "/"));
  };
  // Elsewhere `file` and `to` name a place in the run's folder.
  const bool file_is_read = element.tag == "model" || element.tag == "uncertain";
  for (const auto& attribute : element.attributes) {
    if (attribute.name != "to" && (attribute.name != "file" || file_is_read)) add(attribute.value);
  }
  for (const std::string_view word : text::words(element.content)) add(word);
  for (const study::Element& child : element.children) add_named_paths(child, paths);
}

}  // namespace

OwnFiles::OwnFiles(std::filesystem::path folder, const study::Study& study)
    : folder_(std::move(folder)), is_table_(study.model_type == "table") {
  const auto listed = evaluate::read_marker(folder_);
  marker_ = listed ? *listed : marker_from_summary(folder_);
  in_the_way_ =
      files_of_kind({study.uq || is_table_, study.optimize.has_value(), study.screen.has_value(),
                     study.sweep.has_value(), true, study.compare.has_value()});
  // A folder that has results' names in it and no results is probably another program's.
  if (!listed && marker_.files.empty()) {
    for (const std::string& name : result_file_names()) {
      // Users give that name to their own lists of designs, and only <compare> would replace it.
      if (name != "designs.csv") in_the_way_.push_back(name);
    }
  }
  marker_.study = study.file.filename().string();
  if (!study.source.empty()) add_named_paths(study::parse_xml(study.source, study.file), inputs_);
}

bool OwnFiles::is_input(const std::string& name) const {
  return std::any_of(inputs_.begin(), inputs_.end(), [&](const std::filesystem::path& input) {
    std::error_code absent;
    return input.filename() == name && std::filesystem::equivalent(input, folder_ / name, absent);
  });
}

void OwnFiles::require_clear_way() const {
  for (const std::string& name : in_the_way_) {
    if (!std::filesystem::exists(folder_ / name)) continue;
    const bool is_read = is_input(name);
    if (is_read && is_table_ && name == "evaluations.csv") continue;  // It is then left as it is.
    if (!is_read && marker_.files.contains(name)) continue;
    throw InputError(
        {(folder_ / name).generic_string()},
        fmt::format("{} this file, and results would replace it; move it, or name another folder "
                    "with --out",
                    is_read ? "the study reads" : "Ballast did not write"));
  }
}

void OwnFiles::remove(const std::string& name) {
  const auto listed = marker_.files.extract(name);
  const std::filesystem::path file = folder_ / name;
  if (!listed || !std::filesystem::is_regular_file(file) || is_input(name)) return;
  if (listed.mapped() == "-" || listed.mapped() == evaluate::digest_of_file(file).hex())
    std::filesystem::remove(file);
}

void OwnFiles::claim(const std::string& name, const std::string& digest, const Warn& warn) {
  const std::filesystem::path file = folder_ / name;
  // One that is Ballast's whatever it holds is replaced in one step, and so is never missing.
  if (const auto listed = marker_.files.find(name);
      listed == marker_.files.end() || listed->second != "-") {
    remove(name);
    std::filesystem::path kept = file;
    for (int number = 1; std::filesystem::exists(kept); ++number)
      kept = folder_ /
             fmt::format("{}.kept-{}{}", file.stem().string(), number, file.extension().string());
    if (kept != file) {
      text::move_file(file, kept);
      if (warn) {
        warn(fmt::format("{} has been changed since Ballast wrote it, so it is kept as {}",
                         file.generic_string(), kept.filename().string()));
      }
    }
  }
  marker_.files[name] = digest;
}

}  // namespace ballast::report
