#include "ballast/analysis/surrogate/search/reporting.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/analysis/front/design_space.h"
#include "ballast/analysis/surrogate/description.h"
#include "ballast/analysis/surrogate/predicted_front.h"
#include "ballast/analysis/surrogate/search/relevance.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::analysis {
namespace {

/// Each round's front is scored by what is known at the end. Only the study's own runs count.
void add_history(
    const Knowledge& knowledge, const std::vector<optimize::Objectives>& last,
    const std::function<std::vector<optimize::Objectives>(const Knowledge::Round&)>& points_of,
    Front& front) {
  const auto add = [&](std::size_t runs, std::size_t designs,
                       const std::vector<optimize::Objectives>& points) {
    front.history.push_back(
        {runs - knowledge.recalled_runs(), designs,
         last.empty() ? 0 : scaled_hypervolume(points, optimize::Extent::of(last))});
  };
  const std::vector<Knowledge::Round>& rounds = knowledge.rounds();
  for (std::size_t k = 0; k + 1 < rounds.size(); ++k) {
    if (rounds[k].runs >= knowledge.recalled_runs())
      add(rounds[k].runs, rounds[k].designs, points_of(rounds[k]));
  }
  add(knowledge.campaign().runs(), knowledge.campaign().designs(), last);
}

}  // namespace

ReportedDesigns designs_to_report(const Knowledge& knowledge) {
  const std::vector<optimize::Design> all = knowledge.search_front(Purpose::report);
  ReportedDesigns reported{predicted_trade_offs(knowledge.surrogate(), all)};
  reported.within_errors = all.size() - reported.designs.size();
  return reported;
}

void report_predictions(const Knowledge& knowledge, const ReportedDesigns& reported,
                        const Context& context, Front& front) {
  const Surrogate& surrogate = knowledge.surrogate();
  std::vector<optimize::Design> designs = reported.designs;
  const std::vector<optimize::Objectives> points = knowledge.points_of(designs);
  add_history(
      knowledge, points,
      [&](const Knowledge::Round& round) { return knowledge.points_of(round.front, false); },
      front);
  front.designs_within_errors = reported.within_errors;
  const auto nominal_design =
      points.empty() ? std::nullopt
                     : predict_nominal_best(surrogate, knowledge.rounds().back().front);
  if (nominal_design) designs.push_back(*nominal_design);
  std::vector<Appraisal> best = describe_designs(surrogate, knowledge.campaign(), designs, context);
  if (points.empty()) {
    front.least_infeasible = best[0].design;
    front.verdict.value().checks.clear();
    return;
  }
  std::optional<Appraisal> nominal;
  if (nominal_design) {
    nominal = std::move(best.back());
    best.pop_back();
  }
  present_choice(std::move(best), std::move(nominal), front);
}

void report_runs(const Knowledge& knowledge, Front& front) {
  const Campaign& campaign = knowledge.campaign();
  const std::vector<optimize::Trial> trials = trials_of_runs(knowledge.problem(), campaign);
  const std::vector<optimize::Objectives> points = knowledge.points_of_runs(trials.size());
  add_history(
      knowledge, points,
      [&](const Knowledge::Round& round) { return knowledge.points_of_runs(round.runs); }, front);
  front.failed_designs = campaign.failures();
  std::vector<Appraisal> best;
  for (const std::size_t r : best_runs(trials)) {
    FrontDesign& design = best.emplace_back().design;
    design.coordinates = coordinates_at(knowledge.study().variables, trials[r].design);
    for (const Measure& measure : front.measures)
      design.values.push_back(campaign.outcomes()[r].values[measure.output]);
    design.standard_errors.resize(design.values.size());
  }
  if (points.empty() && !best.empty()) {
    front.least_infeasible = best[0].design;
  } else {
    present_choice(std::move(best), std::nullopt, front);
  }
}

void warn_of_lost_runs(const Knowledge& knowledge, const Context& context) {
  const Campaign& campaign = knowledge.campaign();
  for (const auto& [run, output] : outlying_runs(knowledge.problem(), campaign)) {
    if (!campaign.aside().contains(run)) continue;
    context.warn(fmt::format(
        "{} gave values hundreds of times larger than all others, such as {} = {}; they count as "
        "failed, and no statistic includes them. If they are real, use strategy=\"nested\"",
        text::count_of(campaign.aside().size(), "run"), context.model.outputs()[output].name,
        text::format_rounded(campaign.outcomes()[run].values[output])));
    break;
  }
  if (campaign.failures() == 0 || !knowledge.study().uq) return;
  context.warn(
      "some runs failed; the front has only designs where few failures are expected (see "
      "max-failed), and its statistics come from the successful runs");
  if (std::ranges::any_of(knowledge.problem().measures,
                          [](const Measure& each) { return each.within.has_value(); })) {
    context.warn(
        "the surrogate knows only roughly where runs fail, so its probabilities may be a few "
        "percentage points too high; strategy=\"nested\" counts the failures of each design");
  }
}

}  // namespace ballast::analysis
