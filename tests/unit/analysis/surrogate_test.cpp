#include "ballast/analysis/surrogate/surrogate.h"

#include <gmock/gmock.h>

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

}  // namespace
}  // namespace ballast::analysis
