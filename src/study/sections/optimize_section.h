#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "ballast/study/element.h"
#include "ballast/study/sections/reference.h"
#include "ballast/study/statistic.h"
#include "ballast/study/variables.h"

namespace ballast::study {

/// A <minimize> or a <maximize>.
struct Objective {
  std::string output;
  Statistic statistic;
  bool maximize = false;
  Place place;
};

/// Keeps a statistic within limits, or the output itself with a given probability.
struct Constraint {
  std::string output;
  Statistic statistic;
  Limits limits;
  std::optional<double> probability;
  Place place;
};

/// A <chance>: asks how likely each design of the front is to keep an output within limits.
struct Chance {
  std::string output;
  Limits limits;
  Place place;
};

struct OptimizeSection {
  enum class Method { nsga2, nsga3, ga, poplar };
  enum class Strategy { automatic, nested, surrogate };

  Place place;
  Method method = Method::nsga2;
  Strategy strategy = Strategy::automatic;
  std::vector<Objective> objectives;
  std::vector<Constraint> constraints;
  std::vector<Chance> chances;

  std::optional<std::size_t> max_runs;
  std::optional<double> max_seconds;
  /// Designs to try first, as coordinates along Variables::design.
  std::vector<std::vector<double>> initial;
  /// Whether a robust study also looks for the design that is best at nominal values.
  bool nominal = true;

  // For the nested strategy.
  std::size_t population = 0;
  std::size_t generations = 0;
  std::size_t starts = 1;
  std::size_t stall = 0;  ///< generations without progress that end the search; 0 for never
  double stall_tolerance = 1e-3;
  bool has_nested_settings = false;  ///< whether the study sets any of these five

  // For the surrogate strategy.
  std::size_t batch = 0;         ///< the fewest runs in a round; 0 to choose
  double mean_accuracy = 0.005;  ///< relative, at 95% confidence
  double sd_accuracy = 0.03;

  /// The default is true, except for a study that was started with the first release.
  std::optional<bool> refines_ends;

  /// Whether the surrogate strategy starts from the runs that the cache already holds.
  bool reuses = false;
  /// A table of earlier runs that it starts from; empty if there is none.
  std::filesystem::path earlier_runs;

  std::vector<Reference> references;
};

/// As the attribute `method` spells it.
std::string method_name(OptimizeSection::Method method);

/// Reads a <minimize> or a <maximize>, and refuses one that is already among `objectives`.
void add_objective(const Element& element, bool robust, std::vector<Objective>& objectives);
Chance parse_chance(const Element& element, bool robust);

/// `robust` says whether the study has a <uq>. Names of outputs are checked against the model
/// when the study is planned.
OptimizeSection parse_optimize(const Element& element, const Variables& variables, bool robust);

}  // namespace ballast::study
