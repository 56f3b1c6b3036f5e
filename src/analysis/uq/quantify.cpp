#include "ballast/analysis/uq/quantify.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/analysis/uq/formulas/formula_fit.h"
#include "ballast/analysis/uq/uq_plan.h"
#include "ballast/evaluate/stop.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"
#include "ballast/threads/parallel_for.h"

namespace ballast::analysis {
namespace {

/// A large sample goes to the model in parts, so that an interruption leaves something to report.
constexpr std::size_t kMostRunsAtOnce = 8192;
/// As many as Monte Carlo takes by default.
constexpr std::size_t kAmpleCountedRuns = 1024;
/// Up to this round every value that formulas read is refined to the target, so that other formulas
/// need no more runs. After it, one that is hard to fit is refined only while it matters.
constexpr std::size_t kRoundsForEverySource = 4;

/// The statistics of one design as its runs come in.
class Findings {
 public:
  Findings(const study::Study& study, const std::vector<evaluate::Output>& outputs, int threads)
      : study_(study),
        outputs_(outputs),
        resampler_(make_resampler(study)),
        of_interest_(outputs_of_interest(study, outputs)),
        estimator_(*study.uq, resampler_, of_interest_, threads),
        threads_(threads),
        progress_(of_interest_.size()) {}

  const uq::RandomInputs& inputs() const { return resampler_->inputs(); }
  void follow_formulas(const evaluate::Model& model) {
    if (study_.uq->method != study::UqSection::Method::monte_carlo)
      formula_fit_.emplace(study_, model, resampler_, of_interest_, threads_);
  }
  bool meet_target() const {
    const double target = study_.uq->loo;
    if (latest_.outputs.empty()) return false;
    if (!formula_fit_) return latest_.worst_error(of_interest_) <= target;
    return formula_fit_->error_from_runs() <= target &&
           (formula_fit_->error_of_sources() <= target || rounds_ > kRoundsForEverySource);
  }

  /// Whether these runs give statistics. If not, the earlier statistics are kept.
  bool update(const uq::Sample& sample, DesignRuns& runs) {
    if (runs.runs <= latest_.runs || estimator_.too_many_failed(runs)) return false;
    ++rounds_;
    DesignStatistics found = formula_fit_
                                 ? formula_fit_->estimate(sample, runs)
                                 : std::move(estimator_.estimate(sample.germs, {&runs}).front());
    if (found.outputs.empty()) return false;
    latest_ = std::move(found);
    fitted_runs_ = runs;
    for (std::size_t k = 0; k < of_interest_.size(); ++k) {
      const OutputStatistics& output = latest_.outputs[of_interest_[k]];
      if (!output.fit()) continue;
      progress_[k].push_back(
          {runs.runs, output.mean, output.sd, quality_of(output, study_.uq->loo)});
    }
    return true;
  }

  [[noreturn]] void refuse(const DesignRuns& runs) const {
    if (runs.failed == 0) {
      throw InputError(
          study_.uq->place,
          fmt::format("<uq>: the {} runs cannot separate the terms, which happens when an input "
                      "takes few different values; lower the order or add runs",
                      runs.runs));
    }
    const std::string reason =
        estimator_.too_many_failed(runs)
            ? fmt::format("more than the {:g}% that max-failed of <uq> allows",
                          100 * study_.uq->max_failed)
            : "which leaves too few to fit; take more samples";
    throw evaluate::ModelError(fmt::format("{} of {} failed, {}. The first failure: {}",
                                           runs.failed, text::count_of(runs.runs, "run"), reason,
                                           runs.first_failure));
  }

  Quantification conclude(const uq::Matrix& germs, Detail detail) const {
    Quantification found{.design = study_.variables.nominal_design(),
                         .runs = latest_.runs,
                         .failed_runs = latest_.failed_runs};
    if (latest_.outputs.empty()) return found;
    found.outputs.resize(of_interest_.size());
    parallel_for(of_interest_.size(), threads_, [&](std::size_t k) {
      const std::size_t o = of_interest_[k];
      found.outputs[k] = analyse_output(study_, inputs(), germs, fitted_runs_, latest_.outputs[o],
                                        outputs_[o], o, detail);
      if (found.outputs[k].fit) found.outputs[k].progress = progress_[k];
    });
    return found;
  }

