#pragma once

#include <string>
#include <vector>

#include "ballast/evaluate/simulator/simulator_model.h"
#include "ballast/study/variables.h"

namespace ballast::adapters {

/// "pv = 3.2, price = 0.21": the values that vary, and those that --set gave. If a draw has gone
/// negative where its mean is positive, it comes first, with the advice to truncate.
std::string describe_point(const study::Variables& variables, const evaluate::Point& point);

/// Writes runs as lines of CSV: variables, outputs, `status`, and the `reason` for a failure.
/// `variables` must outlive the result.
evaluate::PointWriter point_writer(const study::Variables& variables,
                                   const std::vector<evaluate::Output>& outputs);

/// Adds to `used` the variables that reach the model only through derived ones.
void follow_derived(const study::Variables& variables, std::vector<bool>& used);

/// Warns of each design or uncertain variable that the model never sees. `advice` may say, from its
/// name, why that is; without it, a placeholder is suggested.
void warn_of_unused(const study::Variables& variables, std::vector<bool> used, const Warn& warn,
                    const std::function<std::string(const std::string&)>& advice = {});

/// Values that a variable is sure to take or to come near: a fixed value, each choice, and the ends
/// of a design's range or of a bounded distribution.
std::vector<double> extreme_values(const study::Variables& variables, std::size_t variable);

/// A variable's value at the point. Throws InputError unless it is finite.
double finite_value(const study::Variables& variables, const evaluate::Point& point,
                    std::size_t variable);

}  // namespace ballast::adapters
