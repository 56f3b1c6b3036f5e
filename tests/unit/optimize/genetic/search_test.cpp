#include "ballast/optimize/genetic/search.h"

#include <gmock/gmock.h>

#include "support/standard_problems.h"

namespace ballast::optimize {
namespace {

using Kind = Dimension::Kind;

Search solve(const test::StandardProblem& problem, SearchOptions options) {
  return minimize(problem.space, std::move(options), problem.evaluate);
}

std::vector<Objectives> front_points(const Search& search) {
  return objectives_of(search.trials(), search.front());
}

/// A bowl with its lowest point at 0.3, 7 and choice 2.
test::StandardProblem mixed_bowl() {
  return {{{-1, 1}, {0, 20, Kind::integer}, {0, 4, Kind::choice}}, [](const Design& x) -> Fitness {
            return {{std::pow(x[0] - 0.3, 2) + std::abs(x[1] - 7) + (x[2] == 2 ? 0 : 1)}};
          }};
}

TEST(Nsga2, ReachesTheKnownFrontsOfZdt1To3) {
  for (const int number : {1, 2, 3}) {
    const test::StandardProblem problem = test::zdt(number);
    std::vector<Objectives> known;
    for (int i = 0; i <= 1000; ++i) {
      const double f = i / 1000.0;
      const double wave = number == 3 ? f * std::sin(10 * std::numbers::pi * f) : 0;
      known.push_back({f, 1 - (number == 2 ? f * f : std::sqrt(f)) - wave});
    }
    const Search search = solve(problem, {.population = 50, .generations = 250});
    EXPECT_GT(hypervolume(front_points(search), {1.1, 1.1}), 0.99 * hypervolume(known, {1.1, 1.1}))
        << "ZDT" << number;
  }
}

TEST(Nsga2, FindsTheEndsOfTheConstrainedOsyFront) {
  // Deb (2001) derives them: (-274, 76) and (-42, 4).
  const auto front = front_points(solve(test::osy(), {.population = 100, .generations = 150}));
  EXPECT_LT(front.front()[0], -250);
  EXPECT_GE(front.front()[0], -274);
  EXPECT_NEAR(front.back()[1], 4, 0.3);
}

TEST(Nsga3, SpreadsOverTheSphereOfDtlz2InFiveObjectives) {
  const Search search =
      solve(test::dtlz(2, 5), {.method = Method::nsga3, .population = 72, .generations = 150});
  Objectives furthest(5);
  double mean_radius = 0;
  for (const Trial& trial : search.population()) {
    const Objectives& f = trial.fitness.objectives;
    mean_radius += std::sqrt(std::inner_product(f.begin(), f.end(), f.begin(), 0.0)) / 72;
    for (std::size_t k = 0; k < 5; ++k) furthest[k] = std::max(furthest[k], f[k]);
  }
  EXPECT_LT(mean_radius, 1.03);
  EXPECT_THAT(furthest, testing::Each(testing::Gt(0.95)));
}

TEST(Search, OneObjectiveMethodsFindAMixedOptimum) {
  for (const Method method : {Method::ga, Method::poplar}) {
    const Search search =
        solve(mixed_bowl(), {.method = method, .population = 30, .generations = 60});
    ASSERT_EQ(search.front().size(), 1U);
    EXPECT_THAT(search.trials()[search.front()[0]].design,
                testing::ElementsAre(testing::DoubleNear(0.3, 0.02), 7, 2));
  }
}

TEST(Search, MoreGenerationsOnlyAddDesignsAndNoneComesTwice) {
  for (const Method method : {Method::nsga2, Method::nsga3, Method::ga, Method::poplar}) {
    const auto shorter = solve(mixed_bowl(), {method, 12, 5}).trials();
    const auto longer = solve(mixed_bowl(), {method, 12, 9}).trials();
    ASSERT_GT(longer.size(), shorter.size());
    DesignSet seen;
    for (std::size_t i = 0; i < longer.size(); ++i) {
      EXPECT_TRUE(seen.insert(longer[i].design).second);
      EXPECT_TRUE(i >= shorter.size() || longer[i].design == shorter[i].design);
    }
  }
}

TEST(Search, ASpaceSmallerThanThePopulationIsTriedOnceAndEnds) {
  const Space space{{0, 2, Kind::integer}, {0, 1, Kind::choice}};
  const Search search =
      minimize(space, {.population = 40, .generations = 1'000'000}, [](const Design& x) {
        return Fitness{{x[0] + x[1], -x[0]}};
      });
  EXPECT_EQ(search.state(), Search::State::exhausted);
  EXPECT_EQ(search.trials().size(), 6U);
  EXPECT_EQ(front_points(search), (std::vector<Objectives>{{0, 0}, {1, -1}, {2, -2}}));
}

TEST(Search, TheFrontHoldsDesignsThatThePopulationLost) {
  const Search search =
      minimize({{0, 1}}, {.population = 10, .generations = 10}, [](const Design& x) {
        return Fitness{{x[0], -x[0]}};
      });
  EXPECT_EQ(search.front().size(), 100U);
}

TEST(Search, StopsWhenTheHypervolumeStalls) {
  const Search search =
      minimize({{-2, 2}}, {.population = 20, .generations = 5000, .stall_generations = 10},
               [](const Design& x) {
                 return Fitness{{x[0] * x[0], std::pow(x[0] - 1, 2)}};
               });
  EXPECT_EQ(search.state(), Search::State::stalled);
  EXPECT_LT(search.generations(), 100U);
  // The front is (1 - sqrt f)², which leaves 1/6 of the unit square undominated.
  EXPECT_NEAR(search.history().back().hypervolume, (1.21 - 1.0 / 6) / 1.21, 0.005);
}

TEST(Search, FindsTheOnlyCornerWhereTheModelRuns) {
  const Search search = minimize({{0, 1}, {0, 1}}, {Method::ga, 10, 60}, [](const Design& x) {
    return x[0] > 0.85 && x[1] > 0.85 ? Fitness{{x[0] + x[1]}} : Fitness::failure();
  });
  ASSERT_EQ(search.front().size(), 1U);
  EXPECT_NEAR(front_points(search)[0][0], 1.7, 0.03);
}

TEST(Search, InitialDesignsComeFirst) {
  Search search(mixed_bowl().space, {.population = 8, .initial = {{0.5, 3, 1}, {0.5, 3, 1}}});
  const std::vector<Design> first = search.ask();
  EXPECT_EQ(first.size(), 8U);
  EXPECT_EQ(std::count(first.begin(), first.end(), Design{0.5, 3, 1}), 1);
}

TEST(Starts, TheChanceOfANewOptimumIsTheShareOfOptimaFoundOnce) {
  const SearchOptions easy{.method = Method::ga, .population = 30, .generations = 60, .starts = 5};
  const StartsSummary agreed = solve(mixed_bowl(), easy).summarize_starts();
  EXPECT_EQ(agreed.reached_best, 5U);
  EXPECT_EQ(agreed.chance_of_new_optimum, 0);

  const SearchOptions blind{.method = Method::ga, .population = 2, .generations = 1, .starts = 5};
  const StartsSummary scattered = solve(mixed_bowl(), blind).summarize_starts();
  EXPECT_EQ(scattered.optima, 5U);
  EXPECT_EQ(scattered.chance_of_new_optimum, 1);
}

}  // namespace
}  // namespace ballast::optimize