 private:
  const study::Study& study_;
  const std::vector<evaluate::Output>& outputs_;
  std::shared_ptr<const uq::Resampler> resampler_;
  std::vector<std::size_t> of_interest_;
  Estimator estimator_;
  std::optional<FormulaFit> formula_fit_;
  int threads_;
  std::size_t rounds_ = 0;
  DesignStatistics latest_;
  DesignRuns fitted_runs_;
  std::vector<std::vector<Progress>> progress_;
};

/// Only an exact fit can show that an input has no effect at all. Built-in models are left out:
/// there the design makes an input irrelevant, not a mistake in the study.
void warn_of_idle_inputs(const study::Study& study, std::size_t outputs,
                         const Quantification& found, const Warn& warn) {
  constexpr double kNothing = 1e-20;
  if (found.outputs.empty()) return;
  if (std::ranges::all_of(found.outputs, &OutputAnalysis::constant)) {
    return warn(
        fmt::format("no uncertain input changes any output in these {}; check that the inputs "
                    "reach the model, and that it recomputes its outputs in each run",
                    text::count_of(found.runs, "run")));
  }
  if (study.model_type == "builtin" || found.outputs.size() < outputs ||
      !study.variables.correlations.empty())
    return;
  std::vector<std::string> idle;
  for (std::size_t i = 0; i < study.variables.uncertain.size(); ++i) {
    const auto ignores_it = [&](const OutputAnalysis& each) {
      return each.constant ||
             (each.fit && !each.fit->is_within_noise && each.fit->error < kNothing &&
              each.sobol_total[i].upper < kNothing &&
              (each.epistemic.total.empty() || each.epistemic.total[i] < kNothing));
    };
    if (std::ranges::all_of(found.outputs, ignores_it))
      idle.push_back(study.variables.uncertain[i].name);
  }
  if (idle.empty()) return;
  warn(fmt::format("no output depends at all on {}; check that the model reads {}",
                   text::excerpt(text::join(idle)), idle.size() == 1 ? "it" : "them"));
}

void warn_of_doubts(const study::Study& study, const std::vector<evaluate::Output>& outputs,
                    const Quantification& found, const Warn& warn) {
  if (found.failed_runs > 0) {
    warn(
        fmt::format("{} of {} failed; the statistics come from the others, and do not cover the "
                    "region where the model fails",
                    found.failed_runs, text::count_of(found.runs, "run")));
  }
  warn_of_idle_inputs(study, outputs.size(), found, warn);
  for (const OutputAnalysis& each : found.outputs) {
    const std::string& name = outputs[each.output].name;
    if (each.is_counted && found.runs < kAmpleCountedRuns) {
      warn(fmt::format(
          "{} repeats exact values, which a polynomial cannot fit, so its quantiles and "
          "probabilities are counted from the {}; take more samples to make them more precise",
          name, text::count_of(found.runs, "run")));
    }
    if (each.misses_atoms) {
      warn(
          fmt::format("{} repeats exact values, which a polynomial cannot fit, so the bounds on "
                      "its quantiles and probabilities are rough; analyse the smooth quantity "
                      "behind it, such as demand minus supply",
                      name));
    }
    if (!each.fit || !each.fit->poor) continue;
    warn(fmt::format(
        "the fit of {} is poor: after {} its error is {} of the variance, and the "
        "target loo=\"{:g}\" is not met; {}",
        name, text::count_of(found.runs, "run"), text::format_rounded(each.fit->error, 2),
        study.uq->loo, advice_on_poor_fit(study)));
  }
}

bool are_cached(Experiment experiment, std::span<const double> design, std::size_t runs,
                const Context& context) {
  experiment.grow(runs);
  for (std::size_t r = 0; r < runs; ++r) {
    if (!context.is_cached(experiment.point(design, r))) return false;
  }
  return true;
}

/// Keeps the inputs that only formulas use out of the runs' sample, and returns the rounds. A study
/// that was begun with a sample over all its inputs goes on with that sample.
std::vector<std::size_t> lay_out_runs(const study::Study& study, const Context& context,
                                      Experiment& experiment, Findings& findings) {
  const study::UqSection& section = *study.uq;
  const auto part = context.is_cached ? simulated_part(study, context.model) : std::nullopt;
  if (!part) return plan_rounds(section, findings.inputs());
  const uq::RandomInputs simulated = study::random_inputs(part->variables);
  std::vector<std::size_t> rounds = plan_rounds(section, simulated);
  const Experiment whole = experiment;
  const Formulas formulas(study.variables, context.model.structure(),
                          context.model.outputs().size());
  experiment.sample_apart(germs_of_inputs(findings.inputs(), formulas.simulated_inputs()),
                          part->seed);
  const std::vector<double> design = study.variables.nominal_design();
  if (!are_cached(experiment, design, rounds.front(), context) &&
      are_cached(whole, design, rounds.front(), context) &&
      fewest_runs(section, findings.inputs()) <= section.samples.value_or(SIZE_MAX)) {
    experiment.sample_apart({}, 0);
    return plan_rounds(section, findings.inputs());
  }
  require_every_choice(*part, simulated, rounds.front());
  findings.follow_formulas(context.model);
  return rounds;
}

}  // namespace

Quantification quantify(const study::Study& study, Context& context, Detail detail) {
  Findings findings(study, context.model.outputs(), context.threads);
  Experiment experiment(study, findings.inputs(), context);
  DesignRuns runs{study.variables.nominal_design()};
  const std::vector<std::size_t> rounds = lay_out_runs(study, context, experiment, findings);
  Status status = Status::done;
  try {
    for (const std::size_t round : rounds) {
      if (detail == Detail::full)
        context.stage(rounds.size() > 1 ? fmt::format("refining to {} runs", round) : "");
      experiment.grow(round);
      while (runs.runs < round && context.runs_left() > 0) {
        const std::size_t part =
            std::min({round - runs.runs, context.runs_left(), kMostRunsAtOnce});
        experiment.run({&runs}, runs.runs + part);
      }
      if (runs.runs < round) status = Status::budget;
      if (detail == Detail::full)
        context.stage(fmt::format("fitting to {}", text::count_of(runs.runs, "run")));
      if (!findings.update(experiment.sample(), runs) && status == Status::done)
        findings.refuse(runs);
      if (status != Status::done || findings.meet_target()) break;
    }
  } catch (const evaluate::Stopped& stopped) {
    status = status_of(stopped);
    if (study.uq->method == study::UqSection::Method::monte_carlo) {
      findings.update(experiment.sample(), runs);
    }
  }
  Quantification found = findings.conclude(experiment.germs(), detail);
  found.status = status;
  if (detail == Detail::full) warn_of_doubts(study, context.model.outputs(), found, context.warn);
  return found;
}

Quantification quantify_runs(const study::Study& study,
                             const std::vector<evaluate::Output>& outputs, const uq::Matrix& germs,
                             DesignRuns runs, const Warn& warn) {
  Findings findings(study, outputs, 1);
  if (!findings.update({germs, {}}, runs)) findings.refuse(runs);
  Quantification found = findings.conclude(germs, Detail::full);
  found.design = runs.design;
  warn_of_doubts(study, outputs, found, warn);
  return found;
}

}  // namespace ballast::analysis
