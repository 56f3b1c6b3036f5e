#include "ballast/report/page_tables.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <numbers>
#include <numeric>
#include <set>

#include "ballast/evaluate/files/results_marker.h"
#include "ballast/report/files/result_files.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/table.h"

namespace ballast::report {
namespace {

using PageJson = nlohmann::ordered_json;
using RowChoice = std::vector<std::size_t>;  ///< positions in Table::rows, ascending
using NameSet = std::set<std::string>;

// A cell takes about 20 bytes.
constexpr std::size_t kFrontCells = 40'000;
constexpr std::size_t kIndexCells = 60'000;
constexpr std::size_t kOtherCells = 30'000;
constexpr std::size_t kMostMarks = 1000;  ///< in one chart
constexpr std::size_t kSampledRuns = 600;

/// At most `most` of the items, the first and the last among them.
template <typename Item>
std::vector<Item> evenly(const std::vector<Item>& items, std::size_t most) {
  most = std::max<std::size_t>(most, 2);
  if (items.size() <= most) return items;
  std::vector<Item> chosen;
  for (std::size_t k = 0; k < most; ++k) {
    chosen.push_back(items[k * (items.size() - 1) / (most - 1)]);
  }
  return chosen;
}

RowChoice every_row(const text::Table& table) {
  RowChoice rows(table.rows.size());
  std::iota(rows.begin(), rows.end(), 0);
  return rows;
}

std::size_t rows_within(std::size_t cells, const text::Table& table) {
  return cells / std::max<std::size_t>(table.header.cells.size(), 1);
}

/// A variable may have the name of one of the file's own columns, which come first.
std::size_t first_column(const text::Table& table, std::string_view heading) {
  const auto found = text::position_of(table.header.cells, heading);
  return found ? *found : table.column(heading);
}

/// Those of `rows` whose cell in the column is one of `wanted`.
RowChoice rows_with(const text::Table& table, RowChoice rows, std::string_view heading,
                    const NameSet& wanted) {
  const std::size_t column = first_column(table, heading);
  std::erase_if(rows, [&](std::size_t r) { return !wanted.contains(table.rows[r].cells[column]); });
  return rows;
}

/// The different cells of a column, in the order of their first rows.
std::vector<std::string> distinct_cells(const text::Table& table, std::string_view heading) {
  const std::size_t column = first_column(table, heading);
  NameSet seen;
  std::vector<std::string> cells;
  for (const text::Record& row : table.rows) {
    if (seen.insert(row.cells[column]).second) cells.push_back(row.cells[column]);
  }
  return cells;
}

/// The header and a sample of the lines of a file that may be far too large to read.
std::string sample_lines(const std::filesystem::path& path) {
  std::ifstream file(path, std::ios::binary);
  std::string sample;
  std::getline(file, sample);
  const auto size = static_cast<double>(std::filesystem::file_size(path));
  std::map<std::streamoff, std::string> lines;
  for (std::size_t k = 0; k < kSampledRuns; ++k) {
    // Equal steps could coincide with the period of the study's designs.
    file.clear();
    file.seekg(static_cast<std::streamoff>(size * std::fmod(k * std::numbers::phi, 1.0)));
    std::string line;
    std::getline(file, line);
    const std::streamoff start = file.tellg();
    if (std::getline(file, line)) lines[start] = line;
  }
  for (const auto& entry : lines) sample += '\n' + entry.second;
  return sample;
}

class TableCollector {
 public:
  TableCollector(std::filesystem::path folder, const PageJson& study, const PageJson& summary)
      : folder_(std::move(folder)) {
    for (const PageJson& variable : study.at("variables")) {
      if (variable.contains("choices")) text_columns_.insert(variable.at("name"));
    }
    if (!summary.contains("front") || !summary["front"].contains("knee")) return;
    const PageJson& front = summary["front"];
    named_designs_.insert(front.at("knee").at("design").dump());
    for (const PageJson& end : front.at("ends")) named_designs_.insert(end.at("design").dump());
    for (std::size_t k = 0; front.contains("references") && k < front["references"].size(); ++k)
      named_designs_.insert(reference_id(k));
  }

  PageJson collect() {
    add_by_design("distributions", kOtherCells);
    for (const char* name : {"beats", "boxes", "epistemic"}) add_by_design(name, kOtherCells);
    add_front();
    add_by_design("sobol", kIndexCells);
    for (const char* name : {"density", "predictions", "convergence", "interactions",
                             "screen_errors", "screen_inputs", "crossings"}) {
      add_by_output(name);
    }
    add_sweep();
    add_evenly("designs");
    add_evenly("history");
    add_evenly("failed_runs");
    if (tables_.contains("failed_runs") && std::filesystem::exists(path_of("evaluations"))) {
      const text::Table runs =
          text::parse_table(sample_lines(path_of("evaluations")), "evaluations.csv",
                            {.headings = {"status"}, .separator = ','});
      add("evaluations", runs, evenly(every_row(runs), rows_within(kOtherCells, runs)));
    }
    return std::move(tables_);
  }

 private:
  std::filesystem::path path_of(const std::string& name) const { return folder_ / (name + ".csv"); }

