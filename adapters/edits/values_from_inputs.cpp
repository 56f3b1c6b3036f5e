#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "ballast/adapters/edits/edited_input.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// Whether an edit's placeholders are all the study's own. A stage's may name outputs too.
bool uses_only_variables(const study::Element& edit, const study::Variables& variables) try {
  Template::parse(edit.find("value").value_or(edit.find("by").value_or("")), edit.place, variables);
  return true;
} catch (const InputError&) {
  return false;
}

/// The user's own files that the model or its stages edit, each as an <input from>.
std::vector<study::Element> files_to_edit(const study::Study& study) {
  std::vector<const study::Element*> models = study.model.all("stage");
  models.push_back(&study.model);
  std::vector<study::Element> inputs;
  for (const study::Element* model : models) {
    if (text::equal_ignoring_case(text::trim(model->find("type").value_or("")), "workbook"))
      inputs.push_back(edits_of_workbook(*model));
    for (const study::Element* input : model->all("input")) {
      if (input->has("from") && !input->has("stage")) inputs.push_back(*input);
    }
  }
  for (study::Element& input : inputs) {
    std::erase_if(input.children, [&](const study::Element& edit) {
      return models.size() > 1 && !uses_only_variables(edit, study.variables);
    });
  }
  return inputs;
}

}  // namespace

void take_values_from_inputs(study::Study& study) {
  std::vector<study::Variable>& variables = study.variables.all;
  if (std::ranges::none_of(variables, &study::Variable::is_from_input)) return;
  std::map<std::size_t, std::vector<double>> found;
  for (const study::Element& input : files_to_edit(study)) {
    const auto numbers = EditedInput(input, study).numbers(study.variables.nominal_point());
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const study::Element& edit = input.children[i];
      const Template value =
          Template::parse(edit.find("value").value_or(""), edit.place, study.variables);
      if (value.placeholders().size() != 1 ||
          value.placeholders()[0].kind != Placeholder::Kind::variable)
        continue;
      std::vector<double>& values = found[value.placeholders()[0].variable];
      values.insert(values.end(), numbers[i].begin(), numbers[i].end());
    }
  }
  for (std::size_t i = 0; i < variables.size(); ++i) {
    study::Variable& variable = variables[i];
    if (!std::exchange(variable.is_from_input, false)) continue;
    const std::vector<double>& values = found[i];
    if (values.empty() || std::ranges::count(values, values[0]) != std::ssize(values)) {
      throw InputError(
          variable.place,
          fmt::format("<fixed name=\"{0}\">: from=\"input\" needs a <set value=\"{{{{{0}}}}}\"> "
                      "that picks one number, and {1}; give it a value instead",
                      variable.name, values.empty() ? "there is none" : "it picks different ones"));
    }
    variable.value = values[0];
  }
}

}  // namespace ballast::adapters
