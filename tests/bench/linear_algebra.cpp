// Times Ballast's own matrix routines and Eigen's on the same problems, for linear_algebra.py.
// Prints a line of JSON for each.

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <chrono>
#include <functional>
#include <iostream>
#include <nlohmann/json.hpp>

#include "ballast/climate/cluster/principal_plane.h"
#include "ballast/optimize/gaussian_process/dense.h"
#include "ballast/optimize/random.h"

namespace {

using ballast::optimize::Dense;
using Eigen::MatrixXd;

/// Each function solves the problem and returns one number of its result, by which they are
/// compared. They take turns, and the best time of each counts.
void compare(const std::string& problem, int rounds, const std::function<double()>& ours,
             const std::function<double()>& eigen) {
  nlohmann::json line = {{"problem", problem}};
  for (int round = 0; round < rounds; ++round) {
    for (const auto& [name, solve] : {std::pair("ours", &ours), std::pair("eigen", &eigen)}) {
      const auto start = std::chrono::steady_clock::now();
      line[name]["value"] = (*solve)();
      const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
      line[name]["seconds"] = std::min(elapsed.count(), line[name].value("seconds", HUGE_VAL));
    }
  }
  std::cout << line << '\n';
}

/// Matérn 5/2 between random points of a square, with `noise` on the diagonal.
Dense matern_covariance(std::size_t size, double noise) {
  ballast::optimize::Random random(1);
  std::vector<std::array<double, 2>> points(size);
  for (auto& point : points) point = {random.uniform(), random.uniform()};
  Dense matrix(size, size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) {
      const double r = std::hypot(points[i][0] - points[j][0], points[i][1] - points[j][1]);
      matrix(i, j) = (1 + r + r * r / 3) * std::exp(-r) + (i == j ? noise : 0);
    }
  }
  return matrix;
}

/// For a symmetric matrix.
MatrixXd to_eigen(const Dense& matrix) {
  return MatrixXd::Map(matrix.view().data, matrix.rows(), matrix.columns());
}

void compare_product(std::size_t size) {
  const Dense a = matern_covariance(size, 0);
  const MatrixXd b = to_eigen(a);
  compare(
      "product, " + std::to_string(size) + " rows", 9,
      [&] { return product(a.view(), a.view())(size - 1, 0); },
      [&] { return MatrixXd(b * b)(size - 1, 0); });
}

/// The likelihood's gradient and the leave-one-out errors both need the inverse of the factor.
void compare_inverse_factor(std::size_t size) {
  const Dense a = matern_covariance(size, 1e-2);
  const MatrixXd b = to_eigen(a);
  compare(
      "inverse Cholesky factor, " + std::to_string(size) + " rows", 5,
      [&] { return inverse_cholesky(a).value_or(Dense(size, size))(size - 1, 0); },
      [&] {
        // In panels, so that Eigen too skips the zeros above the diagonal.
        constexpr std::size_t kPanel = 64;
        const Eigen::LLT<MatrixXd> factor(b);
        MatrixXd inverse = MatrixXd::Identity(size, size);
        for (std::size_t first = 0; first < size; first += kPanel) {
          const std::size_t rest = size - first;
          factor.matrixLLT()
              .bottomRightCorner(rest, rest)
              .triangularView<Eigen::Lower>()
              .solveInPlace(inverse.block(first, first, rest, std::min(kPanel, rest)));
        }
        return inverse(size - 1, 0);
      });
}

void compare_pivoted_factor(std::size_t size) {
  const Dense a = matern_covariance(size, 0);
  const MatrixXd b = to_eigen(a);
  compare(
      "pivoted Cholesky factor, " + std::to_string(size) + " rows", 9,
      [&] { return covariance_root(a)(0, 1); },
      [&] { return Eigen::LDLT<MatrixXd>(b).matrixLDLT()(1, 0); });
}

void compare_principal_plane(std::size_t size, std::size_t dimensions) {
  ballast::optimize::Random random(2);
  ballast::cluster::Points points{dimensions, {}};
  for (std::size_t i = 0; i < size; ++i) {
    const double u = 3 * random.normal();
    const double v = random.normal();
    for (std::size_t d = 0; d < dimensions; ++d)
      points.values.push_back(u * std::sin(0.1 * d) + v * std::cos(0.1 * d) + random.normal());
  }
  compare(
      "principal plane, " + std::to_string(size) + " sites", 3,
      [&] { return std::abs(principal_plane(points)[0][0]); },
      [&] {
        MatrixXd centred = MatrixXd::Map(points.values.data(), dimensions, size);
        centred.colwise() -= centred.rowwise().mean().eval();
        MatrixXd scatter = MatrixXd::Zero(dimensions, dimensions);
        scatter.selfadjointView<Eigen::Lower>().rankUpdate(centred);
        const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(scatter);
        return std::abs(MatrixXd(solver.eigenvectors().rightCols(2).transpose() * centred)(1, 0));
      });
}

}  // namespace

int main() try {
  compare_product(512);
  compare_inverse_factor(512);
  compare_inverse_factor(2000);
  compare_pivoted_factor(640);
  compare_principal_plane(1000, 730);
  compare_principal_plane(14000, 730);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
