#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <initializer_list>
#include <numbers>
#include <numeric>

#include "ballast/optimize/fitness.h"

namespace ballast::test {

/// A published test problem for multi-objective optimisers.
struct StandardProblem {
  optimize::Space space;
  std::function<optimize::Fitness(const optimize::Design&)> evaluate;
};

/// The total by which constraints of the form g <= 0 are broken.
inline double violation_of(std::initializer_list<double> constraints) {
  double total = 0;
  for (const double g : constraints) total += std::max(g, 0.0);
  return total;
}

/// ZDT 1, 2, 3, 4 or 6 (Zitzler, Deb and Thiele 2000).
inline StandardProblem zdt(int number) {
  using std::numbers::pi;
  optimize::Space space(number <= 3 ? 30 : 10);
  if (number == 4) std::fill(space.begin() + 1, space.end(), optimize::Dimension{-5, 5});
  return {space, [number](const optimize::Design& x) -> optimize::Fitness {
            const double rest = std::accumulate(x.begin() + 1, x.end(), 0.0) / (x.size() - 1);
            double f1 = x[0];
            double g = 1 + 9 * rest;
            if (number == 4) {
              g = 1;
              for (std::size_t i = 1; i < x.size(); ++i) {
                g += 10 + x[i] * x[i] - 10 * std::cos(4 * pi * x[i]);
              }
            } else if (number == 6) {
              f1 = 1 - std::exp(-4 * x[0]) * std::pow(std::sin(6 * pi * x[0]), 6);
              g = 1 + 9 * std::pow(rest, 0.25);
            }
            const double ratio = f1 / g;
            double h = 1 - (number == 2 || number == 6 ? ratio * ratio : std::sqrt(ratio));
            if (number == 3) h -= ratio * std::sin(10 * pi * f1);
            return {{f1, g * h}};
          }};
}

/// DTLZ 1, whose front is the plane where the objectives sum to 1/2, or DTLZ 2, whose front is the
/// unit sphere (Deb, Thiele, Laumanns and Zitzler 2005).
inline StandardProblem dtlz(int number, std::size_t objectives) {
  using std::numbers::pi;
  return {optimize::Space(objectives - 1 + (number == 1 ? 5 : 10)),
          [=](const optimize::Design& x) -> optimize::Fitness {
            double g = 0;
            for (std::size_t i = objectives - 1; i < x.size(); ++i) {
              const double d = x[i] - 0.5;
              g += number == 1 ? 100 * (1 + d * d - std::cos(20 * pi * d)) : d * d;
            }
            optimize::Objectives f(objectives);
            double left = (number == 1 ? 0.5 : 1) * (1 + g);
            for (std::size_t i = 0; i + 1 < objectives; ++i) {
              f[objectives - 1 - i] = left * (number == 1 ? 1 - x[i] : std::sin(x[i] * pi / 2));
              left *= number == 1 ? x[i] : std::cos(x[i] * pi / 2);
            }
            f[0] = left;
            return {f};
          }};
}

/// Osyczka and Kundu (1995).
inline StandardProblem osy() {
  return {{{0, 10}, {0, 10}, {1, 5}, {0, 6}, {1, 5}, {0, 10}},
          [](const optimize::Design& x) -> optimize::Fitness {
            const auto off = [&](std::size_t i, double centre) {
              return (x[i] - centre) * (x[i] - centre);
            };
            return {{-(25 * off(0, 2) + off(1, 2) + off(2, 1) + off(3, 4) + off(4, 1)),
                     std::inner_product(x.begin(), x.end(), x.begin(), 0.0)},
                    violation_of({1 - (x[0] + x[1]) / 2, (x[0] + x[1]) / 6 - 1,
                                  (x[1] - x[0]) / 2 - 1, (x[0] - 3 * x[1]) / 2 - 1,
                                  (off(2, 3) + x[3]) / 4 - 1, 1 - (off(4, 3) + x[5]) / 4})};
          }};
}

/// The cost and deflection of a welded beam (Deb and Sundar 2006), in inches and pounds.
inline StandardProblem welded_beam() {
  return {{{0.125, 5}, {0.1, 10}, {0.1, 10}, {0.125, 5}},
          [](const optimize::Design& x) -> optimize::Fitness {
            constexpr double kLoad = 6000;
            constexpr double kOverhang = 14;
            const double weld = x[0];
            const double seam = x[1];
            const double height = x[2];
            const double width = x[3];
            const double throat_area = std::numbers::sqrt2 * weld * seam;
            const double radius = std::hypot(seam, weld + height) / 2;
            const double inertia = throat_area * (radius * radius - seam * seam / 6);
            const double direct = kLoad / throat_area;
            const double torsion = kLoad * (kOverhang + seam / 2) * radius / inertia;
            const double shear =
                std::sqrt(direct * direct + torsion * torsion + direct * torsion * seam / radius);
            const double bending = 6 * kLoad * kOverhang / (width * height * height);
            const double buckling =
                64746.022 * (1 - 0.0282346 * height) * height * std::pow(width, 3);
            return {{1.10471 * weld * weld * seam + 0.04811 * height * width * (kOverhang + seam),
                     2.1952 / (width * std::pow(height, 3))},
                    violation_of({shear / 13600 - 1, bending / 30000 - 1, (weld - width) / 4.875,
                                  1 - buckling / kLoad})};
          }};
}

}  // namespace ballast::test
