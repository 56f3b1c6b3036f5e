#include "ballast/session/reuse/run_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/adapters/table/table.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/summary_rows.h"

namespace ballast::session {
namespace {

/// A table may have rounded a constant to six digits.
constexpr double kRoundedConstant = 1e-5;

class RunTable {
 public:
  RunTable(const study::Study& study, const evaluate::Model& model, const RunLocator& locator)
      : variables_(study.variables),
        outputs_(model.outputs()),
        locator_(locator),
        formulas_(locator.formulas()),
        table_(text::read_table(study.optimize.value().earlier_runs,
                                {.headings = variables_.names()}, study.optimize.value().place)),
        nominal_(variables_.nominal_point()),
        reaching_(formulas_.simulated_variables()) {
    text::remove_summary_rows(table_, text::RowKind::choices, text::SummaryRule::check, false);
    if (table_.rows.empty()) throw InputError({table_.file}, "there is no row under the header");
    for (std::size_t v = 0; v < variables_.all.size(); ++v) {
      const study::Variable& variable = variables_.all[v];
      const bool is_needed = locator.is_located_by(v) && v != variables_.seed;
      columns_.push_back(is_needed ? table_.column(variable.name)
                                   : table_.find_column(variable.name));
    }
    for (std::size_t value = 0; value < formulas_.size(); ++value) {
      evaluators_.emplace_back(formulas_, value);
      value_columns_.push_back(formulas_.is_formula(value) ? 0 : column_of_source(value));
    }
  }

  const text::Table& table() const { return table_; }

  /// Nothing if the row is of another case: the simulator had another value of a constant, or a
  /// choice that the study does not offer.
  std::optional<RunLocator::Values> values_of(const text::Record& row) const {
    using Role = study::Variable::Role;
    RunLocator::Values values(columns_.size());
    for (std::size_t v = 0; v < values.size(); ++v) {
      const study::Variable& variable = variables_.all[v];
      const std::optional<std::size_t>& column = columns_[v];
      const bool is_constant = variable.role == Role::fixed || variable.role == Role::uncertain;
      if (!column || !(locator_.is_located_by(v) || (is_constant && reaching_[v]))) continue;
      values[v] = is_choice(v) ? locator_.parse(v, row.cells[*column])
                               : std::optional(variable.read(table_, row, *column));
      const std::optional<double>& value = values[v];
      if (!value || (!locator_.is_located_by(v) &&
                     std::abs(*value - nominal_[v]) > kRoundedConstant * std::abs(nominal_[v])))
        return std::nullopt;
    }
    return values;
  }

  evaluate::Outcome outcome_of(const text::Record& row, const evaluate::Point& point) {
    using Status = evaluate::Outcome::Status;
    const auto status = table_.find_column("status");
    if (status && text::lower(row.cells[*status]).starts_with("fail")) return {Status::failed};
    evaluate::Outcome outcome{Status::ok};
    for (std::size_t value = 0; value < formulas_.size(); ++value) {
      std::vector<double> sources;
      for (const std::size_t source : formulas_.sources_of(value))
        sources.push_back(read_source(row, source));
      evaluators_[value].move_to(point);
      (value < outputs_.size() ? outcome.values : outcome.unshown)
          .push_back(evaluators_[value](sources));
    }
    const auto is_finite = [](double value) { return std::isfinite(value); };
    return std::ranges::all_of(outcome.values, is_finite) ? outcome
                                                          : evaluate::Outcome{Status::failed};
  }

 private:
  bool is_choice(std::size_t variable) const {
    return !variables_.all[variable].labels.empty() ||
           std::ranges::any_of(variables_.design, [&](const study::Design& axis) {
             return axis.variable == variable && axis.kind == study::Design::Kind::choice;
           });
  }

  std::size_t column_of_source(std::size_t source) const {
    if (const auto column = table_.find_column(formulas_.name(source))) return *column;
    throw InputError(
        table_.place(table_.header),
        fmt::format("there is no column \"{}\"; earlier runs need one for each output "
                    "that is read from the simulator, so add it, or remove that output "
                    "from the study",
                    formulas_.name(source)));
  }

  double read_source(const text::Record& row, std::size_t source) const {
    const std::size_t column = value_columns_[source];
    if (adapters::marks_no_value(row.cells[column])) return NAN;
    return table_.converted(table_.number(row, column), column,
                            source < outputs_.size() ? outputs_[source].unit : "");
  }

  const study::Variables& variables_;
  const std::vector<evaluate::Output>& outputs_;
  const RunLocator& locator_;
  const analysis::Formulas& formulas_;
  text::Table table_;
  evaluate::Point nominal_;
  std::vector<bool> reaching_;
  std::vector<std::optional<std::size_t>> columns_;  ///< by variable
  std::vector<std::size_t> value_columns_;
  std::vector<analysis::Formulas::Evaluator> evaluators_;
};

}  // namespace

std::vector<analysis::EarlierRun> read_run_table(const study::Study& study,
                                                 const evaluate::Model& model, RunLocator& locator,
                                                 const Warn& warn) {
  RunTable file(study, model, locator);
  std::vector<analysis::EarlierRun> runs;
  std::vector<int> unused;
  for (const text::Record& row : file.table().rows) {
    const auto values = file.values_of(row);
    auto found = values ? locator.locate(*values) : std::nullopt;
    if (!found) {
      unused.push_back(row.line);
    } else if (locator.is_new(*found)) {
      found->run.outcome = file.outcome_of(row, found->point);
      locator.keep(*found);
      runs.push_back(std::move(found->run));
    }
  }
  if (!unused.empty()) {
    warn(located(
        {file.table().file, unused.front()},
        fmt::format("{} of {} {} not used, and this is the first; it has a value far outside the "
                    "study's range, a choice that the study lacks, or another value of a constant",
                    unused.size(), text::count_of(file.table().rows.size(), "row"),
                    unused.size() == 1 ? "is" : "are")));
  }
  return runs;
}

}  // namespace ballast::session
