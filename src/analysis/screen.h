#pragma once

#include <optional>
#include <vector>

#include "ballast/analysis/context.h"
#include "ballast/study/study.h"

namespace ballast::analysis {

/// What <screen> found over the design space (Coppitters, sections 2.2.4.1 and 2.2.4.2).
struct Screening {
  /// One order, tried at every design.
  struct Trial {
    int order = 0;
    std::size_t runs_per_design = 0;
    std::vector<std::vector<double>> errors;  ///< by design, then by `outputs`; empty if it failed
    double worst_error = 0;
  };

  /// The largest effect of one input, at any design and on any of `outputs`.
  struct Input {
    std::vector<double> largest_index;  ///< by `outputs`
    double largest = 0;
    bool negligible = false;
  };

  Status status = Status::done;
  std::vector<std::size_t> outputs;          ///< among the model's
  std::vector<std::vector<double>> designs;  ///< coordinates along Variables::design
  double target = 0;                         ///< for the worst error
  std::vector<Trial> trials;

  // The rest comes from the trial with the lowest error, and is empty if there is none.
  std::optional<std::size_t> best;
  std::vector<Input> inputs;  ///< by Variables::uncertain
  /// The largest share of a variance that the negligible inputs hold together.
  double neglected = 0;

  bool met_target() const { return best && trials[*best].worst_error <= target; }
};

/// Raises the order until the worst error over a Latin hypercube of designs meets the target. On
/// evaluate::Stopped it returns what the finished orders show.
Screening screen(const study::Study& study, Context& context);

/// Checks <screen>, and says how many runs it will take at most.
std::size_t plan_screen(const study::Study& study, const std::vector<evaluate::Output>& outputs);

}  // namespace ballast::analysis
