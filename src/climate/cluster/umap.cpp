#include "ballast/climate/cluster/umap.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <random>
#include <tuple>

#include "ballast/climate/cluster/principal_plane.h"

namespace ballast::cluster {
namespace {

constexpr int kRepulsionsPerAttraction = 5;
constexpr float kLongestStep = 4;
constexpr double kStartWidth = 10;

struct Tie {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  float strength = 0;
};

/// The fuzzy union of every point's neighbourhood, with each edge in both directions.
std::vector<Tie> fuzzy_graph(const Neighbours& neighbours, std::size_t count) {
  std::vector<Tie> halves;
  for (std::uint32_t i = 0; i < neighbours.points; ++i) {
    const std::span<const Neighbour> nearest = neighbours[i].first(count);
    const std::vector<double> strengths = memberships(nearest);
    for (std::size_t k = 0; k < count; ++k) {
      halves.push_back({i, nearest[k].point, static_cast<float>(strengths[k])});
      halves.push_back({nearest[k].point, i, static_cast<float>(strengths[k])});
    }
  }
  std::ranges::sort(halves, {}, [](const Tie& t) { return std::tuple(t.from, t.to, t.strength); });
  std::vector<Tie> ties;
  for (const Tie& half : halves) {
    if (!ties.empty() && ties.back().from == half.from && ties.back().to == half.to) {
      ties.back().strength += half.strength * (1 - ties.back().strength);
    } else {
      ties.push_back(half);
    }
  }
  return ties;
}

struct Position {
  float x = 0;
  float y = 0;
};

/// `start` stretched over a square, with a little noise so that no two points coincide.
std::vector<Position> first_layout(const Points& start, std::mt19937_64& random) {
  std::vector<Position> layout(start.size());
  for (std::size_t axis = 0; axis < 2; ++axis) {
    double low = start[0][axis];
    double high = low;
    for (std::size_t i = 0; i < layout.size(); ++i) {
      low = std::min(low, start[i][axis]);
      high = std::max(high, start[i][axis]);
    }
    const double scale = high > low ? kStartWidth / (high - low) : 0;
    for (std::size_t i = 0; i < layout.size(); ++i) {
      const double shake = 1e-3 * std::ldexp(random(), -64);
      (axis == 0 ? layout[i].x : layout[i].y) =
          static_cast<float>((start[i][axis] - low) * scale + shake);
    }
  }
  return layout;
}

/// a x^b, within 0.1%, at a fraction of the cost of std::pow. A float's leading bits pick a piece
/// of a line, a sixteenth of an octave long, and the others say how far along it lies.
class PowerCurve {
 public:
  explicit PowerCurve(Likeness likeness) {
    for (std::uint32_t i = 0; i < knots_.size(); ++i) {
      const double x = std::min(std::bit_cast<float>(i << kLowBits), 1e15F);
      knots_[i] = static_cast<float>(likeness.a * std::pow(x, likeness.b));
    }
  }

  /// `x` is finite and not negative.
  float operator()(float x) const {
    const auto bits = std::bit_cast<std::uint32_t>(x);
    const float* knot = &knots_[bits >> kLowBits];
    const float along = static_cast<float>(bits % (1U << kLowBits)) / (1U << kLowBits);
    return knot[0] + along * (knot[1] - knot[0]);
  }

 private:
  static constexpr int kLowBits = 19;
  static constexpr std::uint32_t kPieces = 255 << (23 - kLowBits);

  std::array<float, kPieces + 1> knots_{};
};

/// Steps down the gradient of the cross-entropy between edge weights and similarities, a pair at a
/// time.
struct Descent {
  const PowerCurve& unlikeness;
  float b;
  float rate;

  float step(float gradient) const {
    return rate * std::clamp(gradient, -kLongestStep, kLongestStep);
  }

  void attract(Position& p, Position& q) const {
    const Position apart{p.x - q.x, p.y - q.y};
    const float squared = apart.x * apart.x + apart.y * apart.y;
    if (squared == 0) return;
    const float unlike = unlikeness(squared);
    const float force = -2 * b * unlike / (squared * (1 + unlike));
    const Position move{step(force * apart.x), step(force * apart.y)};
    p = {p.x + move.x, p.y + move.y};
    q = {q.x - move.x, q.y - move.y};
  }

