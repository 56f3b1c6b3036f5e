#include "ballast/starter/proof.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/adapters/edits/edited_input.h"
#include "ballast/evaluate/files/run_folders.h"
#include "ballast/starter/offers/input_offers.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/workbook.h"
#include "ballast/text/workbooks/cells.h"

namespace ballast::starter {
namespace {

using Role = VariableDraft::Role;

[[noreturn]] void refuse_draft(const VariableDraft& draft, const std::string& problem) {
  throw InputError({draft.file, draft.number.line},
                   fmt::format("the edit that was drafted for {} {}; leave it out, and write its "
                               "edit in the study by hand",
                               draft.name, problem));
}

/// A workbook's cells as text, without what its formulas gave unless `with_results`.
std::string cells_as_text(std::string_view bytes, const std::string& file, bool with_results) try {
  const text::WorkbookCells book(bytes, file);
  std::string lines;
  for (std::size_t sheet = 0; sheet < book.sheet_count(); ++sheet) {
    for (const auto& [address, cell] : book.sheet(sheet))
      lines += fmt::format("{} {}\n", book.name(address),
                           cell.has_formula && !with_results ? cell.formula : cell.text);
  }
  return lines;
} catch (const InputError&) {
  return std::string(bytes);
}

/// Moves one variable at a time, and picks the values again from the file that this gives.
void prove_edit(const study::Study& study, const study::Element& input, std::size_t edit,
                const VariableDraft& draft, const std::filesystem::path& scratch) {
  const adapters::EditedInput edited(input, study);
  evaluate::Point point = study.variables.nominal_point();
  std::vector<std::vector<double>> expected = edited.numbers(point);
  const bool is_factor = draft.scaled_values > 0;
  if (is_factor ? expected[edit].size() != draft.scaled_values
                : expected[edit] != std::vector{draft.number.value})
    refuse_draft(draft, "picks other numbers");

  study::Element alone = input;
  alone.children = {input.children[edit]};
  const double moved = is_factor                ? 2
                       : draft.number.value > 0 ? draft.number.value - 1
                                                : draft.number.value + 1;
  point[study.variables.find(draft.name).value_or(0)] = moved;
  const std::filesystem::path copy = scratch / std::filesystem::path(draft.file).filename();
  text::write_bytes(copy, adapters::EditedInput(alone, study).render(point, {}).bytes);
  alone.attributes.insert(alone.attributes.begin(),
                          {{"from", copy.generic_string()}, {"file", "copy"}});
  const std::vector<double> found = adapters::EditedInput(alone, study).numbers(point)[0];
  if (!std::ranges::equal(found, expected[edit], [&](double now, double before) {
        const double wanted = is_factor ? 2 * before : moved;
        return std::abs(now - wanted) <= 1e-9 * std::max(std::abs(wanted), 1.0);
      }))
    refuse_draft(draft, "writes a number that does not read back");
}

std::string first_difference(const std::string& file, const std::string& one,
                             const std::string& other) {
  if (is_binary(one)) return file + " differs";
  const bool is_book = text::is_workbook(one);
  const std::string a = is_book ? cells_as_text(one, file, true) : text::decode(one);
  const std::string b = is_book ? cells_as_text(other, file, true) : text::decode(other);
  if (a == b) return "";
  const auto at = static_cast<std::size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
  constexpr std::size_t kShownBefore = 30;
  std::size_t start = std::string_view(a).substr(0, at).find_last_of("\r\n") + 1;
  if (at - start > kShownBefore) start = std::min(a.find_first_of(" \t,;", at - kShownBefore), at);
  const auto line_of = [&](std::string_view all) {
    all.remove_prefix(start);
    return text::excerpt(text::trim(text::take_line(all)), 60);
  };
  return located({file, is_book ? 0 : text::line_at(a, at)},
                 fmt::format("\"{}\" became \"{}\"", line_of(a), line_of(b)));
}

}  // namespace

study::Study study_at_file_values(const std::string& source,
                                  const std::vector<VariableDraft>& drafts) {
  study::Study study = study::parse_study(source, "study.xml");
  for (const VariableDraft& draft : drafts) {
    if (draft.role != Role::left_alone)
      study.variables.fix(draft.name, text::format_number(draft.number.value),
                          {draft.file, draft.number.line});
  }
  return study;
}

void prove_inputs(const study::Study& study, const std::vector<VariableDraft>& drafts) {
  evaluate::RunFolders folders({.scratch = std::filesystem::temp_directory_path()});
  const std::filesystem::path scratch = folders.fresh();
  std::filesystem::create_directories(scratch);
  for (const study::Element* input : study.model.all("input")) {
    const std::string file = input->text("from");
    std::size_t edit = 0;
    const VariableDraft* last = nullptr;
    for (const VariableDraft* draft : edits_of_file(drafts, file)) {
      prove_edit(study, *input, edit++, *draft, scratch);
      last = draft;
    }
    const std::string original = text::read_bytes(file);
    const std::string copy =
        adapters::EditedInput(*input, study).render(study.variables.nominal_point(), {}).bytes;
    if (last != nullptr && copy != original &&
        (!text::is_workbook(original) ||
         cells_as_text(copy, file, false) != cells_as_text(original, file, false)))
      refuse_draft(*last, "changes the file at its own values");
  }
}

RunComparison compare_runs(const NewFiles& plain, const NewFiles& drafted,
                           const std::vector<OutputDraft>& outputs) {
  RunComparison comparison;
  for (const auto& [file, bytes] : plain) {
    const auto other = drafted.find(file);
    if (other != drafted.end() && other->second == bytes) continue;
    const std::string difference = other == drafted.end()
                                       ? file + " was not written again"
                                       : first_difference(file, bytes, other->second);
    if (!difference.empty()) comparison.differences.push_back(difference);
    for (const OutputDraft& output : outputs) {
      if (output.file == file && output.is_active &&
          (other == drafted.end() ||
           read_number(output.number, other->second, file) != output.number.value))
        comparison.changed_outputs.push_back(output.name);
    }
  }
  return comparison;
}

}  // namespace ballast::starter
