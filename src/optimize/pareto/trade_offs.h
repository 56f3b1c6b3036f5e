#pragma once

#include <functional>
#include <span>

#include "ballast/optimize/pareto/dominance.h"

namespace ballast::optimize {

/// The standard error of the difference between two points in one objective.
using DifferenceError = std::function<double(std::size_t objective, std::size_t a, std::size_t b)>;

inline constexpr double kClearErrors = 2;

/// The points of a front that offer a real trade-off, rising. An objective in which no two points
/// differ by `kClearErrors` standard errors decides nothing. In the others a difference is clear if
/// it is over `clear_errors`, and a point is dropped if a kept one is clearly better in some
/// objective and clearly worse in none. Small steps between those that stay are part of a real
/// trade-off, and stay too.
Indices real_trade_offs(std::span<const Objectives> front, const DifferenceError& error,
                        double clear_errors = kClearErrors);

}  // namespace ballast::optimize
