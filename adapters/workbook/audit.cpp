#include "ballast/adapters/workbook/audit.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "ballast/adapters/workbook/office.h"
#include "ballast/adapters/workers/workers.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/archive.h"
#include "ballast/text/workbooks/book.h"

namespace ballast::adapters {
namespace {

/// Excel stops searching for an IRR at a change of 1e-7.
constexpr double kSavedTolerance = 1e-6;
/// A balance check is the round-off of a difference.
constexpr double kSavedNoise = 1e-7;
constexpr std::size_t kMostCellsNamed = 5;

struct SavedFormula {
  text::CellAddress address;
  nlohmann::json value;  ///< in the form that the office's command gives; null if there is none
};

std::vector<SavedFormula> saved_formulas(const text::Book& book) {
  std::vector<SavedFormula> formulas;
  for (std::size_t sheet = 0; sheet < book.sheets().size(); ++sheet) {
    pugi::xml_document document;
    for (const text::Book::Cell& cell : book.load_cells(sheet, document)) {
      if (text::child_named(cell.node, "f").empty()) continue;
      const std::string_view type = cell.node.attribute("t").as_string("n");
      const std::string saved = text::child_named(cell.node, "v").child_value();
      nlohmann::json& value =
          formulas.emplace_back(SavedFormula{{sheet, cell.row, cell.column}}).value;
      if (type == "e") {
        value = {{"error", saved}};
      } else if (type != "n" && type != "b") {
        value = book.cell_text(cell.node);
      } else if (const auto number = text::parse_number(saved, {.decimal = '.'})) {
        value = *number;
      }
    }
  }
  return formulas;
}

bool agrees_with_saved(const nlohmann::json& saved, const nlohmann::json& now) {
  if (saved.is_object() || now.is_object()) return saved.is_object() && now.is_object();
  // A formula that only repeats an empty cell is saved as 0.
  const auto plain = [](const nlohmann::json& value) {
    return value.is_string() && value.get_ref<const std::string&>().empty() ? nlohmann::json(0.0)
                                                                            : value;
  };
  if (!plain(saved).is_number() || !plain(now).is_number()) return saved == now;
  const double before = plain(saved);
  return std::abs(plain(now).get<double>() - before) <=
         kSavedTolerance * std::abs(before) + kSavedNoise;
}

std::string cell_value_text(const nlohmann::json& value) {
  if (value.is_number()) return text::format_rounded(value, 8);
  return value.is_string() ? '"' + text::excerpt(value.get<std::string>(), 30) + '"'
                           : office_error_text(value);
}

}  // namespace

void warn_of_frozen_parts(const text::WorkbookCells& cells, const Warn& warn) {
  const text::Book& book = cells.book();
  const std::vector<text::ArchiveEntry> parts = text::list_archive(book.bytes(), book.file());
  const auto warn_if = [&](std::string_view part, const char* message) {
    const auto has_name = [&](const text::ArchiveEntry& entry) {
      return text::lower(entry.name).starts_with(part);
    };
    if (std::ranges::any_of(parts, has_name)) warn(located({book.file()}, message));
  };
  warn_if("xl/vbaproject",
          "it has macros, which are never run; any cell that a macro fills, as by Goal Seek, keeps "
          "its saved value, and a function that one defines gives an error");
  warn_if("xl/externallinks/",
          "it has links to other workbooks, which are not followed; they keep their saved values");
  warn_if("xl/pivottables/",
          "it has pivot tables, which are not refreshed; a result that is read through one does "
          "not follow the variables");
  pugi::xml_document document;
  book.load(text::kBookPart, document);
  const pugi::xml_node settings = text::child_named(document.first_child(), "calcPr");
  if (!settings.attribute("iterate").as_bool()) return;
  warn(located(
      {book.file()},
      fmt::format("it allows circular formulas, which are repeated only until they change "
                  "by less than {}; if it has any, results are no more exact than that",
                  text::format_number(settings.attribute("iterateDelta").as_double(0.001)))));
}

void warn_of_unsteady_cells(const text::WorkbookCells& cells,
                            const std::vector<text::CellAddress>& outputs, const Warn& warn) {
  std::vector<text::CellAddress> unsteady;
  for (std::size_t sheet = 0; sheet < cells.sheet_count(); ++sheet) {
    for (const auto& [address, cell] : cells.sheet(sheet)) {
      if (cell.precedents.is_unsteady) unsteady.push_back(address);
    }
  }
  const std::set<text::CellAddress> read(outputs.begin(), outputs.end());
  const auto is_read = [&](const text::CellAddress& cell) { return read.contains(cell); };
  const auto reach_results = [&](const std::vector<text::CellAddress>& sources) {
    return std::ranges::any_of(sources, is_read) ||
           std::ranges::any_of(cells.dependents_of(sources), is_read);
  };
  if (unsteady.empty() || !reach_results(unsteady)) return;
  // The date on a cover sheet must not be blamed, so halve them until one is left.
  while (unsteady.size() > 1) {
    const auto middle = unsteady.begin() + std::ssize(unsteady) / 2;
    std::vector<text::CellAddress> half(unsteady.begin(), middle);
    if (!reach_results(half)) half.assign(middle, unsteady.end());
    unsteady = std::move(half);
  }
  warn(located({cells.book().file()},
               fmt::format("{} uses the date or a random number, and the results may follow it. "
                           "Each run would then keep whatever it got; put a constant there, and "
                           "<set> it from a variable",
                           cells.name(unsteady[0]))));
}

std::string audit_workbook(const study::Study& study, const text::WorkbookCells& cells,
                           const std::vector<text::CellAddress>& outputs, const Warn& warn) {
  std::vector<SavedFormula> formulas = saved_formulas(cells.book());
  const std::size_t unsaved =
      std::erase_if(formulas, [](const SavedFormula& each) { return each.value.is_null(); });
  if (formulas.empty()) {
    return unsaved == 0
               ? "The workbook has no formulas."
               : "The workbook was saved without its formulas' values, so there is nothing "
                 "to compare LibreOffice's with.";
  }
  const std::set<text::CellAddress> read(outputs.begin(), outputs.end());
  const auto is_output = [&](const SavedFormula& each) { return read.contains(each.address); };
  std::stable_partition(formulas.begin(), formulas.end(), is_output);
  nlohmann::json addresses = nlohmann::json::array();
  for (const SavedFormula& each : formulas)
    addresses.push_back(office_address(cells.book(), each.address));
  const std::string result = values_file("");
  evaluate::Job job{.script = {.commands = {office_command(study)}},
                    .files = office_files({{result, nlohmann::json::array({addresses})}})};
  job.files.push_back({kCellsFile, "[]"});
  const nlohmann::json values = ask_worker(job, result, study.model.place).at(0);

  std::size_t differing = 0;
  bool has_an_output = false;
  std::string named;
  for (std::size_t i = 0; i < formulas.size(); ++i) {
    if (agrees_with_saved(formulas[i].value, values.at(i))) continue;
    has_an_output = has_an_output || is_output(formulas[i]);
    if (++differing > kMostCellsNamed) continue;
    named += fmt::format("\n  {} was saved as {}, and is now {}", cells.name(formulas[i].address),
                         cell_value_text(formulas[i].value), cell_value_text(values.at(i)));
  }
  const std::string all = text::count_of(formulas.size(), "formula");
  if (differing == 0)
    return fmt::format("Recalculated untouched, its {} gave the values that were saved.", all);
  warn(located(
      {cells.book().file()},
      fmt::format(
          "recalculated untouched, {} of its {} differ from what was saved, {} that the "
          "study reads. Either it was saved without recalculating, or they use the date or random "
          "numbers, or LibreOffice computes them differently; open it there to see{}",
          differing, all, has_an_output ? "among them cells" : "though none", named)));
  return fmt::format("Recalculated untouched, {} of its {} did not give the value that was saved.",
                     differing, all);
}

}  // namespace ballast::adapters
