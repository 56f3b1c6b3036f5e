#include "ballast/analysis/uq/uq_plan.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "ballast/text/numbers/quantity.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"
#include "ballast/uq/fitting/least_squares.h"
#include "ballast/uq/fitting/sparse.h"

namespace ballast::analysis {
namespace {

using UqMethod = study::UqSection::Method;

constexpr std::size_t kUsualMonteCarloRuns = 1024;
constexpr std::size_t kUsualMostRuns = 1000;

/// With fewer runs than this, a low leave-one-out error is too often luck to justify stopping.
constexpr std::size_t kFirstRoundRuns = 16;

double terms_at(int order, const study::UqSection& section, const uq::RandomInputs& inputs) {
  return uq::count_terms(inputs.germs(), {order, section.q.value_or(1)});
}

/// Two runs with different seeds are the fewest that show noise.
constexpr std::size_t kRunsPerNoisyPoint = 2;
/// With this many runs in pairs, the sd of normal noise is known to 17% with 95% confidence.
constexpr std::size_t kFewestNoisyRuns = 128;
/// Every stretch of 4 / n of the unit interval holds one of the first n points of a Sobol'
/// sequence.
constexpr double kSureHits = 4;

std::size_t whole_runs(double count) {
  return static_cast<std::size_t>(std::ceil(count * (1 - 1e-9)));
}

std::size_t runs_for_points(std::size_t points, const study::UqSection& section) {
  return section.has_noise ? std::max(kRunsPerNoisyPoint * points, kFewestNoisyRuns) : points;
}

/// At least `points`, and enough for the rarest value of each choice: a full expansion needs twice
/// as many there as that value has terms of its own.
std::size_t with_every_choice(std::size_t points, int order, const study::UqSection& section,
                              const uq::RandomInputs& inputs) {
  const std::vector<uq::Germ>& germs = inputs.germs();
  double combinations = 1;
  double rarest = 1;
  bool is_data_alone = true;
  for (std::size_t g = 0; g < germs.size(); ++g) {
    const uq::Distribution& drawn = germs[g].distribution;
    combinations *= drawn.count_values();
    rarest *= drawn.least_probability();
    is_data_alone = is_data_alone && drawn.family() == uq::Family::data;
    if (drawn.family() != uq::Family::choice) continue;
    points = std::max(points, points_to_cover(drawn));
    if (section.method != UqMethod::pce) continue;
    std::vector<uq::Germ> others = germs;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(g));
    const double own =
        terms_at(order, section, inputs) - uq::count_terms(others, {order, section.q.value_or(1)});
    points = std::max(points,
                      whole_runs(2 * own / (drawn.count_values() - 1) / drawn.least_probability()));
  }
  // Where there are fewer combinations than points, repeats are cached, and all can be afforded.
  if (is_data_alone || combinations > static_cast<double>(points)) return points;
  return std::max(points, whole_runs(std::min<double>(kSureHits / rarest, kUsualMostRuns)));
}

std::size_t usual_runs(const study::UqSection& section, const uq::RandomInputs& inputs) {
  if (section.method == UqMethod::monte_carlo)
    return with_every_choice(kUsualMonteCarloRuns, 1, section, inputs);
  auto points = static_cast<std::size_t>(2 * terms_at(*section.order, section, inputs));
  if (section.method == UqMethod::sparse_pce)
    points = std::max(std::min(points, 10 * inputs.linear_terms()), kFirstRoundRuns);
  return runs_for_points(with_every_choice(points, *section.order, section, inputs), section);
}

/// A sparse fit gains from every run, so its sample grows by half. A full one gains when the next
/// order comes within reach.
std::vector<std::size_t> growing_rounds(const study::UqSection& section,
                                        const uq::RandomInputs& inputs) {
  const std::size_t points = std::max(kFirstRoundRuns, 2 * (inputs.linear_terms() + 1));
  const std::size_t first = runs_for_points(with_every_choice(points, 1, section, inputs), section);
  const double each = section.has_noise ? kRunsPerNoisyPoint : 1;
  const std::size_t most = section.samples.value_or(std::max(kUsualMostRuns, 2 * first));
  std::vector<std::size_t> rounds{std::min(first, most)};
  for (int order = 2; rounds.back() < most;) {
    double next = 1.5 * rounds.back();
    if (section.method == UqMethod::pce) {
      while (order < uq::kMaxDegree && 2 * each * terms_at(order, section, inputs) < next) ++order;
      const double terms = terms_at(order, section, inputs);
      if (1.5 * each * terms > most || terms > uq::kMaxFullTerms) break;
      next = std::max(next, 2 * each * terms);
    }
    rounds.push_back(std::min(most, static_cast<std::size_t>(std::llround(next))));
  }
  return rounds;
}

}  // namespace

void require_tractable(const study::UqSection& section, const uq::RandomInputs& inputs) {
  if (section.method == UqMethod::monte_carlo) return;
  const bool full = section.method == UqMethod::pce;
  const double terms = terms_at(section.order.value_or(1), section, inputs);
  const std::size_t limit = full ? uq::kMaxFullTerms : uq::kMaxSparseCandidates;
  if (terms <= limit) return;
  throw InputError(
      section.place,
      fmt::format(
          "<uq>: order {} in {} makes {:.0f} terms, and the limit is {}; {}lower the order, "
          "drop interactions with q=\"0.5\", or find the inputs that matter with <screen>",
          section.order.value_or(1), text::count_of(inputs.germs().size(), "dimension"), terms,
          limit, full ? "use method=\"sparse-pce\", " : ""));
}

