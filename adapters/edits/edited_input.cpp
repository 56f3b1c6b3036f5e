#include "ballast/adapters/edits/edited_input.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <variant>

#include "ballast/adapters/edits/edited_workbook.h"
#include "ballast/adapters/inputs/input_file.h"
#include "ballast/adapters/outputs/selection.h"
#include "ballast/adapters/selectors/queries.h"
#include "ballast/platform/files.h"
#include "ballast/text/file.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/workbook.h"

namespace ballast::adapters {

struct EditedInput::State {
  struct File {
    std::variant<EditedText, EditedWorkbook> content;
    std::string shown_name;
    text::Encoding encoding;
    bool executable = false;

    const EditedText& as_text() const {
      const auto* workbook = std::get_if<EditedWorkbook>(&content);
      return workbook != nullptr ? workbook->listing : std::get<EditedText>(content);
    }
  };

  Template from;
  std::filesystem::path folder;
  Place place;
  text::NumberStyle style;
  std::optional<text::Syntax> syntax;
  std::vector<Edit> edits;
  std::map<std::filesystem::path, File> files;
  std::vector<std::string> warnings;

  std::vector<Edit::Operand> operands(const evaluate::Point& point,
                                      const evaluate::Folders& folders) const {
    std::vector<Edit::Operand> all;
    all.reserve(edits.size());
    for (const Edit& edit : edits) all.push_back(edit.operand(point, folders));
    return all;
  }

  const File& file(const std::filesystem::path& path) {
    if (const auto known = files.find(path); known != files.end()) return known->second;
    if (std::filesystem::is_directory(path)) {
      throw InputError(place, fmt::format("<input>: {} is a folder; <copy> it, and name a file in "
                                          "it here",
                                          path.string()));
    }
    return files
        .emplace(path,
                 text::is_workbook(text::read_start(path)) ? read_workbook(path) : read_text(path))
        .first->second;
  }

  File read_workbook(const std::filesystem::path& path) {
    EditedWorkbook edited = edit_workbook(text::read_bytes(path, place), path.string(), edits);
    warnings.insert(warnings.end(), edited.warnings.begin(), edited.warnings.end());
    return {std::move(edited), path.string()};
  }

  File read_text(const std::filesystem::path& path) {
    const EncodedText read = read_encoded(path, place);
    if (read.utf8.find('\0') != std::string::npos) {
      throw InputError(place, fmt::format("<input>: {} is neither text nor an xlsx workbook; save "
                                          "it as one of them, or <copy> it unchanged",
                                          path.string()));
    }
    EditSource source{read.utf8, path.string(), style, syntax};
    std::vector<std::vector<Slot>> picks;
    for (const Edit& edit : edits) {
      try {
        picks.push_back(edit.pick(source));
      } catch (const InputError& error) {
        if (std::string_view(error.what()).starts_with(place.file + ':')) throw;
        edit.fail(error.what());
      }
    }
    warnings.insert(warnings.end(), source.warnings.begin(), source.warnings.end());
    return {EditedText(read.utf8, path.string(), edits, picks), path.string(), read.encoding,
            platform::may(platform::Access::execute, path)};
  }
};

EditedInput::EditedInput(const study::Element& element, const study::Study& study) {
  if (element.has("template")) element.fail("give from or template, not both");
  element.allow({"from", "file", "decimal", "thousands", "syntax"}, {"set", "scale", "shift"});
  state_ = std::make_shared<State>(
      State{Template::parse(text::trim(element.text("from")), element.place, study.variables),
            study.file.parent_path(), element.place, number_style(element), given_syntax(element)});
  const std::filesystem::path from = element.text("from");
  if (!element.has("file") && (!state_->from.placeholders().empty() || from.is_absolute() ||
                               *from.lexically_normal().begin() == ".."))
    element.fail("needs file=\"...\", the name of the copy in each run's folder");
  name_ = name_in_run(element, element.has("file") ? "file" : "from");
  for (const study::Element& child : element.children)
    state_->edits.emplace_back(child, study.variables);
  // `init` writes a template beside its draft, and changing that would have no effect.
  const std::filesystem::path spare = element.folder / (element.text("from") + ".template");
  std::error_code missing;
  const auto changed = std::filesystem::last_write_time(spare, missing);
  if (!missing && changed > std::filesystem::last_write_time(study.file, missing) && !missing) {
    state_->warnings.push_back(located(
        element.place,
        fmt::format(
            "{} has changed, but the study edits {} and does not use it; make the change there",
            spare.string(), from.string())));
  }
}

std::filesystem::path EditedInput::source(const evaluate::Point& point) const {
  const std::filesystem::path& folder = state_->folder;
  const std::string written =
      state_->from.render(point, {.study = std::filesystem::absolute(folder / ".").native()});
  const bool has_backslashes =
      written.find('\\') != std::string::npos && !std::filesystem::exists(folder / written);
  return (folder / (has_backslashes ? text::replace_all(written, "\\", "/") : written))
      .lexically_normal();
}

evaluate::JobFile EditedInput::render(const evaluate::Point& point,
                                      const evaluate::Folders& folders) const {
  const State::File& file = state_->file(source(point));
  const std::vector<Edit::Operand> operands = state_->operands(point, folders);
  if (const auto* workbook = std::get_if<EditedWorkbook>(&file.content))
    return {name_, workbook->render(operands)};
  std::string bytes = file.as_text().render(operands);
  if (file.encoding.charset != text::Charset::utf8 || file.encoding.byte_order_mark)
    bytes = text::encode(bytes, file.encoding);
  return {name_, std::move(bytes), file.executable};
}

std::vector<Difference> EditedInput::differences(const evaluate::Point& point) const {
  const State::File& file = state_->file(source(point));
  const auto operands = state_->operands(point, {"(the study's folder)", "(the run's folder)"});
  std::vector<Difference> all;
  for (std::size_t edit = 0; edit < operands.size(); ++edit) {
    for (Difference::Value& value :
         all.emplace_back(file.as_text().difference(edit, operands)).values)
      value.place.file = file.shown_name;
  }
  return all;
}

std::vector<std::vector<double>> EditedInput::numbers(const evaluate::Point& point) const {
  const EditedText& text = state_->file(source(point)).as_text();
  std::vector<std::vector<double>> all(state_->edits.size());
  for (std::size_t edit = 0; edit < all.size(); ++edit) {
    for (const Slot& slot : text.slots_of(edit)) {
      if (slot.number) all[edit].push_back(*slot.number);
    }
  }
  return all;
}

const Template& EditedInput::from() const { return state_->from; }

std::vector<const Template*> EditedInput::operands() const {
  std::vector<const Template*> all;
  all.reserve(state_->edits.size());
  for (const Edit& edit : state_->edits) all.push_back(&edit.operand_template());
  return all;
}

std::vector<std::string> EditedInput::take_warnings() const {
  return std::exchange(state_->warnings, {});
}

void take_values_from_inputs(study::Study& study) {
  std::vector<study::Variable>& variables = study.variables.all;
  if (std::ranges::none_of(variables, &study::Variable::is_from_input)) return;
  std::map<std::size_t, std::vector<double>> found;
  for (const study::Element* input : study.model.all("input")) {
    if (!input->has("from")) continue;
    const auto numbers = EditedInput(*input, study).numbers(study.variables.nominal_point());
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const study::Element& edit = input->children[i];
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
