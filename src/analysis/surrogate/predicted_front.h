#pragma once

#include "ballast/analysis/surrogate/search/trust_region.h"
#include "ballast/analysis/surrogate/surrogate.h"

namespace ballast::analysis {

/// A front that guides the next round is small and approximate; one to report is dense.
enum class Purpose { steer, report };

std::vector<optimize::Trial> predicted_trials(const Surrogate& surrogate,
                                              const std::vector<optimize::Design>& designs,
                                              bool for_report);

/// Searches the surrogate from `start` on. Returns its front in the order of the first objective
/// or, if no design is feasible, the least infeasible one.
std::vector<optimize::Design> predict_front(const Surrogate& surrogate,
                                            std::vector<optimize::Design> start, Purpose purpose,
                                            std::uint64_t seed);
/// The same within a region.
std::vector<optimize::Design> predict_front(const Surrogate& surrogate,
                                            std::vector<optimize::Design> start, Purpose purpose,
                                            std::uint64_t seed, const TrustRegion& region);

/// Those of a front's designs that differ by more than the errors of their predictions.
std::vector<optimize::Design> predicted_trade_offs(const Surrogate& surrogate,
                                                   const std::vector<optimize::Design>& front);

/// The surrogate's best design at nominal values; see Problem::at_nominal_values.
std::optional<optimize::Design> predict_nominal_best(const Surrogate& surrogate,
                                                     std::vector<optimize::Design> start);

}  // namespace ballast::analysis
