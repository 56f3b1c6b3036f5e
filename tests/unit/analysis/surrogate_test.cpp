#include "ballast/analysis/surrogate/surrogate.h"

#include <gmock/gmock.h>

#include "ballast/analysis/surrogate/search/challengers.h"
#include "ballast/analysis/surrogate/search/relevance.h"
#include "ballast/analysis/surrogate/search/trust_region.h"
#include "support/function_study.h"

namespace ballast::analysis {
namespace {

/// Its variables are x and u. It reads y = x + u, and `twice` is a formula of that.
class PricedModel final : public evaluate::Model {
 public:
  const std::vector<evaluate::Output>& outputs() const override { return outputs_; }
  std::vector<evaluate::Outcome> run(const evaluate::Batch& batch) override {
    std::vector<evaluate::Outcome> outcomes;
    for (const evaluate::Point& x : batch.points)
      outcomes.push_back({evaluate::Outcome::Status::ok, {x[0] + x[1], 2 * (x[0] + x[1])}});
    return outcomes;
  }
  evaluate::Structure structure() const override {
    return {{{"y", "", {0, 1}}, {"twice", "2 * y", {2}, {"y"}}}};
  }

 private:
  std::vector<evaluate::Output> outputs_{{"y", ""}, {"twice", ""}};
};

TEST(SurrogateLibrary, LearnsEachOutputItselfUnlessItIsGivenTheFormulas) {
  const study::Study study =
      test::FunctionStudy(
          "<design name='x' min='0' max='1'/>"
          "<uncertain name='u' distribution='uniform' min='1' max='3'/>",
          "<uq/><optimize strategy='surrogate'><minimize output='twice'/></optimize>", {})
          .study;
  PricedModel model;
  Context context{.model = model};
  const Problem problem = pose_problem(study, model.outputs());
  const Encoding encoding(study);
  Campaign campaign(encoding, problem.space, 1);
  const std::vector<PlannedRun> runs = campaign.next_points(16);
  campaign.add(runs, model.run(encoding.batch(runs)));

  Surrogate plain(study, problem, encoding, context);
  Surrogate priced(study, problem, encoding, context, model.structure());
  for (Surrogate* each : {&plain, &priced}) {
    each->update(campaign);
    EXPECT_NEAR(each->predict(std::vector<optimize::Design>{{0.5}})(0, 0), 5, 0.02);
  }
  EXPECT_THAT(plain.emulators(), testing::ElementsAre(testing::Key(1)));
  EXPECT_THAT(priced.emulators(), testing::ElementsAre(testing::Key(0)));
}

TEST(TrustRegion, PullsADesignTowardsItsNearestCentre) {
  const optimize::Space space{{.lower = 0, .upper = 10}, {.lower = 0, .upper = 100}};
  const TrustRegion region(space, {{0, 0}, {10, 100}}, 0.1);
  // In shares of the ranges, this lies 0.5 from the first centre.
  const optimize::Design design{3, 40};
  EXPECT_NEAR(region.excess(design), 0.4, 1e-12);
  EXPECT_THAT(region.pulled(design, 2), testing::Pointwise(testing::DoubleNear(1e-9), {1.2, 16.0}));
  EXPECT_EQ(region.pulled(design, 6), design);
  EXPECT_EQ(TrustRegion().pulled(design, 1), design);
}

TEST(LeadingTrials, AreTheFeasibleOnesNearestToTheFront) {
  std::vector<optimize::Trial> trials;
  for (const double behind : {9.0, 0.5, 7.0, 3.0, 8.0})
    trials.push_back({{}, {{1 + behind, behind}}});
  trials.push_back({{}, {{0, 1}}});
  trials.push_back({{}, {{1, 0}}});
  trials.push_back({{}, {{-5, -5}, 0.1}});
  EXPECT_THAT(leading_trials(trials), testing::UnorderedElementsAre(1, 5, 6));
}

TEST(Challengers, MoveFarInAVariableThatHardlyMattersAndLittleInTheOthers) {
  std::string variables;
  for (int k = 0; k < 6; ++k) variables += fmt::format("<design name='x{}' min='0' max='1'/>", k);
  test::FunctionStudy model(
      variables, "<optimize strategy='surrogate'><minimize output='y'/></optimize>",
      [](const evaluate::Point& x) { return x[0] + x[1] + x[2] + x[3] + x[4]; });
  Context context{.model = model};
  const Problem problem = pose_problem(model.study, model.outputs());
  const Encoding encoding(model.study);
  Campaign campaign(encoding, problem.space, 1);
  const std::vector<PlannedRun> runs = campaign.next_points(32);
  campaign.add(runs, model.run(encoding.batch(runs)));
  Surrogate surrogate(model.study, problem, encoding, context);
  surrogate.update(campaign);

  // Of 160 steps in all variables at once, fewer than one would do this.
  const auto is_rival = [](const optimize::Design& x) {
    return x[0] + x[1] + x[2] + x[3] + x[4] < 0.1 && x[5] > 0.25;
  };
  optimize::Random random(1);
  const auto designs = with_challengers(surrogate, {optimize::Design(6)}, random);
  EXPECT_GE(std::ranges::count_if(designs, is_rival), 10);
}

}  // namespace
}  // namespace ballast::analysis