  /// Nothing if the file is absent, is the user's own, or has no rows.
  std::optional<text::Table> read(const std::string& name) const {
    if (!std::filesystem::exists(path_of(name))) return std::nullopt;
    if (marker_ && !marker_->files.contains(name + ".csv")) return std::nullopt;
    text::Table table = text::read_table(path_of(name), {.separator = ','});
    // A first row without numbers, such as a failed step of a sweep, looks like a row of units.
    if (!table.units.empty()) {
      table.units.resize(table.header.cells.size());
      table.rows.insert(table.rows.begin(), {table.header.line + 1, table.units});
    }
    if (table.rows.empty() || table.header.cells.empty()) return std::nullopt;
    return table;
  }

  void add(const std::string& name, const text::Table& table, const RowChoice& chosen) {
    PageJson rows = PageJson::array();
    PageJson numbers = PageJson::array();
    for (const std::size_t r : chosen) {
      PageJson& row = rows.emplace_back(PageJson::array());
      for (std::size_t c = 0; c < table.header.cells.size(); ++c) {
        const std::string& cell = table.rows[r].cells[c];
        const auto number = text_columns_.contains(table.header.cells[c])
                                ? std::nullopt
                                : table.find_number(table.rows[r], c);
        row.push_back(number ? PageJson(*number) : cell.empty() ? PageJson() : PageJson(cell));
      }
      numbers.push_back(r + 1);
    }
    tables_[name] = {{"columns", table.header.cells},
                     {"rows", std::move(rows)},
                     {"numbers", std::move(numbers)},
                     {"total", table.rows.size()}};
  }

  void add_evenly(const std::string& name) {
    const auto table = read(name);
    if (!table) return;
    add(name, *table,
        evenly(every_row(*table), std::min(kMostMarks, rows_within(kOtherCells, *table))));
  }

  /// Every design that has a distribution stays on the front, so that it can be picked.
  void add_front() {
    const auto table = read("pareto");
    if (!table) return;
    const RowChoice all = every_row(*table);
    const RowChoice even = evenly(all, std::min(kMostMarks, rows_within(kFrontCells, *table)));
    RowChoice chosen;
    for (const std::size_t r : all) {
      const std::string design = std::to_string(r + 1);
      if (!std::binary_search(even.begin(), even.end(), r) && !named_designs_.contains(design) &&
          !detailed_designs_.contains(design)) {
        continue;
      }
      chosen.push_back(r);
      shown_designs_.push_back(design);
    }
    add("pareto", *table, chosen);
  }

  /// A design keeps all its rows or none.
  void add_by_design(const std::string& name, std::size_t cells) {
    const auto table = read(name);
    if (!table) return;
    const std::vector<std::string> all = distinct_cells(*table, "design");
    const std::size_t most = rows_within(cells, *table) * all.size() / table->rows.size();
    const std::vector<std::string> even =
        evenly(shown_designs_.empty() ? all : shown_designs_, most);
    NameSet kept = named_designs_;
    kept.insert(even.begin(), even.end());
    if (name == "distributions") detailed_designs_ = kept;
    add(name, *table, rows_with(*table, every_row(*table), "design", kept));
  }

  /// The outputs share the limit of rows equally.
  void add_by_output(const std::string& name) {
    const auto table = read(name);
    if (!table) return;
    const std::size_t column = first_column(*table, "output");
    std::map<std::string, RowChoice> by_output;
    for (std::size_t r = 0; r < table->rows.size(); ++r) {
      by_output[table->rows[r].cells[column]].push_back(r);
    }
    const std::size_t share = rows_within(kOtherCells, *table) / by_output.size();
    RowChoice chosen;
    for (auto& [output, rows] : by_output) {
      // Pairs come largest first, and only the largest are of interest.
      if (name == "interactions") rows.resize(std::min<std::size_t>(rows.size(), 10));
      for (const std::size_t r : evenly(rows, std::min(kMostMarks, share))) chosen.push_back(r);
    }
    std::sort(chosen.begin(), chosen.end());
    add(name, *table, chosen);
  }

  /// In a sweep of fronts, the knees have their own limit of rows.
  void add_sweep() {
    const auto table = read("sweep");
    if (!table) return;
    const std::size_t most = std::min(kMostMarks, rows_within(kFrontCells, *table));
    RowChoice chosen = evenly(every_row(*table), most);
    if (table->header.cells.back() == "knee") {
      const RowChoice knees = evenly(rows_with(*table, every_row(*table), "knee", {"1"}), most);
      chosen.insert(chosen.end(), knees.begin(), knees.end());
      std::sort(chosen.begin(), chosen.end());
      chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
    }
    add("sweep", *table, chosen);
  }

  std::filesystem::path folder_;
  std::optional<evaluate::ResultsMarker> marker_ = evaluate::read_marker(folder_);
  NameSet text_columns_{"output", "input", "input_a", "input_b"};
  NameSet named_designs_{"nominal"};
  NameSet detailed_designs_;
  std::vector<std::string> shown_designs_;
  PageJson tables_ = PageJson::object();
};

}  // namespace

PageJson page_tables(const std::filesystem::path& folder, const PageJson& study,
                     const PageJson& summary) {
  return TableCollector(folder, study, summary).collect();
}

}  // namespace ballast::report