std::size_t fewest_runs(const study::UqSection& section, const uq::RandomInputs& inputs) {
  if (section.method == UqMethod::monte_carlo) return 2;
  const std::size_t each = section.has_noise ? kRunsPerNoisyPoint : 1;
  if (section.method == UqMethod::sparse_pce) return each * uq::kMinSparsePoints;
  return each *
         (static_cast<std::size_t>(terms_at(section.order.value_or(1), section, inputs)) + 1);
}

std::size_t runs_per_point(const study::Study& study) {
  const bool fits = study.screen || (study.uq && study.uq->method != UqMethod::monte_carlo);
  return study.variables.seed && fits ? kRunsPerNoisyPoint : 1;
}

std::size_t points_to_cover(const uq::Distribution& choice) {
  return whole_runs(kSureHits / choice.least_probability());
}

void require_every_choice(const study::Study& study, const uq::RandomInputs& inputs,
                          std::size_t runs) {
  const std::size_t each = runs_per_point(study);
  const uq::Sampling sampling = study.uq ? study.uq->sampling : uq::Sampling::sobol;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const study::Uncertain& input = study.variables.uncertain[i];
    const uq::Distribution& drawn = inputs.germs()[i].distribution;
    // With this many, a value is missed less than once in a million million studies.
    if (input.choices.empty() || runs >= 8 * each * points_to_cover(drawn)) continue;
    const uq::Matrix unit =
        uq::sample_unit_cube(sampling, i + 1, (runs + each - 1) / each, study.seed);
    std::vector<bool> is_drawn(input.choices.size());
    for (const double share : unit.column(i))
      is_drawn[static_cast<std::size_t>(drawn.quantile(share))] = true;
    const auto missed = std::find(is_drawn.begin(), is_drawn.end(), false);
    if (missed == is_drawn.end()) continue;
    throw InputError(study.uq ? study.uq->place : study.screen->place,
                     fmt::format("<uq>: none of the {} has {} = {}, so its effect would be "
                                 "unknown; write samples=\"{}\"",
                                 text::count_of(runs, "sample"), input.name,
                                 text::excerpt(input.choices[missed - is_drawn.begin()]),
                                 std::max(2 * runs, each * points_to_cover(drawn))));
  }
}

std::vector<std::size_t> plan_rounds(const study::UqSection& section,
                                     const uq::RandomInputs& inputs) {
  require_tractable(section, inputs);
  const std::size_t fewest = fewest_runs(section, inputs);
  if (section.samples && *section.samples < fewest) {
    const double terms = terms_at(section.order.value_or(1), section, inputs);
    throw InputError(
        section.place,
        section.method == UqMethod::sparse_pce
            ? fmt::format("<uq>: samples ({}) must be at least {}", *section.samples, fewest)
            : fmt::format(
                  "<uq>: {} samples are too few for the {:.0f} terms of order {}{}; take {:.0f}, "
                  "lower the order, or use method=\"sparse-pce\"",
                  *section.samples, terms, section.order.value_or(1),
                  section.has_noise ? ", since a random simulator runs each point twice" : "",
                  2 * terms * (section.has_noise ? kRunsPerNoisyPoint : 1)));
  }
  if (!section.order) return growing_rounds(section, inputs);
  return {section.samples ? *section.samples : usual_runs(section, inputs)};
}

std::size_t find_output(const std::vector<evaluate::Output>& outputs, const std::string& name,
                        const Place& place) {
  const std::vector<std::string> names = text::names_of(outputs);
  if (const auto position = text::position_of(names, name)) return *position;
  throw InputError(place, fmt::format("the model has no output named \"{}\"{}", name,
                                      text::did_you_mean(name, names)));
}

std::vector<std::size_t> outputs_of_interest(const study::Study& study,
                                             const std::vector<evaluate::Output>& outputs) {
  std::set<std::size_t> named;
  const auto add = [&](const auto& items) {
    for (const auto& item : items) named.insert(find_output(outputs, item.output, item.place));
  };
  if (study.uq) {
    for (const std::string& name : study.uq->outputs) {
      named.insert(find_output(outputs, name, study.uq->place));
    }
  }
  if (study.optimize) {
    add(study.optimize->objectives);
    add(study.optimize->constraints);
    add(study.optimize->chances);
  }
  if (study.compare) add(study.compare->objectives);
  const bool all = named.empty();
  for (std::size_t o = 0; all && o < outputs.size(); ++o) named.insert(o);
  if (study.uq) add(study.uq->probabilities);
  if (study.compare) add(study.compare->chances);
  return {named.begin(), named.end()};
}

std::string advice_on_poor_fit(const study::Study& study) {
  const study::UqSection& section = *study.uq;
  const bool full = section.method == UqMethod::pce;
  const bool table = study.model_type == "table";
  const char* next = section.order ? "try order=\"auto\""
                     : table       ? "add runs to the table"
                     : full        ? "allow more samples or use method=\"sparse-pce\""
                                   : "allow more samples";
  return fmt::format("{}{}{}", next, table ? "" : " (finished runs are reused)",
                     study::is_imprecise(study.variables)
                         ? ""
                         : ", or method=\"monte-carlo\" if the output jumps");
}

}  // namespace ballast::analysis
