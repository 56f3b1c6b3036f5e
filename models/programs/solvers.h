// COIN-OR's Clp and Cbc, behind one source file.

#pragma once

#include <memory>
#include <span>
#include <vector>

#include "ballast/models/programs/program.h"

class ClpSimplex;

namespace ballast::models {

/// A linear program that is solved again and again as it changes, each time from the last basis.
/// Integer columns count as continuous.
class Simplex {
 public:
  explicit Simplex(const Program& program);
  ~Simplex();
  Simplex(const Simplex&) = delete;
  Simplex& operator=(const Simplex&) = delete;

  void set_range(int column, double min, double max);
  void add_row(const Program::Row& row);

  /// Whether it found an optimum.
  bool solve();

  double cost() const;
  std::span<const double> values() const;

 private:
  std::unique_ptr<ClpSimplex> clp_;
};

struct IntegerSolution {
  /// Empty if none was found.
  std::vector<double> values;
  double cost = kUnbounded;
  /// No solution costs less.
  double bound = -kUnbounded;
  /// Whether `values` are proven best.
  bool complete = false;
};

/// Branch and bound. `fallback`, unless it is empty, is a solution to improve on.
IntegerSolution solve_integer(const Program& program, double time_limit_s,
                              std::span<const double> fallback = {});

}  // namespace ballast::models
