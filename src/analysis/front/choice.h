#pragma once

#include <functional>

#include "ballast/analysis/front/problem.h"

namespace ballast::analysis {

/// A design with a way to draw its outputs.
struct Appraisal {
  FrontDesign design;
  /// `count` values of an output, at the same uncertain points for every design. Unset without
  /// <uq>.
  std::function<std::vector<double>(std::size_t output, std::size_t count)> draws;
  std::function<BoxOutline(std::size_t output)> box = [](std::size_t) { return BoxOutline(); };
  /// How many different points `draws` has, if it repeats them.
  std::function<std::size_t(std::size_t output)> samples = [](std::size_t) { return SIZE_MAX; };
};

/// Gives the appraisal's design the percentiles and the box of one output.
void outline_output(Appraisal& appraisal, std::size_t output);

/// A front with the measures and goals of `problem`, but no designs yet.
Front empty_front(const Problem& problem, const std::vector<evaluate::Output>& outputs);

/// Puts the `best` designs into `front` with what helps to choose among them (Coppitters' thesis,
/// §3.5): the knee, the ends, each one's distribution and its chance to beat each other one and
/// the `nominal` optimum.
void present_choice(std::vector<Appraisal> best, std::optional<Appraisal> nominal, Front& front);

/// The part of that which needs draws, for the designs of Front::compared. `all` follows
/// Front::designs.
void compare_draws(const std::vector<Appraisal>& all, const std::optional<Appraisal>& nominal,
                   Front& front);

}  // namespace ballast::analysis
