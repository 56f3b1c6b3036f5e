#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ballast/study/element.h"
#include "ballast/study/statistic.h"
#include "ballast/study/variables.h"
#include "ballast/uq/random_inputs.h"
#include "ballast/uq/sampling.h"

namespace ballast::study {

struct UqSection {
  enum class Method { pce, sparse_pce, monte_carlo };
  Place place;
  Method method = Method::pce;
  std::optional<int> order = 2;  ///< nothing for "auto"
  std::optional<double> q;       ///< of the hyperbolic truncation
  /// Runs for each design. With order="auto", the most that it may take.
  std::optional<std::size_t> samples;
  uq::Sampling sampling = uq::Sampling::sobol;
  /// The error that order="auto" aims for, and above which any fit gets a warning.
  double loo = 0.01;
  /// The share of a design's runs that may fail before it has no statistics.
  double max_failed = 0.2;
  std::vector<std::string> outputs;  ///< those to analyse; none means all
  std::vector<double> quantiles{0.05, 0.5, 0.95};

  /// Asks for the probability that an output lies in a range; an absent end is open.
  struct Probability {
    std::string output;
    Limits limits;
    Place place;
  };
  std::vector<Probability> probabilities;
  /// Whether the simulator takes {{seed}}. A fit then runs each point twice, to measure its noise.
  bool has_noise = false;
  /// If set, the bounds of a probability box are over so many samples of its ranges.
  std::optional<std::size_t> outer_samples;
};

struct ScreenSection {
  Place place;
  std::size_t designs = 30;
  /// An input whose total index stays below this at every design is negligible.
  double threshold = 0.01;
  std::optional<double> loo;  ///< overrides that of <uq>
  int max_order = 5;
  std::vector<std::string> outputs;  ///< those to screen; none means the study's own choice
};

struct SweepSection {
  Place place;
  std::string variable;
  std::vector<std::string> values;  ///< as Variables::fix takes them
};

/// The same <uq> by Monte Carlo. Where only a simulator's seed varies, there is nothing to fit.
UqSection counting_runs(UqSection section);

UqSection parse_uq(const Element& element, const Variables& variables);
ScreenSection parse_screen(const Element& element, const Variables& variables);
SweepSection parse_sweep(const Element& element, const Variables& variables);

/// The joint distribution of Variables::uncertain. Throws InputError if the correlations are
/// impossible.
uq::RandomInputs random_inputs(const Variables& variables);

/// Whether any input is a probability box or an interval.
bool is_imprecise(const Variables& variables);

}  // namespace ballast::study
