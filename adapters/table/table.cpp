#include "ballast/adapters/table/table.h"

#include <cmath>

#include "ballast/adapters/outputs/output_set.h"
#include "ballast/study/table_attributes.h"
#include "ballast/text/numbers/missing.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/workbook.h"

namespace ballast::adapters {
namespace {

class TableAdapter : public Adapter {
 public:
  explicit TableAdapter(const study::Study& study) : study_(study), outputs_(study.variables) {
    study.model.allow({"type", "file", "sheet", "summary"}, {"output"});
    const std::filesystem::path file = study.model.path("file");
    text::Table table = study::read_named_table(study.model, "file", study.variables.names());
    text::remove_summary_rows(table, text::RowKind::values, study::summary_rule(study.model));
    if (table.rows.empty()) throw InputError({table.file}, "the table has no rows");
    digest_ = evaluate::digest_of_file(file).hex();
    declare_outputs(table);
    read_points(table);
    read_outcomes(table);
  }

  const std::vector<evaluate::Output>& outputs() const override { return outputs_.outputs(); }
  const Runs* finished_runs() const override { return &runs_; }
  std::string digest() override { return digest_; }

  std::vector<evaluate::Outcome> run(const evaluate::Batch& /*batch*/) override {
    study_.model.fail(
        "a table holds finished runs and cannot make new ones; use it in `ballast run` with <uq> "
        "alone");
  }

  Inspection inspect(const evaluate::Point& /*point*/) override {
    return {.outcome = runs_.outcomes.front(),
            .origins = outputs_.origins([&](std::size_t) { return first_row_; })};
  }

 private:
  /// With no <output> that names a column, every column of numbers that is not a variable is an
  /// output.
  void declare_outputs(const text::Table& table) {
    for (const study::Element* output : study_.model.all("output")) {
      if (output->has("expr")) continue;
      output->allow({"name", "unit", "column"});
      const std::size_t column =
          table.column(output->find("column").value_or(output->text("name")));
      outputs_.add_source(output_of(*output), sources_.size(), output->place);
      sources_.push_back({column, output_of(*output).unit});
    }
    std::vector<bool> is_input(table.header.cells.size());
    for (const study::Variable& variable : study_.variables.all) {
      if (const auto column = table.find_column(variable.name)) is_input[*column] = true;
    }
    const bool take_all = outputs().empty();
    for (std::size_t column = 0; take_all && column < is_input.size(); ++column) {
      const bool has_number = std::any_of(
          table.rows.begin(), table.rows.end(),
          [&](const text::Record& row) { return table.find_number(row, column).has_value(); });
      const std::string& name = table.header.cells[column];
      if (!has_number || is_input[column] || name.empty()) continue;
      outputs_.add_source({name}, sources_.size(), table.place(table.header));
      sources_.push_back({column});
    }
    for (const study::Element* output : study_.model.all("output")) {
      if (output->has("expr")) outputs_.add_expression(*output);
    }
    outputs_.finish();
    if (outputs().empty())
      throw InputError(table.place(table.header),
                       "every column is a variable; add a column for an output");
  }

  void read_points(const text::Table& table) {
    const study::Variables& variables = study_.variables;
    for (const study::Uncertain& input : variables.uncertain) table.column(input.name);
    runs_.points.assign(table.rows.size(), variables.nominal_point());
    for (std::size_t i = 0; i < variables.all.size(); ++i) {
      const study::Variable& variable = variables.all[i];
      const auto column = table.find_column(variable.name);
      for (std::size_t row = 0; column && row < table.rows.size(); ++row) {
        runs_.points[row][i] = variable.read(table, table.rows[row], *column);
      }
    }
    for (const study::Derived& rule : variables.derived) {
      if (table.find_column(variables.all[rule.variable].name)) continue;
      for (evaluate::Point& point : runs_.points) point[rule.variable] = rule.expression(point);
    }
  }

  void read_outcomes(const text::Table& table) {
    const std::vector<std::size_t> needed = outputs_.needed_sources();
    const auto status = table.find_column("status");
    std::vector<double> cells(sources_.size());
    for (const text::Record& row : table.rows) {
      const bool failed = status && text::lower(row.cells[*status]).starts_with("fail");
      for (const std::size_t source : needed) {
        const auto& [column, unit] = sources_[source];
        cells[source] = failed || marks_no_value(row.cells[column])
                            ? NAN
                            : table.converted(table.number(row, column), column, unit);
      }
      runs_.outcomes.push_back(outputs_.outcome(runs_.points[runs_.outcomes.size()], cells));
    }
    first_row_ = {table.place(table.rows[0]), text::excerpt(text::join(table.rows[0].cells), 60)};
  }

  struct Source {
    std::size_t column = 0;
    std::string unit;  ///< the unit that the study asks for
  };

  const study::Study& study_;
  std::vector<Source> sources_;
  OutputSet outputs_;
  Runs runs_;
  Origin first_row_;
  std::string digest_;
};

}  // namespace

bool marks_no_value(const std::string& cell) {
  const auto number = text::whole_number(cell);
  return (number && number->kind == text::Number::Kind::not_finite) || cell.empty() ||
         cell == "-" ||
         (text::marks_missing(cell) && !cell.starts_with("##") && cell != text::kNotCalculated);
}

std::unique_ptr<Adapter> make_table_adapter(const Setup& setup) {
  return std::make_unique<TableAdapter>(setup.study);
}

}  // namespace ballast::adapters
