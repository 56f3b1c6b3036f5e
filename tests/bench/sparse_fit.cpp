// Fits a sparse expansion to the problem in a folder, as sparse_pce.py writes it, and prints the
// time and the error on the test points as JSON.

#include <chrono>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>

#include "ballast/uq/fitting/regression.h"
#include "ballast/uq/statistics/sample_statistics.h"
#include "bench/peak_memory.h"

namespace {

namespace uq = ballast::uq;

struct Data {
  uq::Matrix points;
  std::vector<double> values;
};

/// Rows of doubles: the inputs, then the output.
Data read_rows(const std::filesystem::path& path, std::size_t inputs) {
  Data data{uq::Matrix(0, inputs)};
  std::ifstream file(path, std::ios::binary);
  std::vector<double> row(inputs + 1);
  while (file.read(reinterpret_cast<char*>(row.data()), row.size() * sizeof(double))) {
    data.points.append(std::span(row).first(inputs));
    data.values.push_back(row.back());
  }
  return data;
}

nlohmann::json measure(const std::filesystem::path& folder) {
  const nlohmann::json problem = nlohmann::json::parse(std::ifstream(folder / "problem.json"));
  std::vector<uq::Marginal> marginals;
  for (const nlohmann::json& input : problem.at("inputs")) {
    marginals.emplace_back(input[0] == "normal" ? uq::Distribution::normal(input[1], input[2])
                                                : uq::Distribution::uniform(input[1], input[2]));
  }
  const Data train = read_rows(folder / "train.bin", marginals.size());
  const Data test = read_rows(folder / "test.bin", marginals.size());
  const int order = problem.at("order");

  const auto start = std::chrono::steady_clock::now();
  const uq::RandomInputs inputs(marginals);
  const uq::Fit fit = uq::Regression(inputs.germs(), train.points, {.sparse = true, .order = order})
                          .fit(train.values);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

  const std::vector<double> predicted =
      fit.expansion.evaluate({inputs.germs(), test.points, order});
  const double sd = uq::sample_moments(test.values).sd;
  double error = 0;
  for (std::size_t r = 0; r < predicted.size(); ++r) {
    error += std::pow((predicted[r] - test.values[r]) / sd, 2) / predicted.size();
  }
  return {{"seconds", elapsed.count()},
          {"error", error},
          {"claimed", fit.error()},
          {"terms", fit.expansion.basis.size()},
          {"megabytes", ballast::bench::peak_megabytes()}};
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc != 2) throw std::invalid_argument("usage: sparse_fit FOLDER");
    std::cout << measure(argv[1]) << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
