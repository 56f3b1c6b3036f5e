#include "ballast/analysis/series/with_series.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "ballast/analysis/series/series_fit.h"
#include "ballast/analysis/uq/uq_plan.h"
#include "ballast/text/numbers/quantity.h"

namespace ballast::analysis {
namespace {

/// The series of later runs are not used, since each takes memory.
constexpr std::size_t kMostSeriesRuns = 4096;

/// Keeps the series of a study's runs, so that they need not be asked for twice.
class SeriesKeeper : public evaluate::Model {
 public:
  SeriesKeeper(evaluate::Model& model, std::size_t room) : model_(model), room_(room) {}

  const std::vector<evaluate::Output>& outputs() const override { return model_.outputs(); }

  std::vector<evaluate::Outcome> run(const evaluate::Batch& batch) override {
    if (kept_.size() >= room_) return model_.run(batch);
    evaluate::Batch asking = batch;
    asking.with_series = std::min(batch.points.size(), room_ - kept_.size());
    std::vector<evaluate::Outcome> outcomes = model_.run(asking);
    for (std::size_t i = 0; i < asking.with_series; ++i) kept_[batch.points[i]] = outcomes[i];
    return outcomes;
  }

  /// It keeps nothing of these runs.
  void stream(const evaluate::Feed& feed) override { model_.stream(feed); }
  evaluate::Structure structure() const override { return model_.structure(); }

  /// The outcomes with their series. Those that were not kept are asked for.
  std::vector<evaluate::Outcome> take(const std::vector<evaluate::Point>& points) {
    evaluate::Batch missing;
    std::ranges::copy_if(points, std::back_inserter(missing.points),
                         [&](const evaluate::Point& point) { return !kept_.contains(point); });
    missing.with_series = missing.points.size();
    std::vector<evaluate::Outcome> made =
        missing.points.empty() ? std::vector<evaluate::Outcome>() : model_.run(missing);
    std::vector<evaluate::Outcome> outcomes;
    outcomes.reserve(points.size());
    auto next = made.begin();
    for (const evaluate::Point& point : points)
      outcomes.push_back(kept_.contains(point) ? kept_[point] : *next++);
    return outcomes;
  }

 private:
  evaluate::Model& model_;
  std::size_t room_;
  std::map<evaluate::Point, evaluate::Outcome> kept_;
};

/// Gives an Experiment its outcomes from a keeper, and holds on to them.
class SeriesTaker : public evaluate::Model {
 public:
  explicit SeriesTaker(SeriesKeeper& keeper) : keeper_(keeper) {}
  const std::vector<evaluate::Output>& outputs() const override { return keeper_.outputs(); }
  std::vector<evaluate::Outcome> run(const evaluate::Batch& batch) override {
    return outcomes = keeper_.take(batch.points);
  }

  std::vector<evaluate::Outcome> outcomes;

 private:
  SeriesKeeper& keeper_;
};

std::size_t planned_runs(const study::Study& study) {
  return plan_rounds(*study.uq, study::random_inputs(study.variables)).front();
}

/// A surrogate has made few runs at any one design, and is chosen where runs are dear.
std::size_t runs_at_front_design(const study::Study& study) {
  if (!study.uq) return 1;
  if (!uses_surrogate(study)) return planned_runs(study);
  constexpr std::size_t kFewest = 32;
  const std::size_t terms = study::random_inputs(study.variables).linear_terms() + 1;
  const std::size_t enough = runs_per_point(study) * std::max(kFewest, 3 * terms);
  try {
    return std::min(enough, planned_runs(study));
  } catch (const InputError&) {
    return enough;  // The <uq> is too large to be run at one design.
  }
}

struct ChosenDesigns {
  std::map<std::size_t, std::vector<double>> by_number;
  std::size_t runs = 1;
};

ChosenDesigns designs_of(const study::Study& study, const Result& result) {
  ChosenDesigns chosen;
  if (const auto& front = result.front; front && !front->designs.empty()) {
    for (const std::size_t end : front->ends)
      chosen.by_number[end + 1] = front->designs[end].coordinates;
    chosen.by_number[front->knee + 1] = front->designs[front->knee].coordinates;
    chosen.runs = runs_at_front_design(study);
  } else if (const auto& comparison = result.comparison) {
    for (const std::size_t design : comparison->table.compared)
      chosen.by_number[design + 1] = comparison->table.designs[design].coordinates;
    chosen.runs = planned_runs(study);
  } else if (const auto& found = result.quantification; found && !found->outputs.empty()) {
    chosen = {{{1, found->design}}, found->runs};
  } else if (!result.values.empty()) {
    chosen.by_number[1] = study.variables.nominal_design();
  }
  chosen.runs = std::min(chosen.runs, kMostSeriesRuns);
  return chosen;
}

class SeriesAnalyst {
 public:
  SeriesAnalyst(const study::Study& study, const Context& context, SeriesKeeper& keeper)
      : study_(study),
        context_(context),
        taker_(keeper),
        resampler_(study.uq ? make_resampler(study) : nullptr) {}

  /// Makes the design's runs, or finds them again.
  void visit(const std::vector<double>& design, std::size_t runs) {
    if (!resampler_) {
      taker_.run({{study_.variables.point(design, study_.variables.nominal_draw())}});
      return;
    }
    Context taking{taker_};
    Experiment experiment(study_, resampler_->inputs(), taking);
    DesignRuns made{design};
    experiment.run({&made}, runs);
    germs_ = successful_points(experiment.germs(), made);
  }

