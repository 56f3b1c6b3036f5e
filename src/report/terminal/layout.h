#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ballast/study/study.h"
#include "ballast/text/columns.h"

namespace ballast::report {

using text::TextRows;

/// An indented table for the terminal: the first column to the left, the others to the right.
std::string align_rows(const TextRows& rows);

/// "lcoe (EUR/MWh)", shortened to one line.
std::string name_with_unit(const std::string& name, const std::string& unit);

/// "260 EUR/MWh", or only the number if there is no unit.
std::string with_unit(const std::string& number, const std::string& unit);

/// "260 ± 53". The standard deviation gets two digits, or three from 100 to 999, and the mean is
/// rounded to the same decimal place. In an answer, ± never stands for anything else.
std::string mean_and_sd(double mean, double sd);

/// Follows the first ± of an answer.
constexpr std::string_view kMeaningOfPlusMinus = " (mean ± one standard deviation)";

std::string whole_percent(double share);

/// To two digits: "71%", "0.45%".
std::string rounded_percent(double share);

/// "a, b and c".
std::string in_a_list(std::vector<std::string> items);

/// A paragraph as lines of at most 80 columns.
std::string wrapped(std::string_view paragraph);

/// The same, and at most `width` columns. "260 ± 53" stays on one line if it fits.
std::string wrapped(std::string_view paragraph, std::size_t width);

/// Positions in `sizes`, the largest first.
std::vector<std::size_t> largest_first(const std::vector<double>& sizes);

/// "price (71%) and load (22%)": up to three inputs with the largest `shares`, which follow
/// Variables::uncertain. Empty if none reaches 1%.
std::string main_inputs(const study::Study& study, const std::vector<double>& shares);

/// "The variance of lcoe comes from price (71%) and load (22%)", without its full stop, in two
/// parts: the words, and the shares that go with them. Under correlation those are the first-order
/// indices, since the total ones of two inputs that move together are both near 0.
std::string variance_words(const study::Study& study, const std::string& output);
const std::vector<double>& telling_shares(const study::Study& study,
                                          const std::vector<double>& first,
                                          const std::vector<double>& total);

/// "By group, it comes from prices (71%). The simulator's own noise is 12% of it.", to follow a
/// sentence on a variance. `of_groups` has total indices. Empty if there is nothing to say.
std::string groups_and_noise(const study::Study& study, const std::vector<double>& of_groups,
                             std::optional<double> noise_share);

/// "mean", "95% quantile", "worst-5% mean", "mean+2sd".
std::string statistic_words(const study::Statistic& statistic);

}  // namespace ballast::report
