#include "ballast/uq/statistics/atoms.h"

#include <algorithm>

namespace ballast::uq {
namespace {

/// A double has 16. A simulator's arithmetic, or a fit's, spoils a few.
constexpr int kSureDigits = 12;
/// Powers of ten up to this are exact doubles.
constexpr int kExactPowers = 22;

double rounded_to_power(double value, int power) {
  if (std::abs(power) > kExactPowers) return value;
  const double scale = std::pow(10.0, std::abs(power));
  return (power < 0 ? std::round(value * scale) / scale : std::round(value / scale) * scale) + 0.0;
}

int leading_power(double largest) { return static_cast<int>(std::floor(std::log10(largest))); }

/// The place value of the last digit that the values were printed with; 0 if they have all their
/// digits.
double printed_step(std::span<const double> sorted) {
  const int top = leading_power(std::max(-sorted.front(), sorted.back()));
  for (int power = top; power > top - kSureDigits && std::abs(power) <= kExactPowers; --power) {
    const auto is_on_grid = [&](double value) { return rounded_to_power(value, power) == value; };
    if (std::ranges::all_of(sorted, is_on_grid)) return std::pow(10.0, power);
  }
  return 0;
}

struct Tie {
  double value = 0;
  double count = 0;
};

/// Whether few runs are alone on their value, which is the Good-Turing estimate of the chance that
/// a next run shows a new one. The most common value is left out, since it may be a floor.
bool takes_few_values(const std::vector<Tie>& ties, double runs) {
  constexpr double kMostUnseen = 0.25;
  const double others = runs - std::ranges::max(ties, {}, &Tie::count).count;
  const auto alone = static_cast<double>(std::ranges::count(ties, 1, &Tie::count));
  return (ties.size() == 2 && runs > 2) || alone <= kMostUnseen * others;
}

}  // namespace

double without_round_off(double value, double largest) {
  return largest > 0 ? rounded_to_power(value, leading_power(largest) + 1 - kSureDigits) : value;
}

void merge_round_off(std::span<double> values) {
  std::vector<double> sorted(values.begin(), values.end());
  std::erase_if(sorted, [](double value) { return std::isnan(value); });
  std::sort(sorted.begin(), sorted.end());
  if (sorted.size() < 2) return;
  const double largest = std::max(-sorted.front(), sorted.back());
  const double tiny = largest * std::pow(10.0, -kSureDigits);
  bool has_near_ties = false;
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    const double gap = sorted[i] - sorted[i - 1];
    // Values that spread over many powers of ten come close without being the same.
    if (gap > tiny && gap < 1000 * tiny) return;
    has_near_ties = has_near_ties || (gap > 0 && gap <= tiny);
  }
  for (double& value : values) value = has_near_ties ? without_round_off(value, largest) : value;
}

double Atoms::nearest(double value) const {
  value = std::clamp(value, floor, ceiling);
  if (levels.size() < 2) return value;
  const auto above = std::lower_bound(levels.begin() + 1, levels.end() - 1, value);
  const double step = *above - above[-1];
  if (value < levels.front() - step / 2 || value > levels.back() + step / 2) return value;
  return value - above[-1] <= step / 2 ? above[-1] : *above;
}

Atoms find_atoms(std::vector<double> values) {
  constexpr double kRareTie = 0.01;
  constexpr double kLeastInnerShare = 0.05;
  std::sort(values.begin(), values.end());
  std::vector<Tie> ties;
  for (const double value : values) {
    if (ties.empty() || ties.back().value != value) ties.push_back({value});
    ++ties.back().count;
  }
  const auto runs = static_cast<double>(values.size());
  if (ties.size() == 1) return {values[0], values[0], false, {values[0]}};
  if (ties.empty() || (ties.size() == values.size() && values.front() != 0 && values.back() != 0))
    return {};

  // How many runs rounding alone would put on one value, were they spread evenly.
  const double by_rounding = runs * printed_step(values) / (values.back() - values.front());
  const auto is_atom = [&](const Tie& tie) {
    return by_rounding < kRareTie ? tie.count >= 2 || tie.value == 0
                                  : tie.count >= 3 + 3 * by_rounding;
  };
  Atoms atoms;
  if (is_atom(ties.front())) atoms.floor = values.front();
  if (is_atom(ties.back())) atoms.ceiling = values.back();
  if (takes_few_values(ties, runs)) {
    for (const Tie& tie : ties) atoms.levels.push_back(tie.value);
    return atoms;
  }
  atoms.has_inner = std::any_of(ties.begin() + 1, ties.end() - 1, [&](const Tie& tie) {
    return is_atom(tie) && tie.count >= std::max(2.0, kLeastInnerShare * runs);
  });
  return atoms;
}

}  // namespace ballast::uq
