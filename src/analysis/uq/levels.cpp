#include "ballast/analysis/uq/levels.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/text/numbers/quantity.h"

namespace ballast::analysis {
namespace {

/// Written levels such as 0.999 are not exact, and must not ask for one sample more.
std::size_t rounded_up(double count) {
  return static_cast<std::size_t>(std::ceil(count * (1 - 1e-9)));
}

/// The outermost of n sorted values is at the level 1 / 2n.
std::size_t samples_to_reach(double level) { return rounded_up(0.5 / std::min(level, 1 - level)); }

/// The samples needed to show a level with 95% confidence, if none of them lies beyond it.
std::size_t samples_to_prove(double level) {
  return rounded_up(std::log(0.05) / std::log(std::max(level, 1 - level)));
}

std::vector<std::pair<double, Place>> asked_levels(const study::Study& study) {
  std::vector<std::pair<double, Place>> levels;
  for (const double level : study.uq->quantiles) {
    if (std::ranges::count(study::UqSection().quantiles, level) == 0)
      levels.emplace_back(level, study.uq->place);
  }
  const auto add_statistic = [&](const auto& item) {
    if (item.statistic.level > 0) levels.emplace_back(item.statistic.level, item.place);
  };
  if (study.compare) std::ranges::for_each(study.compare->objectives, add_statistic);
  if (!study.optimize) return levels;
  std::ranges::for_each(study.optimize->objectives, add_statistic);
  for (const study::Constraint& each : study.optimize->constraints) {
    add_statistic(each);
    // The off-grid study of Lujano-Rojas et al. asks for 99% of three scenarios, and means all
    // three. It gets the warning below.
    const bool is_the_papers =
        study.model_type == "builtin" && study.model.find("name") == "off-grid";
    if (each.probability && !is_the_papers) levels.emplace_back(*each.probability, each.place);
  }
  return levels;
}

}  // namespace

void require_levels_in_reach(const study::Study& study, std::size_t samples) {
  const bool counts_runs = study.uq->method == study::UqSection::Method::monte_carlo;
  for (const auto& [level, place] : asked_levels(study)) {
    if (samples_to_reach(level) <= samples) continue;
    throw InputError(
        place,
        fmt::format("the level {} is too extreme for {}: it needs at least {} for any estimate, "
                    "and {} for 95% confidence; {}",
                    level,
                    counts_runs || study.uq->has_noise
                        ? text::count_of(samples, "sample")
                        : "the " + text::count_of(samples, "draw") + " of an expansion",
                    samples_to_reach(level), samples_to_prove(level),
                    study.model_type == "table" && counts_runs
                        ? "add runs to the table, or ask for a level nearer to 0.5"
                        : fmt::format("write <uq method=\"monte-carlo\" samples=\"{}\">, or ask "
                                      "for a level nearer to 0.5",
                                      samples_to_prove(level))));
  }
}

void warn_of_unproven_levels(const study::Study& study, const std::string& output, std::size_t runs,
                             const Warn& warn) {
  for (const study::Constraint& each : study.optimize->constraints) {
    if (each.output != output || each.probability.value_or(0) < 0.5) continue;
    const double level = each.probability.value_or(0);
    if (samples_to_prove(level) <= runs) continue;
    warn(located(
        each.place,
        fmt::format("the probability is counted from {} per design, which can show no more than "
                    "{:.3f} with 95% confidence; {} needs samples=\"{}\" in <uq>",
                    text::count_of(runs, "run"), std::pow(0.05, 1.0 / static_cast<double>(runs)),
                    level, samples_to_prove(level))));
  }
}

}  // namespace ballast::analysis
