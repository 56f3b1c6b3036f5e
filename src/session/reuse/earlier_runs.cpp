#include "ballast/session/reuse/earlier_runs.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/analysis/front/front.h"
#include "ballast/analysis/surrogate/outputs/learner.h"
#include "ballast/evaluate/cache/cache_care.h"
#include "ballast/evaluate/cache/packing.h"
#include "ballast/evaluate/stop.h"
#include "ballast/session/reuse/run_table.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::session {
namespace {

/// A fit takes time with the cube of the runs: minutes at this many.
constexpr std::size_t kMostEarlierRuns = 4000;
constexpr std::string_view kPinMark = "earlier runs";

using Values = RunLocator::Values;

/// What the study says, apart from its layout, its budget and its cluster.
void pack_meaning(const study::Element& element, evaluate::Packer& fields) {
  if (element.tag == "slurm") return;
  fields.text(element.tag).text(element.content);
  for (const study::Element::Attribute& each : element.attributes) {
    if (each.name != "max-runs" && each.name != "max-time" && each.name != "reuse")
      fields.text(each.name).text(each.value);
  }
  for (const study::Element& child : element.children) pack_meaning(child, fields);
  fields.text("");
}

/// Another version places its runs elsewhere, so it starts afresh from all that there are.
evaluate::Digest key_of_pin(Session& session, bool reuses,
                            const std::vector<std::string>& settings) {
  const study::Study& study = session.study();
  evaluate::Packer fields;
  fields.text(kPinMark).text(BALLAST_VERSION).count(reuses ? 1 : 0).count(study.seed);
  fields.text(session.model().digest());
  for (const std::string& setting : settings) fields.text(setting);
  pack_meaning(study::parse_xml(study.source, study.file), fields);
  // Distributions and catalogues may come from files.
  for (const double value : study.variables.nominal_point()) fields.number(value);
  if (const auto& table = study.optimize.value().earlier_runs; !table.empty())
    fields.text(evaluate::digest_of_file(table).view());
  return evaluate::digest_of(fields.bytes());
}

struct Pin {
  std::size_t valid = 0;      ///< runs in the cache
  std::vector<Values> taken;  ///< of those
};

std::string pack_pin(const Pin& pin) {
  evaluate::Packer fields;
  fields.text(kPinMark).count(pin.valid);
  for (const Values& run : pin.taken) {
    for (const std::optional<double>& value : run) fields.number(value.value_or(NAN));
  }
  return fields.bytes();
}

Pin unpack_pin(std::string_view payload, std::size_t variables) {
  evaluate::Unpacker fields(payload);
  fields.text();
  Pin pin{fields.count()};
  while (fields.left() > 0) {
    for (std::optional<double>& value : pin.taken.emplace_back(variables)) {
      if (const double number = fields.number(); !std::isnan(number)) value = number;
    }
  }
  return pin;
}

/// The run at these values, if it is new to `locator` and the cache still holds it.
std::optional<analysis::EarlierRun> take_cached(Session& session, RunLocator& locator,
                                                const Values& values) {
  auto found = locator.locate(values);
  if (!found || !locator.is_new(*found)) return std::nullopt;
  auto outcome = session.model().cached(found->point);
  if (!outcome) return std::nullopt;
  locator.keep(*found);
  found->run.outcome = std::move(*outcome);
  return std::move(found->run);
}

template <typename Run>
std::vector<Run> thinned(std::vector<Run> all) {
  std::vector<Run> kept;
  for (const std::size_t r : analysis::latest_and_spread(all.size(), kMostEarlierRuns))
    kept.push_back(std::move(all[r]));
  return kept;
}

Pin survey_cache(Session& session) {
  const study::Variables& variables = session.study().variables;
  RunLocator locator(session.study(), session.model());
  std::vector<Values> valid;
  const auto consider = [&](const auto& headings, const auto& cells, double /*seconds*/) {
    if (evaluate::interrupted()) throw evaluate::Stopped(evaluate::Stopped::Reason::interrupted);
    Values values(variables.all.size());
    for (std::size_t v = 0; v < values.size(); ++v) {
      const auto column = text::position_of(headings, variables.all[v].name);
      if (column && locator.is_located_by(v)) values[v] = locator.parse(v, cells[*column]);
    }
    if (take_cached(session, locator, values)) valid.push_back(std::move(values));
  };
  evaluate::list_runs(session.cache_file(), session.hooks().warn, consider);
  // The cache has them in the order in which they ended, which depends on the jobs. That order is
  // only needed to thin them.
  Pin pin{valid.size(), thinned(std::move(valid))};
  const auto rank = [](const Values& values) {
    return evaluate::digest_of(pack_pin({0, {values}}));
  };
  std::ranges::sort(pin.taken, {}, rank);
  return pin;
}

/// The runs that a study starts from.
struct Start {
  RunLocator locator;  ///< which has kept them
  std::vector<analysis::EarlierRun> runs;
  std::size_t valid = 0;  ///< see Pin
};

Start take_pinned(Session& session, const Pin& pin) {
  Start start{{session.study(), session.model()}, {}, pin.valid};
  for (const Values& values : pin.taken) {
    if (auto run = take_cached(session, start.locator, values))
      start.runs.push_back(std::move(*run));
  }
  return start;
}

/// The runs that were pinned before, unless one of them is no longer valid.
Start start_from_cache(Session& session, bool reuses, const std::vector<std::string>& settings) {
  if (!session.cache().is_open() || session.model().is_fast()) return take_pinned(session, {});
  const evaluate::Digest key = key_of_pin(session, reuses, settings);
  if (const auto entry = session.cache().find(key)) {
    const Pin pin = unpack_pin(entry->payload, session.study().variables.all.size());
    if (Start start = take_pinned(session, pin); start.runs.size() == pin.taken.size())
      return start;
  }
  Pin pin = survey_cache(session);
  if (!reuses) pin.taken.clear();
  session.cache().store(
      {.key = key, .kind = evaluate::CacheEntry::Kind::note, .runs = 0, .payload = pack_pin(pin)});
  return take_pinned(session, pin);
}

}  // namespace

