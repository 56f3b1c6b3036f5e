// Moves points into vector lanes, and results out of them.

#if defined(BALLAST_BATCH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef BALLAST_BATCH_INL_H
#undef BALLAST_BATCH_INL_H
#else
#define BALLAST_BATCH_INL_H
#endif

#include <algorithm>
#include <array>
#include <cstring>
#include <initializer_list>
#include <span>

#include "ballast/models/lanes/real-inl.h"
#include "ballast/models/system.h"
#include "ballast/models/year.h"

HWY_BEFORE_NAMESPACE();
namespace ballast::models::HWY_NAMESPACE {

using LaneValues = std::array<double, kLanes>;

HWY_INLINE LaneValues lanes_of(Real value) {
  LaneValues values;
  std::memcpy(values.data(), &value, sizeof values);
  return values;
}

HWY_INLINE Real real_of(const LaneValues& values) {
  Real value;
  std::memcpy(static_cast<void*>(&value), values.data(), sizeof values);
  return value;
}

/// Runs `hourly_loop` on as many plants at a time as there are lanes. A Plant or a Totals is
/// nothing but a row of numbers, so it is moved member by member without naming any.
template <template <typename> class Plant, template <typename> class Totals>
void in_lanes(Totals<Real> (*hourly_loop)(const Year&, const Plant<Real>&, Trace*),
              const Year& year, std::span<const Plant<double>> plants,
              std::span<Totals<double>> totals, Trace* trace) {
  using PlantRow = std::array<double, sizeof(Plant<double>) / sizeof(double)>;
  using TotalsRow = std::array<double, sizeof(Totals<double>) / sizeof(double)>;
  for (std::size_t first = 0; first < plants.size(); first += kLanes) {
    const std::size_t used = std::min(kLanes, plants.size() - first);
    std::array<LaneValues, std::tuple_size_v<PlantRow>> members;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const auto row = std::bit_cast<PlantRow>(plants[first + std::min(lane, used - 1)]);
      for (std::size_t i = 0; i < row.size(); ++i) members[i][lane] = row[i];
    }
    Plant<Real> plant;
    static_assert(sizeof plant == sizeof members);
    std::memcpy(static_cast<void*>(&plant), members.data(), sizeof plant);

    const Totals<Real> sums = hourly_loop(year, plant, trace);

    std::array<LaneValues, std::tuple_size_v<TotalsRow>> results;
    static_assert(sizeof sums == sizeof results);
    std::memcpy(results.data(), &sums, sizeof sums);
    for (std::size_t lane = 0; lane < used; ++lane) {
      TotalsRow row;
      for (std::size_t i = 0; i < row.size(); ++i) row[i] = results[i][lane];
      totals[first + lane] = std::bit_cast<Totals<double>>(row);
    }
  }
}

struct Traced {
  const char* name;
  Real value;
};

/// Appends the first lane of each value to the series of its name.
HWY_NOINLINE inline void record(Trace& trace, std::initializer_list<Traced> values) {
  for (const Traced& traced : values) append(trace, traced.name, lanes_of(traced.value)[0]);
}

}  // namespace ballast::models::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
