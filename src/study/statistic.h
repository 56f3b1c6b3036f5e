#pragma once

#include <optional>
#include <string>

#include "ballast/study/element.h"

namespace ballast::study {

/// One number that summarises an uncertain output.
struct Statistic {
  enum class Kind {
    mean,
    sd,
    quantile,
    cvar,           ///< the mean of the worst values, beyond the quantile at `level`
    mean_plus_sds,  ///< Coppitters, equation 2.3, with its weights and scales in one number
  };
  /// Which end of a probability box's range.
  enum class Bound { none, lower, upper };
  Kind kind = Kind::mean;
  Bound bound = Bound::none;
  double level = 0;            ///< of a quantile or a CVaR, between 0 and 1
  double sds = 0;              ///< how many are added to the mean; negative to take them off
  bool is_lower_tail = false;  ///< whether a CVaR's worst values are the lowest

  /// As it is written in `stat`: "mean", "q05", "cvar95", "mean+2sd", "sd-upper".
  std::string name() const;
  bool operator==(const Statistic&) const = default;
};

/// Where a value should lie. At least one end is given.
struct Limits {
  std::optional<double> min;
  std::optional<double> max;

  /// The name of the probability of a value within them: "p_below_300", "p_above_0.5" or
  /// "p_1_to_2".
  std::string probability_name() const;
  bool operator==(const Limits&) const = default;
};

/// Reads the attribute `stat`, which defaults to the mean.
Statistic parse_statistic(const Element& element);

}  // namespace ballast::study
