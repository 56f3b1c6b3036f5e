#include "ballast/report/page.h"

#include <fmt/format.h>

#include <map>
#include <nlohmann/json.hpp>

#include "ballast/report/page_series.h"
#include "ballast/report/page_tables.h"
#include "ballast/text/file.h"
#include "ballast/text/strings.h"

namespace ballast::report {

/// The files of templates/report, and d3.min.js.
const std::map<std::string_view, std::string_view>& page_parts();

namespace {

/// `keys` are those that the page needs.
nlohmann::ordered_json read_result_json(const std::filesystem::path& path,
                                        std::initializer_list<const char*> keys) {
  constexpr const char* kRemedy = "run the study again, which reuses its finished runs";
  if (!std::filesystem::exists(path)) {
    throw InputError({path.parent_path().generic_string()},
                     fmt::format("there is no {} here; name the results folder of `ballast run`",
                                 path.filename().string()));
  }
  const std::string source = text::read_text(path);
  nlohmann::ordered_json json;
  try {
    json = nlohmann::ordered_json::parse(source);
  } catch (const nlohmann::json::parse_error& error) {
    throw InputError(
        {path.generic_string(), text::line_at(source, std::min(error.byte, source.size()))},
        fmt::format("this is not valid JSON; {}", kRemedy));
  }
  for (const char* key : keys) {
    if (json.contains(key)) continue;
    throw InputError({path.generic_string()}, fmt::format("\"{}\" is missing; {}", key, kRemedy));
  }
  return json;
}

std::string page_data(const std::filesystem::path& folder) {
  nlohmann::ordered_json summary =
      read_result_json(folder / "summary.json", {"format", "status", "evaluations", "warnings"});
  if (summary["format"] != 1) {
    throw InputError({(folder / "summary.json").generic_string()},
                     "another version of Ballast wrote these results; run the study again");
  }
  // These two are left out so that the page does not depend on what the cache held.
  summary.erase("runs");
  summary.erase("stages");
  summary.erase("seconds");
  const nlohmann::ordered_json study =
      read_result_json(folder / "study.json", {"name", "model", "variables", "outputs"});

  nlohmann::ordered_json data = {{"study", study}, {"summary", summary}};
  try {
    data["tables"] = page_tables(folder, study, summary);
    data["series"] = page_series(folder, study);
  } catch (const nlohmann::json::exception&) {
    throw InputError(
        {folder.generic_string()},
        "summary.json or study.json has been changed since Ballast wrote it; run the study again");
  }
  // With no "<" in it, no name can end the element that holds the data.
  return text::replace_all(data.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace), "<",
                           "\\u003c");
}

}  // namespace

void write_page(const std::filesystem::path& folder) {
  // page.html names each part as {{name}}. What is filled in is never searched for further names.
  std::string page;
  std::string_view rest = page_parts().at("page.html");
  for (std::size_t open = rest.find("{{"); open != std::string_view::npos; open = rest.find("{{")) {
    const std::size_t close = rest.find("}}", open);
    const std::string_view name = rest.substr(open + 2, close - open - 2);
    page += rest.substr(0, open);
    page += name == "data" ? page_data(folder) : std::string(page_parts().at(name));
    rest.remove_prefix(close + 2);
  }
  text::write_file(folder / "report.html", page.append(rest));
}

std::filesystem::path find_results(const std::filesystem::path& folder) {
  text::require_path(folder, {});
  const bool is_study_folder = !std::filesystem::exists(folder / "summary.json") &&
                               std::filesystem::exists(folder / "results" / "summary.json");
  return is_study_folder ? folder / "results" : folder;
}

}  // namespace ballast::report
