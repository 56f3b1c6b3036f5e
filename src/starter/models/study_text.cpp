#include "ballast/starter/models/study_text.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

std::size_t count_with_role(const std::vector<VariableDraft>& variables, VariableDraft::Role role) {
  return static_cast<std::size_t>(std::ranges::count(variables, role, &VariableDraft::role));
}

std::string variables_section(const std::vector<VariableDraft>& variables) {
  std::string section = R"(  <!-- To vary a number, make its element one of these:
         <uncertain name="..." distribution="uniform" min="1" max="2"/>
         <uncertain name="..." distribution="normal" mean="1" sd="0.1"/>
         <design name="..." min="0" max="10"/>, with type="integer" for a count -->
  <variables>
)";
  for (const VariableDraft& draft : variables) {
    if (draft.role == VariableDraft::Role::left_alone) continue;
    section += fmt::format(
        "    {} {}\n", draft.element(),
        xml_comment(draft.scaled_values > 0
                        ? fmt::format("a factor on {}, {}", draft.file, draft.number.label)
                    : draft.number.line > 0 ? fmt::format("{}:{}", draft.file, draft.number.line)
                    : draft.number.label.empty() ? draft.file
                                                 : text::excerpt(draft.number.label, 80)));
  }
  return section + "  </variables>\n";
}

std::string methods_section(const std::vector<VariableDraft>& variables,
                            const std::string& objective) {
  const bool uncertain = count_with_role(variables, VariableDraft::Role::uncertain) > 0;
  const std::string uq = uq_element(count_with_role(variables, VariableDraft::Role::uncertain));
  const std::string optimize = optimize_element(
      objective, uncertain || count_with_role(variables, VariableDraft::Role::design) == 0);
  return fmt::format(
      "  <!-- With uncertain variables, this finds each output's spread and what causes it. "
      "-->\n  {}\n\n"
      "  <!-- With design variables, this finds the best designs. Name the output that counts. "
      "-->\n  {}\n",
      uncertain ? uq : xml_comment(uq),
      count_with_role(variables, VariableDraft::Role::design) > 0 ? optimize
                                                                  : xml_comment(optimize));
}

}  // namespace

std::string draft_study(const std::string& name, const std::string& model,
                        const std::vector<VariableDraft>& variables, const std::string& objective) {
  return fmt::format("{}\n{}\n{}\n{}</study>\n",
                     xml_tag("study", {{"version", "1"}, {"name", name}}, ">"), model,
                     variables_section(variables), methods_section(variables, objective));
}

bool has_choices(const std::vector<VariableDraft>& variables) {
  return count_with_role(variables, VariableDraft::Role::uncertain) > 0 ||
         count_with_role(variables, VariableDraft::Role::design) > 0;
}

std::string next_step_after(const std::vector<VariableDraft>& variables, bool is_search) {
  if (has_choices(variables))
    return "Next: check the ranges and outputs in study.xml, then `ballast check` and `ballast "
           "run`.";
  if (count_with_role(variables, VariableDraft::Role::fixed) > 0 && !is_search)
    return "Next: in study.xml, make some numbers <uncertain> or <design>; then `ballast check`.";
  return fmt::format(
      "Next: choose numbers from the list, by running this again with{}\n"
      "--uncertain NAME=LOW..HIGH or --design NAME=LOW..HIGH for each.",
      is_search ? "" : " --force and");
}

}  // namespace ballast::starter
