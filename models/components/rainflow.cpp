#include "ballast/models/components/rainflow.h"

#include <cmath>

namespace ballast::models {
namespace {

/// Moves the peaks, the valleys and both ends to the front, and returns how many there are.
std::size_t keep_turning_points(std::span<double> history) {
  if (history.empty()) return 0;
  std::size_t last = 0;
  int direction = 0;
  double before = history[0];
  // Without branches: which way a battery turns next cannot be predicted.
  for (const double value : history.subspan(1)) {
    const int step = static_cast<int>(value > before) - static_cast<int>(value < before);
    last += static_cast<std::size_t>(step != 0) & static_cast<std::size_t>(step != direction);
    direction = step + direction * static_cast<int>(step == 0);
    history[last] = before = value;
  }
  return last + 1;
}

}  // namespace

std::vector<Cycle> count_cycles(std::span<double> history) {
  const std::size_t points = keep_turning_points(history);
  std::vector<Cycle> cycles;
  cycles.reserve(points);
  // The points that are not yet counted are history[start, end).
  std::size_t start = 0, end = 0;
  for (std::size_t next = 0; next < points; ++next) {
    history[end++] = history[next];
    while (end - start >= 3) {
      const double range = std::abs(history[end - 2] - history[end - 3]);
      if (std::abs(history[end - 1] - history[end - 2]) < range) break;
      if (end - start == 3) {
        cycles.push_back({range, 0.5});
        ++start;
      } else {
        cycles.push_back({range, 1});
        history[end - 3] = history[end - 1];
        end -= 2;
      }
    }
  }
  for (; start + 1 < end; ++start)
    cycles.push_back({std::abs(history[start + 1] - history[start]), 0.5});
  return cycles;
}

}  // namespace ballast::models
