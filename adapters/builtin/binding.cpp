#include "ballast/adapters/builtin/binding.h"

#include <fmt/format.h>

#include <set>

#include "ballast/adapters/builtin/system_inputs.h"
#include "ballast/adapters/chain/received.h"
#include "ballast/adapters/points.h"
#include "ballast/text/numbers/units.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/table.h"

namespace ballast::adapters {
namespace {

/// A stage's name is its model's too, unless it has the attribute `model`.
const models::SystemSpec& system_of(const study::Element& model) try {
  return find_system(model.text(model.tag == "stage" && model.has("model") ? "model" : "name"),
                     model.place);
} catch (const InputError& error) {
  if (model.tag != "stage" || model.has("model")) throw;
  throw InputError(std::string(error.what()) + "; in a stage, name it with model=\"...\"");
}

/// The values that a variable is certain to take.
std::vector<double> certain_values(const study::Variables& variables, std::size_t variable) {
  if (variables.all[variable].role == study::Variable::Role::fixed)
    return {variables.all[variable].value};
  for (const study::Design& design : variables.design) {
    for (const auto& setting : design.settings) {
      if (setting.variable == variable) return setting.values;
    }
    if (design.variable == variable) return {design.min, design.max, design.nominal};
  }
  return {};
}

/// A catalogue's column is located at the file's header, and each of its values at its own row.
Place place_of_value(const study::Variable& variable, std::size_t row) {
  if (variable.role != study::Variable::Role::catalogue_column) return variable.place;
  const text::Table table = text::read_table(variable.place.file, {.headings = {variable.name}});
  return row < table.rows.size() ? table.place(table.rows[row]) : variable.place;
}

/// The model takes the values of a catalogue, and of an earlier stage, as they are.
void require_unit_of_input(const study::Variable& variable, const models::InputSpec& input) {
  const auto stated = text::parse_unit(variable.unit);
  const auto wanted = text::parse_unit(input.unit);
  const bool is_column = variable.role == study::Variable::Role::catalogue_column;
  if ((!is_column && variable.role != study::Variable::Role::earlier_output) || !stated ||
      !wanted || (stated->measures_same_as(*wanted) && stated->factor == wanted->factor))
    return;
  throw InputError(
      variable.place,
      fmt::format("{} is in {} here, but the model needs it in {}; convert the {}", variable.name,
                  variable.unit, input.unit, is_column ? "column" : "output"));
}

void bind_inputs(const study::Variables& variables, Binding& binding) {
  const std::vector<std::string> names = text::names_of(binding.system.inputs);
  for (std::size_t i = 0; i < variables.all.size(); ++i) {
    const study::Variable& variable = variables.all[i];
    const auto position = text::position_of(names, variable.name);
    if (!position) continue;
    const models::InputSpec& input = binding.system.inputs[*position];
    require_unit_of_input(variable, input);
    Binding::Link link{.variable = i, .input = *position};
    for (const std::string& label : variable.labels)
      link.label_values.push_back(choice_value(input, label, variable.place));
    for (std::size_t row = 0; const double value : variable.labels.empty()
                                                       ? certain_values(variables, i)
                                                       : std::vector<double>{}) {
      if (const auto fault = range_fault(input, value))
        throw InputError(place_of_value(variable, row), *fault);
      ++row;
    }
    binding.links.push_back(std::move(link));
  }
}

void bind_outputs(const study::Element& model, Binding& binding) {
  const std::vector<std::string> names = text::names_of(binding.system.outputs);
  const std::vector<const study::Element*> elements = model.all("output");
  const bool show_all = std::all_of(elements.begin(), elements.end(),
                                    [](const auto* output) { return output->has("expr"); });
  for (const models::OutputSpec& output : binding.system.outputs)
    binding.outputs.push_back({{output.name, output.unit}, show_all});
  for (const study::Element* output : elements) {
    if (output->has("expr")) continue;
    output->allow({"name", "expr"});
    const auto position = text::position_of(names, output->text("name"));
    if (!position)
      output->fail(fmt::format("{} has no such output{}", binding.system.name,
                               text::did_you_mean(output->text("name"), names)));
    binding.outputs[*position].shown = true;
  }
}

}  // namespace

std::optional<std::string> Binding::set_inputs(const evaluate::Point& point,
                                               std::span<double> inputs) const {
  for (const Link& link : links) {
    const double value = point[link.variable];
    inputs[link.input] =
        link.label_values.empty() ? value : link.label_values[static_cast<std::size_t>(value)];
    if (auto fault = range_fault(system.inputs[link.input], inputs[link.input])) return fault;
  }
  return std::nullopt;
}

Binding bind(const study::Study& study) {
  Binding binding{.system = system_of(study.model)};
  std::set<std::string> slots;
  for (const study::Element* file : study.model.all("file")) {
    file->allow({"name", "path", "stage"});
    if (binding.system.files.empty()) file->fail(binding.system.name + " takes no files");
    const std::string slot = file->choice("name", text::names_of(binding.system.files));
    if (!slots.insert(slot).second) file->fail("it is given twice; keep one");
    if (const auto first = received_file(study, *file)) {
      const study::StageLinks::File source = file_of_stage(*file);
      binding.received.push_back({slot, slot + '/' + source.name, *first});
    } else {
      binding.files.emplace(slot, file->path("path"));
    }
  }
  bind_inputs(study.variables, binding);
  bind_outputs(study.model, binding);
  return binding;
}

void take_units_from_system(study::Study& study) {
  study::Variables& variables = study.variables;
  std::vector<const study::Element*> elements = study.model.all("stage");
  elements.push_back(&study.model);
  for (const study::Element* model : elements) {
    if (text::lower(text::trim(model->find("type").value_or(""))) != "builtin" ||
        !model->has("name"))
      continue;
    for (const models::InputSpec& input : system_of(*model).inputs) {
      const auto found = variables.find(input.name);
      if (found && variables.all[*found].unit.empty()) variables.all[*found].unit = input.unit;
    }
  }
  for (study::Design& design : variables.design) design.unit = variables.all[design.variable].unit;
}

void refuse_strangers(const study::Study& study, const Binding& binding, std::vector<bool> used) {
  if (study.stage) return;  // Another stage may use it.
  for (const Binding::Link& link : binding.links) used[link.variable] = true;
  follow_derived(study.variables, used);
  for (const std::size_t variable : study.variables.orphans) used[variable] = true;
  for (std::size_t i = 0; i < used.size(); ++i) {
    const study::Variable& variable = study.variables.all[i];
    if (used[i] || variable.role == study::Variable::Role::catalogue_column) continue;
    const auto near = text::nearest(variable.name, text::names_of(binding.system.inputs));
    throw InputError(
        variable.place,
        fmt::format("{} has no input named \"{}\"; {}", binding.system.name, variable.name,
                    near ? fmt::format("did you mean \"{}\"?", *near)
                         : fmt::format("`ballast models {}` lists them", binding.system.name)));
  }
}

}  // namespace ballast::adapters