std::vector<analysis::EarlierRun> find_earlier_runs(Session& session, bool reuses,
                                                    const std::vector<std::string>& settings) {
  const study::Study& study = session.study();
  const bool has_table = study.optimize && !study.optimize->earlier_runs.empty();
  if (!study.optimize || study.sweep || study.screen || !analysis::uses_surrogate(study)) {
    if (reuses || has_table) {
      session.hooks().note(
          "Only <optimize strategy=\"surrogate\">, without <sweep> or <screen>, starts from "
          "earlier runs. This study takes from the cache just the runs that it would make itself.");
    }
    return {};
  }
  Start start = start_from_cache(session, reuses, settings);
  std::vector<analysis::EarlierRun> runs = std::move(start.runs);
  std::size_t left_out = reuses ? start.valid - runs.size() : 0;
  if (!reuses && start.valid > 0) {
    session.hooks().note(
        fmt::format("The cache holds {} of other studies that this one could reuse. To start from "
                    "them, add --reuse or write <optimize reuse=\"true\">.",
                    text::count_of(start.valid, "run")));
  }
  if (has_table) {
    std::vector<analysis::EarlierRun> rows =
        read_run_table(study, session.model(), start.locator, session.warn());
    runs.insert(runs.begin(), rows.begin(), rows.end());
    left_out += runs.size() - std::min(runs.size(), kMostEarlierRuns);
    runs = thinned(std::move(runs));
  }
  if (left_out > 0) {
    session.hooks().note(
        fmt::format("It starts from {} of the {} earlier runs, since a fit to more "
                    "would take too long.",
                    runs.size(), runs.size() + left_out));
  }
  return runs;
}

}  // namespace ballast::session
