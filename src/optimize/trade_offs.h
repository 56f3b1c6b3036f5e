#pragma once

#include <functional>
#include <span>

#include "ballast/optimize/dominance.h"

namespace ballast::optimize {

/// The standard error of the difference between two points in one objective.
using DifferenceError = std::function<double(std::size_t objective, std::size_t a, std::size_t b)>;

/// The points of a front that offer a real trade-off, rising. A difference within two standard
/// errors is none. So an objective in which no two points differ by more decides nothing, and a
/// point goes if one that stays is clearly better in some objective and clearly worse in none.
Indices real_trade_offs(std::span<const Objectives> front, const DifferenceError& error);

}  // namespace ballast::optimize
