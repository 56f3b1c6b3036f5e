#include "ballast/models/programs/program.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

namespace ballast::models {
namespace {

void write_terms(const Program& program, const std::vector<Program::Term>& terms,
                 std::string& text) {
  // Readers limit the length of a line, and refuse an empty sum.
  constexpr std::size_t kTermsPerLine = 6;
  if (terms.empty()) text += " 0 " + program.columns.front().name;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (i > 0 && i % kTermsPerLine == 0) text += "\n   ";
    fmt::format_to(std::back_inserter(text), " {} {} {}", terms[i].factor < 0 ? '-' : '+',
                   std::abs(terms[i].factor), program.columns[terms[i].column].name);
  }
}

const char* symbol_of(Program::Relation relation) {
  if (relation == Program::Relation::equals) return "=";
  return relation == Program::Relation::at_most ? "<=" : ">=";
}

}  // namespace

int Program::add_column(Column column) {
  columns.push_back(std::move(column));
  return static_cast<int>(columns.size()) - 1;
}

int Program::add_row(Row row) {
  std::ranges::stable_sort(row.terms, {}, &Term::column);
  for (std::size_t i = 1; i < row.terms.size(); ++i) {
    Term& before = row.terms[i - 1];
    if (before.column != row.terms[i].column) continue;
    row.terms[i].factor += before.factor;
    before.factor = 0;
  }
  std::erase_if(row.terms, [](const Term& term) { return term.factor == 0; });
  rows.push_back(std::move(row));
  return static_cast<int>(rows.size()) - 1;
}

std::string lp_format(const Program& program) {
  std::vector<Program::Term> costs;
  std::string bounds;
  std::string integers;
  for (int i = 0; const Program::Column& column : program.columns) {
    if (column.cost != 0) costs.push_back({i, column.cost});
    if (column.min != 0 || column.max != kUnbounded) {
      bounds += fmt::format(" {:+} <= {} <= {:+}\n", column.min, column.name, column.max);
    }
    if (column.integer) integers += " " + column.name + "\n";
    ++i;
  }

  std::string text = "Minimize\n cost:";
  write_terms(program, costs, text);
  text += "\nSubject To\n";
  for (const Program::Row& row : program.rows) {
    text += " " + row.name + ":";
    write_terms(program, row.terms, text);
    text += fmt::format(" {} {}\n", symbol_of(row.relation), row.bound);
  }
  if (!bounds.empty()) text += "Bounds\n" + bounds;
  if (!integers.empty()) text += "Generals\n" + integers;
  return text + "End\n";
}

}  // namespace ballast::models
