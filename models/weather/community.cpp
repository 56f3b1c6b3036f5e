#include "ballast/models/weather/community.h"

#include <cmath>
#include <map>

#include "ballast/models/scenarios/gaussian.h"
#include "ballast/models/weather/clock/calendar.h"

namespace ballast::models {

std::vector<double> mean_of_dwellings(std::span<const double> load_kw, int dwellings) {
  // docs/models-validation.md compares these two with the meters of a real street.
  constexpr double kWeeks = 7;  // three either way: little against a season
  constexpr double kHoursSd = 1.5;
  // Roberts's sequence, which spreads any number of pairs evenly.
  constexpr double kWeekStep = 0.7548776662466927, kHourStep = 0.5698402909980532;
  constexpr long kHoursPerWeek = 7 * kHoursPerDay;

  std::map<long, int> dwellings_by_shift;
  for (int k = 0; k < dwellings; ++k) {
    const long weeks = std::lround(kWeeks * (std::fmod(0.5 + k * kWeekStep, 1) - 0.5));
    const long hours = std::lround(kHoursSd * normal_quantile(std::fmod(0.5 + k * kHourStep, 1)));
    ++dwellings_by_shift[weeks * kHoursPerWeek + hours];
  }
  const auto size = static_cast<long>(load_kw.size());
  std::vector<double> mean(load_kw.size());
  for (const auto& [shift, count] : dwellings_by_shift) {
    const double share = static_cast<double>(count) / dwellings;
    for (long hour = 0; hour < size; ++hour)
      mean[hour] += share * load_kw[(hour + shift + size) % size];
  }
  return mean;
}

}  // namespace ballast::models
