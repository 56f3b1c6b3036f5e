#include "ballast/adapters/edits/edited_input.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <variant>

#include "ballast/adapters/chain/received.h"
#include "ballast/adapters/edits/edited_workbook.h"
#include "ballast/adapters/inputs/input_file.h"
#include "ballast/adapters/outputs/selection.h"
#include "ballast/adapters/selectors/queries.h"
#include "ballast/evaluate/chain/passed_files.h"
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
  const study::Study* study = nullptr;
  std::optional<std::size_t> received;  ///< as `received_file` gives it
  bool is_recalculated = false;

  std::vector<Edit::Operand> operands(const evaluate::Point& point,
                                      const evaluate::Folders& folders) const {
    std::vector<Edit::Operand> all;
    all.reserve(edits.size());
    for (const Edit& edit : edits) all.push_back(edit.operand(point, folders));
    return all;
  }

  const File& file(const std::filesystem::path& path) {
    if (const auto known = files.find(path); known != files.end()) return known->second;
    if (std::filesystem::is_directory(path)) refuse_folder(path);
    File& read = files.emplace(path, parse(text::read_bytes(path, place), path)).first->second;
    read.executable = platform::may(platform::Access::execute, path);
    return read;
  }

  /// Each point may bring another, so only the latest few are kept.
  const File& received_file(const evaluate::Point& point, const std::filesystem::path& name) {
    constexpr std::size_t kMostKept = 64;
    const std::string key = evaluate::digest_in(point, *received).hex();
    if (const auto known = files.find(key); known != files.end()) return known->second;
    if (files.size() == kMostKept) files.clear();
    const std::optional<std::string> bytes =
        study->stage->bytes_of(std::span(point).subspan(*received, evaluate::kNumbersPerDigest));
    if (!bytes) refuse_folder(name);
    return files.emplace(key, parse(*bytes, name)).first->second;
  }

  [[noreturn]] void refuse_folder(const std::filesystem::path& path) const {
    throw InputError(place, fmt::format("<input>: {} is a folder; <copy> it, and name a file in it "
                                        "here",
                                        path.generic_string()));
  }

  File parse(const std::string& bytes, const std::filesystem::path& path) {
    if (!text::is_workbook(bytes))
      return parse_text(encoded_text(bytes, path.generic_string()), path);
    EditedWorkbook edited = edit_workbook(bytes, path.generic_string(), edits, is_recalculated);
    warnings.insert(warnings.end(), edited.warnings.begin(), edited.warnings.end());
    return {std::move(edited), path.generic_string()};
  }

  File parse_text(const EncodedText& read, const std::filesystem::path& path) {
    if (read.utf8.find('\0') != std::string::npos) {
      throw InputError(place, fmt::format("<input>: {} is neither text nor an xlsx workbook; save "
                                          "it as one of them, or <copy> it unchanged",
                                          path.generic_string()));
    }
    EditSource source{read.utf8, path.generic_string(), style, syntax};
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
    return {EditedText(read.utf8, path.generic_string(), edits, picks), path.generic_string(),
            read.encoding};
  }

  const File& file_at(const EditedInput& input, const evaluate::Point& point) {
    return received ? received_file(point, from.render(point)) : file(input.source(point));
  }
};

EditedInput::EditedInput(const study::Element& element, const study::Study& study) {
  if (element.has("template")) element.fail("give from or template, not both");
  element.allow({"from", "file", "decimal", "thousands", "syntax", "stage"},
                {"set", "scale", "shift"});
  state_ = std::make_shared<State>(
      State{Template::parse(text::trim(element.text("from")), element.place, study.variables),
            study.file.parent_path(), element.place, number_style(element), given_syntax(element)});
  state_->study = &study;
  state_->received = received_file(study, element);
  state_->is_recalculated = element.tag != "input";
  const std::filesystem::path from = element.text("from");
  if (!element.has("file") && (!state_->from.placeholders().empty() || from.has_root_path() ||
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
            spare.generic_string(), from.generic_string())));
  }
}

std::filesystem::path EditedInput::source(const evaluate::Point& point) const {
  const std::filesystem::path& folder = state_->folder;
  const std::string written = state_->from.render(
      point, {.study = std::filesystem::absolute(folder / ".").generic_string()});
  const bool has_backslashes =
      written.find('\\') != std::string::npos && !std::filesystem::exists(folder / written);
  return (folder / (has_backslashes ? text::replace_all(written, "\\", "/") : written))
      .lexically_normal();
}

evaluate::JobFile EditedInput::render(const evaluate::Point& point,
                                      const evaluate::Folders& folders) const {
  // Before the first run, a key is made of a point that has no files yet.
  if (state_->received && point.size() <= *state_->received) return {name_};
  const State::File& file = state_->file_at(*this, point);
  const std::vector<Edit::Operand> operands = state_->operands(point, folders);
  if (const auto* workbook = std::get_if<EditedWorkbook>(&file.content))
    return {name_, workbook->render(operands)};
  std::string bytes = file.as_text().render(operands);
  if (file.encoding.charset != text::Charset::utf8 || file.encoding.byte_order_mark)
    bytes = text::encode(bytes, file.encoding);
  return {name_, std::move(bytes), file.executable};
}

bool EditedInput::is_known_before_runs() const {
  const std::vector<study::Variable>& variables = state_->study->variables.all;
  std::vector<bool> used(variables.size());
  state_->from.mark_used(used);
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (used[i] && variables[i].role == study::Variable::Role::earlier_output) return false;
  }
  return !state_->received;
}

std::vector<std::pair<text::CellAddress, std::string>> EditedInput::cell_values(
    const evaluate::Point& point, const evaluate::Folders& folders) const {
  const auto& workbook = std::get<EditedWorkbook>(state_->file_at(*this, point).content);
  std::vector<std::string> values = workbook.values(state_->operands(point, folders));
  std::vector<std::pair<text::CellAddress, std::string>> cells;
  for (std::size_t i = 0; i < workbook.cells.size(); ++i)
    cells.emplace_back(workbook.cells[i], std::move(values.at(i)));
  return cells;
}

std::vector<Difference> EditedInput::differences(const evaluate::Point& point) const {
  const State::File& file = state_->file_at(*this, point);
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
  const EditedText& text = state_->file_at(*this, point).as_text();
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

study::Element edits_of_workbook(const study::Element& model) {
  study::Element edits{.tag = model.tag,
                       .place = model.place,
                       .folder = model.folder,
                       .attributes = {{"from", model.text("file"), model.place.line},
                                      {"file", "workbook", model.place.line}}};
  std::ranges::copy_if(model.children, std::back_inserter(edits.children),
                       [](const study::Element& child) {
                         return text::position_of({"set", "scale", "shift"}, child.tag).has_value();
                       });
  return edits;
}

}  // namespace ballast::adapters
