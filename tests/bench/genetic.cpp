// Runs one search on a standard problem for genetic.py, and prints its designs and time as JSON.
// Usage: genetic PROBLEM POPULATION GENERATIONS SEED

#include <ctime>
#include <iostream>
#include <nlohmann/json.hpp>
#include <string>

#include "ballast/optimize/genetic/search.h"
#include "support/standard_problems.h"

int main(int count, char** words) try {
  using namespace ballast;
  if (count != 5) throw std::invalid_argument("usage: genetic PROBLEM POPULATION GENERATIONS SEED");
  const std::string name = words[1];
  const bool many = name.starts_with("dtlz");
  const test::StandardProblem problem = many                      ? test::dtlz(name.back() - '0', 3)
                                        : name.starts_with("zdt") ? test::zdt(name.back() - '0')
                                        : name == "osy"           ? test::osy()
                                                                  : test::welded_beam();
  const std::clock_t start = std::clock();
  const optimize::Search search =
      optimize::minimize(problem.space,
                         {.method = many ? optimize::Method::nsga3 : optimize::Method::nsga2,
                          .population = std::stoul(words[2]),
                          .generations = std::stoul(words[3]),
                          .seed = std::stoul(words[4]),
                          .refines_ends = true},
                         problem.evaluate);
  const optimize::Indices front = search.front();
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;

  nlohmann::json json = {{"seconds", seconds}, {"evaluations", search.trials().size()}};
  for (const std::size_t i : front) json["front"].push_back(search.trials()[i].design);
  for (const auto& trial : search.population()) json["population"].push_back(trial.design);
  std::cout << json << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
