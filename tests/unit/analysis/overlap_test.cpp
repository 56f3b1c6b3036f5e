#include "ballast/analysis/surrogate/search/overlap.h"

#include <gmock/gmock.h>

#include "ballast/analysis/surrogate/search/relevance.h"

namespace ballast::analysis {
namespace {

/// Each run ends at once, with its point as its value.
class QueueModel final : public evaluate::Model {
 public:
  const std::vector<evaluate::Output>& outputs() const override { return outputs_; }
  std::vector<evaluate::Outcome> run(const evaluate::Batch& /*batch*/) override { return {}; }
  void stream(const evaluate::Feed& feed) override {
    do {
      for (const evaluate::Point& point : feed.more())
        feed.take({evaluate::Outcome::Status::ok, point});
    } while (feed.wait());
  }

 private:
  std::vector<evaluate::Output> outputs_{{"y", ""}};
};

RoundPlan round_from(double first, std::size_t count, std::size_t lag) {
  RoundPlan plan{.lag = lag};
  for (std::size_t r = 0; r < count; ++r) {
    plan.runs.push_back({{first + static_cast<double>(r)}});
    plan.points.push_back(plan.runs.back().design);
  }
  return plan;
}

TEST(Overlap, APlanSeesAllButTheLastRunsEvenIfTheyHaveEnded) {
  QueueModel model;
  std::vector<std::pair<std::size_t, double>> seen;
  const auto planner = [&](const MadeRuns& finished, std::span<const PlannedRun> pending) {
    seen.emplace_back(finished.outcomes.size(), pending.front().design[0]);
    return seen.size() == 1 ? round_from(10, 5, 6) : round_from(15, 2, 0);
  };
  const MadeRuns rest = run_rounds(model, round_from(0, 10, 4), planner, [] {});
  EXPECT_THAT(seen, testing::ElementsAre(std::pair(6, 6.0), std::pair(3, 9.0)));
  ASSERT_EQ(rest.outcomes.size(), 8);
  EXPECT_EQ(rest.outcomes.front().values, rest.runs.front().design);
  EXPECT_EQ(rest.outcomes.back().values[0], 16);
}

TEST(Outliers, AreFewOrOneValueAndFarFromAllOthers) {
  std::vector<double> values;
  for (int k = 1; k <= 40; ++k) values.push_back(k);
  values[3] = 4000;
  EXPECT_THAT(find_outliers(values), testing::IsEmpty());
  values[7] = -1e10;
  EXPECT_THAT(find_outliers(values), testing::ElementsAre(7));
  for (std::size_t k = 7; k < 17; ++k) values[k] = 1e10;
  EXPECT_THAT(find_outliers(values), testing::SizeIs(10));
  // A penalty that grows from design to design is part of the model.
  for (std::size_t k = 7; k < 17; ++k) values[k] = 1e9 * static_cast<double>(k);
  EXPECT_THAT(find_outliers(values), testing::IsEmpty());
}

}  // namespace
}  // namespace ballast::analysis
