#include "ballast/starter/models/model_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/starter/models/study_text.h"
#include "ballast/starter/offers/listing.h"
#include "ballast/text/columns.h"
#include "ballast/text/file.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

constexpr std::size_t kMostSuggestedResults = 8;

std::string ending_of(const std::string& name) {
  return text::lower(std::filesystem::path(name).extension().string());
}

void choose_among(const SimulatorFiles& simulator, std::vector<VariableDraft>& drafts,
                  std::vector<std::string>& warnings) {
  using Role = VariableDraft::Role;
  for (const std::string& choice : simulator.uncertain)
    choose_variable(drafts, choice, Role::uncertain);
  for (const std::string& choice : simulator.design) choose_variable(drafts, choice, Role::design);
  for (VariableDraft& draft : drafts) {
    if (draft.role == Role::left_alone && drafts.size() <= kMostOfferedVariables)
      draft.role = Role::fixed;
    for (const std::string& doubt : draft.doubts) warnings.push_back(located({draft.file}, doubt));
  }
}

std::vector<ModelOffers::Result> chosen_results(const ModelOffers& offers,
                                                const std::vector<std::string>& wanted) {
  std::vector<ModelOffers::Result> chosen;
  const std::vector<std::string> names = text::names_of(offers.results);
  for (const std::string& name : wanted) {
    const auto position = text::position_of(names, name);
    if (!position)
      throw InputError({"--output " + name},
                       "no result has this name" + text::did_you_mean(name, names));
    chosen.push_back(offers.results[*position]);
  }
  for (const ModelOffers::Result& result : offers.results) {
    if (wanted.empty() && result.is_suggested && chosen.size() < kMostSuggestedResults)
      chosen.push_back(result);
  }
  if (chosen.empty() && !offers.results.empty()) chosen.push_back(offers.results[0]);
  return chosen;
}

std::string list_results(const std::vector<ModelOffers::Result>& results,
                         const std::vector<std::string>& words) {
  text::TextRows rows;
  std::size_t found = 0;
  for (const ModelOffers::Result& result : results) {
    if (!holds_words(result.name + ' ' + result.label, words) ||
        ++found > (words.empty() ? kMostListed : kMostFound))
      continue;
    rows.push_back({result.value.empty() ? result.name : result.name + " = " + result.value,
                    text::excerpt(result.unit), text::excerpt(result.label, 160)});
  }
  return rows.empty() ? "  none was found\n"
                      : text::align_columns(rows) + more_to_find(found - rows.size());
}

std::string model_text(const ModelOffers& offers, const std::string& file,
                       const std::vector<ModelOffers::Result>& results) {
  Attributes attributes{{"type", offers.type}, {"file", file}};
  attributes.insert(attributes.end(), offers.settings.begin(), offers.settings.end());
  std::string lines =
      fmt::format("  {}\n  {}\n", xml_comment(offers.comment), xml_tag("model", attributes, ">"));
  for (const VariableDraft& draft : offers.variables) {
    if (draft.role != VariableDraft::Role::left_alone && !draft.selector.empty())
      lines += "    " + draft.edit() + "\n";
  }
  for (const ModelOffers::Result& result : results) {
    Attributes own{{"name", result.name}};
    own.insert(own.end(), result.selector.begin(), result.selector.end());
    own.emplace_back("unit", result.unit);
    lines += "    " + xml_tag("output", own) + "\n";
  }
  return lines + "  </model>\n";
}

}  // namespace

bool is_model_file(const std::string& name) {
  return text::position_of({".fmu", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"}, ending_of(name))
      .has_value();
}

Wrapping wrap_model_file(const SimulatorFiles& simulator) {
  const std::string& file = simulator.name;
  text::require_path(file, {});
  ModelOffers offers = ending_of(file) == ".fmu" ? offers_of_fmu(file) : offers_of_workbook(file);
  Wrapping wrapping;
  choose_among(simulator, offers.variables, wrapping.warnings);
  const std::vector<ModelOffers::Result> results = chosen_results(offers, simulator.outputs);
  wrapping.listing = fmt::format(
      "{}\n{}\n{}\n{}", offers.variables_title, list_offers(offers.variables, simulator.words),
      offers.results_title, list_results(offers.results, simulator.words));
  const bool is_search = !simulator.words.empty() && !has_choices(offers.variables);
  if (!is_search) {
    wrapping.files["study.xml"] =
        draft_study(std::filesystem::path(file).stem().string(), model_text(offers, file, results),
                    offers.variables, results.empty() ? "result" : results[0].name);
  }
  wrapping.next_step = next_step_after(offers.variables, is_search);
  return wrapping;
}

}  // namespace ballast::starter
