#pragma once

#include <optional>
#include <span>

#include "ballast/analysis/front/front.h"
#include "ballast/uq/range.h"
#include "ballast/uq/statistics/atoms.h"

namespace ballast::analysis {

/// A function of one output's distribution, which is given by equally likely draws.
struct Quantity {
  Measure measure;
  /// If set, the quantity is not the probability that the output lies within `measure.within`, but
  /// this quantile of its distance outside: at most 0 where that probability is reached. Unlike a
  /// probability it does not level off, so it tells how far a design is from its limit.
  std::optional<double> assurance;
  /// The floor and the ceiling of a censored output. The draws are from before the censoring.
  uq::Range bounds{-HUGE_VAL, HUGE_VAL};

  /// The same quantity, for draws of the smooth function that these atoms censor or round.
  Quantity under(const uq::Atoms& atoms) const;

  double value(std::span<const double> draws) const;
  /// Writes the derivative of the value in each draw, smoothed over neighbouring draws.
  void sensitivity(std::span<const double> draws, std::span<double> derivatives) const;
  /// The share of the distribution that lies beyond what the value depends on; 0 for moments.
  double tail() const;
  /// The error that a study allows in it, at 95% confidence.
  double tolerance(std::span<const double> draws, const study::OptimizeSection& section) const;
};

/// The mean and the standard deviation of a whole distribution: with n, not n - 1.
std::pair<double, double> moments_of(std::span<const double> draws);

}  // namespace ballast::analysis
