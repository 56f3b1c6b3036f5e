#pragma once

#include <limits>
#include <string>
#include <vector>

namespace ballast::models {

constexpr double kUnbounded = std::numeric_limits<double>::infinity();

/// A linear or mixed-integer program: the least total cost of the columns, under the rows.
struct Program {
  struct Column {
    std::string name;
    double cost = 0;
    double min = 0;
    double max = kUnbounded;
    bool integer = false;
  };

  struct Term {
    int column = 0;
    double factor = 1;
  };

  enum class Relation { at_most, equals, at_least };

  /// A column may appear in several terms; they add up.
  struct Row {
    std::string name;
    std::vector<Term> terms;
    Relation relation = Relation::equals;
    double bound = 0;
  };

  /// These return the position of what they add.
  int add_column(Column column);
  int add_row(Row row);

  std::vector<Column> columns;
  std::vector<Row> rows;
};

/// The program in CPLEX LP format, which glpsol, Cbc, HiGHS and Gurobi read.
std::string lp_format(const Program& program);

}  // namespace ballast::models
