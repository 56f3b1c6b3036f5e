#include "ballast/models/programs/solvers.h"

#include <CbcModel.hpp>
#include <ClpSimplex.hpp>
#include <CoinPackedMatrix.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cstdlib>

#ifdef BALLAST_STATIC_LAPACK
/// LAPACK calls this on a malformed argument, and lets programs replace it. Its own version would
/// bring in the Fortran run-time library.
extern "C" void xerbla_(const char* /*routine*/, const int* /*argument*/, std::size_t /*length*/) {
  std::abort();
}
#endif

namespace ballast::models {
namespace {

double coin_bound(double bound) { return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX); }

/// Rows in the compressed form that COIN-OR takes.
struct CoinRows {
  explicit CoinRows(std::span<const Program::Row> rows) {
    for (const Program::Row& row : rows) {
      for (const Program::Term& term : row.terms) {
        columns.push_back(term.column);
        factors.push_back(term.factor);
      }
      starts.push_back(static_cast<CoinBigIndex>(columns.size()));
      min.push_back(row.relation == Program::Relation::at_most ? -COIN_DBL_MAX : row.bound);
      max.push_back(row.relation == Program::Relation::at_least ? COIN_DBL_MAX : row.bound);
    }
  }

  std::vector<CoinBigIndex> starts{0};
  std::vector<int> columns;
  std::vector<double> factors, min, max;
};

template <typename Solver>
void load_program(const Program& program, Solver& solver) {
  std::vector<double> min, max, costs;
  for (const Program::Column& column : program.columns) {
    min.push_back(coin_bound(column.min));
    max.push_back(coin_bound(column.max));
    costs.push_back(column.cost);
  }
  const CoinRows rows(program.rows);
  const CoinPackedMatrix matrix(
      false, static_cast<int>(costs.size()), static_cast<int>(program.rows.size()),
      rows.starts.back(), rows.factors.data(), rows.columns.data(), rows.starts.data(), nullptr);
  solver.messageHandler()->setLogLevel(0);
  solver.loadProblem(matrix, min.data(), max.data(), costs.data(), rows.min.data(),
                     rows.max.data());
}

}  // namespace

Simplex::Simplex(const Program& program) : clp_(std::make_unique<ClpSimplex>()) {
  constexpr double kTolerance = 1e-9;
  load_program(program, *clp_);
  clp_->scaling(0);
  clp_->setPrimalTolerance(kTolerance);
  clp_->setDualTolerance(kTolerance);
}

Simplex::~Simplex() = default;

void Simplex::set_range(int column, double min, double max) {
  clp_->setColumnBounds(column, coin_bound(min), coin_bound(max));
}

void Simplex::add_row(const Program::Row& row) {
  const CoinRows rows({&row, 1});
  clp_->addRows(1, rows.min.data(), rows.max.data(), rows.starts.data(), rows.columns.data(),
                rows.factors.data());
}

bool Simplex::solve() {
  clp_->dual();
  if (!clp_->isProvenOptimal()) clp_->primal();
  return clp_->isProvenOptimal();
}

double Simplex::cost() const { return clp_->objectiveValue(); }

std::span<const double> Simplex::values() const {
  return {clp_->getColSolution(), static_cast<std::size_t>(clp_->numberColumns())};
}

IntegerSolution solve_integer(const Program& program, double time_limit_s,
                              std::span<const double> fallback) {
  OsiClpSolverInterface relaxation;
  load_program(program, relaxation);
  const int columns = static_cast<int>(program.columns.size());
  for (int i = 0; i < columns; ++i) {
    if (program.columns[i].integer) relaxation.setInteger(i);
  }
  // Unlike initialSolve, this sets no handler for Ctrl-C and writes to no global.
  relaxation.resolve();
  IntegerSolution solution;
  if (!fallback.empty()) {
    solution = {{fallback.begin(), fallback.end()}, 0};
    for (int i = 0; i < columns; ++i) solution.cost += program.columns[i].cost * fallback[i];
  }
  if (!relaxation.isProvenOptimal()) return solution;

  CbcModel search(relaxation);
  search.setLogLevel(0);
  search.setUseElapsedTime(true);
  search.setMaximumSeconds(time_limit_s);
  search.setIntegerTolerance(1e-8);
  search.setNumberStrong(0);
  search.setNumberBeforeTrust(0);
  search.branchAndBound();

  const double* best = search.bestSolution();
  solution.complete = best != nullptr && !search.isSecondsLimitReached();
  if (solution.complete || (best != nullptr && search.getObjValue() < solution.cost)) {
    solution.values.assign(best, best + columns);
    solution.cost = search.getObjValue();
  }
  solution.bound = solution.cost;
  if (!solution.complete) {
    const double proven = search.getBestPossibleObjValue();
    solution.bound = proven < solution.cost ? proven : relaxation.getObjValue();
  }
  return solution;
}

}  // namespace ballast::models