  Position repulsion(Position p, Position q) const {
    constexpr float kSoftening = 1e-3F;
    const Position apart{p.x - q.x, p.y - q.y};
    const float squared = apart.x * apart.x + apart.y * apart.y;
    const float force = 2 * b / ((kSoftening + squared) * (1 + unlikeness(squared)));
    return {step(force * apart.x), step(force * apart.y)};
  }
};

}  // namespace

Likeness fit_likeness(double min_distance) {
  constexpr int kSamples = 300;
  constexpr double kReach = 3;
  constexpr int kGaussNewtonSteps = 50;
  Likeness fit;
  for (int iteration = 0; iteration < kGaussNewtonSteps; ++iteration) {
    double aa = 0, ab = 0, bb = 0, ar = 0, br = 0;
    for (int i = 1; i < kSamples; ++i) {
      const double distance = kReach * i / (kSamples - 1);
      const double power = std::pow(distance, 2 * fit.b);
      const double value = 1 / (1 + fit.a * power);
      const double residual = std::min(1.0, std::exp(min_distance - distance)) - value;
      // Derivatives by log a, which keeps a positive, and by b.
      const double by_a = -value * value * fit.a * power;
      const double by_b = by_a * 2 * std::log(distance);
      aa += by_a * by_a;
      ab += by_a * by_b;
      bb += by_b * by_b;
      ar += by_a * residual;
      br += by_b * residual;
    }
    const double determinant = aa * bb - ab * ab;
    fit.a *= std::exp((bb * ar - ab * br) / determinant);
    fit.b += (aa * br - ab * ar) / determinant;
  }
  return fit;
}

std::vector<double> memberships(std::span<const Neighbour> nearest) {
  constexpr int kBisections = 24;
  std::vector<double> strengths(nearest.size(), 1);
  const auto distinct =
      std::ranges::find_if(nearest, [](const Neighbour& other) { return other.distance > 0; });
  if (distinct == nearest.end()) return strengths;

  const double target = std::log2(nearest.size() + 1.0);
  double low = 1e-3 * nearest.back().distance;
  double high = 1e3 * nearest.back().distance;
  for (int i = 0; i < kBisections; ++i) {
    const double width = std::sqrt(low * high);
    double sum = 0;
    for (std::size_t k = 0; k < nearest.size(); ++k) {
      strengths[k] = std::exp(std::min(0.0F, distinct->distance - nearest[k].distance) / width);
      sum += strengths[k];
    }
    (sum > target ? high : low) = width;
  }
  return strengths;
}

Points umap(const Neighbours& neighbours, const Points& start, const UmapOptions& options) {
  const std::size_t size = neighbours.points;
  if (size < 2) return start;
  const int epochs = size <= 10'000 ? 500 : 200;
  std::vector<Tie> ties = fuzzy_graph(
      neighbours, std::min(std::max<std::size_t>(options.neighbours, 2) - 1, neighbours.count));
  std::erase_if(ties, [&](const Tie& tie) { return tie.strength * epochs < 1; });

  std::mt19937_64 random(options.seed);
  std::vector<Position> layout = first_layout(start, random);
  const Likeness likeness = fit_likeness(options.min_distance);
  const PowerCurve unlikeness(likeness);
  // Knuth's linear congruential generator: its high bits are good enough to pick a point.
  auto any_point = [size, state = random()]() mutable {
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (state >> 32) * size >> 32;
  };
  // An edge is used in a share of the epochs equal to its weight.
  std::vector<float> credit(ties.size());
  for (int epoch = 0; epoch < epochs; ++epoch) {
    const Descent descent{unlikeness, static_cast<float>(likeness.b),
                          1 - static_cast<float>(epoch) / epochs};
    for (std::size_t i = 0; i < ties.size(); ++i) {
      credit[i] += ties[i].strength;
      if (credit[i] < 1) continue;
      credit[i] -= 1;
      Position& point = layout[ties[i].from];
      descent.attract(point, layout[ties[i].to]);
      // Every repulsion is taken from the same place, so that the processor can overlap them.
      Position moved = point;
      for (int k = 0; k < kRepulsionsPerAttraction; ++k) {
        const Position move = descent.repulsion(point, layout[any_point()]);
        moved = {moved.x + move.x, moved.y + move.y};
      }
      point = moved;
    }
  }

  Points plane{2, {}};
  for (const Position& position : layout) {
    plane.values.insert(plane.values.end(), {position.x, position.y});
  }
  return plane;
}

Points umap(const Points& points, const UmapOptions& options) {
  return umap(nearest_neighbours(points, options.neighbours), principal_plane(points), options);
}

}  // namespace ballast::cluster
