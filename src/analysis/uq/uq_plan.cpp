#include "ballast/analysis/uq/uq_plan.h"

#include <fmt/core.h>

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

std::size_t usual_runs(const study::UqSection& section, const uq::RandomInputs& inputs) {
  if (section.method == UqMethod::monte_carlo) return kUsualMonteCarloRuns;
  const auto twice = static_cast<std::size_t>(2 * terms_at(*section.order, section, inputs));
  if (section.method == UqMethod::pce) return twice;
  return std::max(std::min(twice, 10 * inputs.germs().size()), kFirstRoundRuns);
}

/// A sparse fit gains from every run, so its sample grows by half. A full one gains when the next
/// order comes within reach.
std::vector<std::size_t> growing_rounds(const study::UqSection& section,
                                        const uq::RandomInputs& inputs) {
  const std::size_t first = std::max(kFirstRoundRuns, 2 * (inputs.germs().size() + 1));
  const std::size_t most = section.samples.value_or(std::max(kUsualMostRuns, 2 * first));
  std::vector<std::size_t> rounds{std::min(first, most)};
  for (int order = 2; rounds.back() < most;) {
    double next = 1.5 * rounds.back();
    if (section.method == UqMethod::pce) {
      while (order < uq::kMaxDegree && 2 * terms_at(order, section, inputs) < next) ++order;
      const double terms = terms_at(order, section, inputs);
      if (1.5 * terms > most || terms > uq::kMaxFullTerms) break;
      next = std::max(next, 2 * terms);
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
  if (section.method == UqMethod::sparse_pce) return uq::kMinSparsePoints;
  return static_cast<std::size_t>(terms_at(section.order.value_or(1), section, inputs)) + 1;
}

std::vector<std::size_t> plan_rounds(const study::UqSection& section,
                                     const uq::RandomInputs& inputs) {
  require_tractable(section, inputs);
  const std::size_t fewest = fewest_runs(section, inputs);
  if (section.samples && *section.samples < fewest) {
    throw InputError(
        section.place,
        section.method == UqMethod::sparse_pce
            ? fmt::format("<uq>: samples ({}) must be at least {}", *section.samples, fewest)
            : fmt::format("<uq>: {} samples are too few for the {} terms of order {}; take {}, "
                          "lower the order, or use method=\"sparse-pce\"",
                          *section.samples, fewest - 1, section.order.value_or(1),
                          2 * (fewest - 1)));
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
  const bool all = named.empty();
  for (std::size_t o = 0; all && o < outputs.size(); ++o) named.insert(o);
  if (study.uq) add(study.uq->probabilities);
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