  /// Has no points if too few runs succeeded.
  SeriesBand band(std::size_t position, const evaluate::SeriesOutput& output) const {
    std::vector<std::shared_ptr<const evaluate::Series>> runs;
    for (const evaluate::Outcome& outcome : taker_.outcomes) {
      if (outcome.ok()) runs.push_back(outcome.series.at(position));
    }
    const auto all = static_cast<double>(taker_.outcomes.size());
    if (runs.empty() ||
        (study_.uq && all - static_cast<double>(runs.size()) > study_.uq->max_failed * all)) {
      context_.warn(fmt::format("the series {} is left out at a design where too many runs failed",
                                output.name));
      return {};
    }
    const CommonGrid grid(std::move(runs), output, context_.warn);
    if (grid.times().empty())
      context_.warn(
          fmt::format("the series {} has no row in any run of a design; check its where and column",
                      output.name));
    return {output, 1, grid.runs(), grid.is_dated(), points_of(grid)};
  }

 private:
  std::vector<SeriesPoint> points_of(const CommonGrid& grid) const {
    using Method = study::UqSection::Method;
    const auto& uq = study_.uq;
    const bool is_surrogate = study_.optimize && uses_surrogate(study_);
    if (!uq || study_.variables.uncertain.empty() ||
        (uq->method == Method::monte_carlo && !is_surrogate))
      return count_series(grid, context_.threads);
    for (const bool sparse : {uq->method != Method::pce, true}) {
      // A full expansion wants twice as many runs as terms.
      const std::vector<uq::Germ>& germs = resampler_->inputs().germs();
      if (!sparse && is_surrogate &&
          2 * uq::count_terms(germs, {uq->order.value_or(2), uq->q.value_or(1)}) >
              static_cast<double>(taker_.outcomes.size()))
        continue;
      try {
        return fit_series(grid, study_, *resampler_, germs_, {sparse, uq->order, uq->q},
                          context_.threads);
      } catch (const uq::Underdetermined&) {
        continue;
      }
    }
    context_.warn("a series has too few runs for a fit, so it has no Sobol' indices");
    return count_series(grid, context_.threads);
  }

  const study::Study& study_;
  const Context& context_;
  SeriesTaker taker_;
  std::shared_ptr<const uq::Resampler> resampler_;
  uq::Matrix germs_;  ///< of the runs that succeeded
};

void warn_of_rough_indices(const std::vector<SeriesBand>& bands, const Warn& warn) {
  std::set<std::string> told;
  for (const SeriesBand& band : bands) {
    const auto rough = static_cast<std::size_t>(std::ranges::count_if(
        band.points, [](const SeriesPoint& point) { return point.loo > kLargestSeriesError; }));
    if (rough == 0 || !told.insert(band.output.name).second) continue;
    warn(fmt::format(
        "the fit of the series {} is poor at {} of its {}; there its band is counted from the {}, "
        "and its indices are rough, as the column loo of series.csv shows",
        band.output.name, rough, text::count_of(band.points.size(), "point"),
        text::count_of(band.runs, "run")));
  }
}

}  // namespace

Result run_study_with_series(const study::Study& study, Context& context,
                             const std::vector<evaluate::SeriesOutput>& series) {
  if (series.empty()) return run_study(study, context);
  if (study.sweep || study.screen) {
    context.warn(fmt::format("a <{}> reports no <series>; run <uq> alone for their bands",
                             study.sweep ? "sweep" : "screen"));
    return run_study(study, context);
  }
  // Which designs of a search will count is not known until it ends.
  SeriesKeeper keeper(context.model, study.optimize ? 0 : kMostSeriesRuns);
  Context keeping = context.with_model(keeper);
  Result result = run_study(study, keeping);
  if (result.status == Status::interrupted) return result;
  if (study.uq && study::is_imprecise(study.variables))
    context.warn(
        "the bands of series mix every member of the probability boxes, so they are not bounds");
  const ChosenDesigns chosen = designs_of(study, result);
  SeriesAnalyst analyst(study, context, keeper);
  try {
    for (const auto& [number, design] : chosen.by_number) {
      context.stage("finding the bands of series");
      analyst.visit(design, chosen.runs);
      for (std::size_t s = 0; s < series.size(); ++s) {
        SeriesBand band = analyst.band(s, series[s]);
        band.design = number;
        if (!band.points.empty()) result.series.push_back(std::move(band));
      }
    }
  } catch (const evaluate::Stopped& stopped) {
    result.status = status_of(stopped);
    context.warn("the study stopped before it had every series; run it again to finish them");
  } catch (const evaluate::ModelError& error) {
    context.warn(error.what());
  }
  warn_of_rough_indices(result.series, context.warn);
  return result;
}

std::size_t plan_series(const study::Study& study) {
  if (!study.optimize || study.sweep || study.screen) return 0;
  const std::size_t objectives = study.optimize->objectives.size();
  return (objectives > 1 ? objectives + 1 : 1) *
         std::min(runs_at_front_design(study), kMostSeriesRuns);
}

}  // namespace ballast::analysis
