#include "ballast/analysis/surrogate/campaign.h"

#include <algorithm>
#include <cmath>

#include "ballast/analysis/front/design_space.h"
#include "ballast/optimize/random.h"
#include "ballast/optimize/require.h"

namespace ballast::analysis {

using optimize::kProcessDegree;

Encoding::Encoding(const study::Study& study) : study_(study) {
  if (study.uq) inputs_ = study::random_inputs(study.variables);
  for (std::size_t g = 0; g < inputs_.germs().size(); ++g) {
    const uq::Polynomials& family = inputs_.germs()[g].polynomials;
    const int own = family.are_contrasts() ? family.max_degree() : 1;
    for (int k = 1; k <= own; ++k) {
      factors_.push_back({static_cast<std::uint16_t>(g), static_cast<std::uint16_t>(k)});
      domain_.degrees.push_back(
          family.are_contrasts() ? 1 : std::min<std::size_t>(kProcessDegree, family.max_degree()));
      domain_.continues_choice.push_back(k > 1);
    }
  }
  const optimize::Space space = design_space(study.variables);
  for (std::size_t axis = 0; axis < space.size(); ++axis) add_features(axis, space[axis]);
}

void Encoding::add_features(std::size_t axis, const optimize::Dimension& dimension) {
  const study::Design& design = study_.variables.design[axis];
  const bool label = design.kind == study::Design::Kind::choice;
  const double range = dimension.upper - dimension.lower;
  features_.push_back({axis, dimension.lower, label || range == 0 ? 1 : range});
  domain_.labels.push_back(label);
  for (const study::Design::Setting& setting : design.settings) {
    const auto [least, most] = std::minmax_element(setting.values.begin(), setting.values.end());
    if (!study_.variables.all[setting.variable].labels.empty() || *least == *most) continue;
    features_.push_back({axis, *least, *most - *least, setting.values});
    domain_.labels.push_back(false);
  }
}

optimize::Domain Encoding::domain(const std::vector<bool>& designs,
                                  const std::vector<bool>& inputs) const {
  optimize::Domain domain = domain_;
  for (const Feature& feature : features_) domain.ignored.push_back(!designs[feature.axis]);
  for (std::size_t i = 0; i < factors_.size(); ++i) {
    if (!inputs[inputs_.germs()[factors_[i].germ].input]) domain.degrees[i] = 0;
  }
  return domain;
}

optimize::Dense Encoding::sites(std::span<const optimize::Design> designs) const {
  optimize::Dense sites(designs.size(), features_.size());
  for (std::size_t r = 0; r < designs.size(); ++r) {
    optimize::require(designs[r].size() == study_.variables.design.size(),
                      "sites: a design needs one value for each design variable");
    for (std::size_t f = 0; f < features_.size(); ++f) {
      const Feature& feature = features_[f];
      double value = designs[r][feature.axis];
      if (!feature.by_choice.empty()) value = feature.by_choice[static_cast<std::size_t>(value)];
      sites(r, f) = (value - feature.origin) / feature.range;
    }
  }
  return sites;
}

optimize::Dense Encoding::polynomials(const uq::Matrix& germs) const {
  optimize::require(germs.columns() == inputs_.germs().size(),
                    "polynomials: each germ needs one column");
  optimize::Dense table(germs.rows(), domain_.degrees.size() * kProcessDegree);
  std::vector<double> values;
  for (std::size_t r = 0; r < germs.rows(); ++r) {
    for (std::size_t i = 0; i < factors_.size(); ++i) {
      const auto [germ, first] = factors_[i];
      values.resize(first + domain_.degrees[i]);
      inputs_.germs()[germ].polynomials.evaluate(germs(r, germ), values);
      std::copy(values.begin() + first, values.end(), &table(r, i * kProcessDegree));
    }
  }
  return table;
}

uq::Sample Encoding::sample(std::span<const PlannedRun> runs) const {
  const std::size_t germs = inputs_.germs().size();
  uq::Sample all{uq::Matrix(0, germs), uq::Matrix(0, study_.variables.uncertain.size())};
  const std::vector<double> nominal = study_.variables.nominal_draw();
  for (const PlannedRun& run : runs) {
    const std::vector<double>& given = run.draw.empty() ? run.unit : run.draw;
    optimize::require(given.size() == germs, "PlannedRun: each germ needs one value");
    uq::Matrix row(0, germs);
    row.append(given);
    const uq::Sample own =
        run.draw.empty() ? inputs_.sample(row) : uq::Sample{inputs_.germs_of(row), row};
    all.germs.append(own.germs.row(0));
    all.values.append(study_.uq ? own.values.row(0) : std::span<const double>(nominal));
  }
  return all;
}

optimize::Dense Encoding::polynomials(std::span<const PlannedRun> runs) const {
  return polynomials(sample(runs).germs);
}

optimize::Dense Encoding::nominal_polynomials() const {
  uq::Matrix values(0, inputs_.size());
  values.append(study_.variables.nominal_draw());
  return polynomials(inputs_.germs_of(values));
}

std::optional<std::string> Encoding::find_missed_choice(std::span<const PlannedRun> runs) const {
  const uq::Matrix germs = sample(runs).germs;
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    const study::Uncertain& input = study_.variables.uncertain[i];
    const std::vector<double> drawn = germs.column(i);
    for (std::size_t k = 0; k < input.choices.size(); ++k) {
      if (std::ranges::count(drawn, static_cast<double>(k)) == 0)
        return input.name + " = " + input.choices[k];
    }
  }
  return std::nullopt;
}

evaluate::Batch Encoding::batch(std::span<const PlannedRun> runs) const { return batch(runs, 0); }

evaluate::Batch Encoding::batch(std::span<const PlannedRun> runs, std::size_t earlier) const {
  const uq::Matrix values = sample(runs).values;
  evaluate::Batch batch;
  for (std::size_t r = 0; r < runs.size(); ++r) {
    batch.points.push_back(
        study_.variables.point(coordinates_at(study_.variables, runs[r].design), values.row(r)));
    if (const auto seed = study_.variables.seed; seed && study_.uq)
      batch.points.back()[*seed] = uq::simulator_seed(study_.seed, earlier + r);
  }
  return batch;
}

Campaign::Campaign(const Encoding& encoding, const optimize::Space& space, std::uint64_t seed)
    : encoding_(encoding), space_(space), seed_(seed) {}

std::vector<PlannedRun> Campaign::next_points(std::size_t count) {
  const uq::Matrix cube =
      uq::sample_unit_cube(uq::Sampling::sobol, space_.size() + encoding_.inputs().germs().size(),
                           count, seed_, points_taken_);
  points_taken_ += count;
  std::vector<PlannedRun> runs(count);
  for (std::size_t r = 0; r < count; ++r) {
    for (std::size_t k = 0; k < space_.size(); ++k) {
      runs[r].design.push_back(space_[k].at(cube(r, k)));
    }
    if (region_) {
      optimize::Random random(seed_, points_taken_ - r);
      runs[r].design = region_->or_random(runs[r].design, random);
    }
    const std::span<const double> unit = cube.row(r).subspan(space_.size());
    runs[r].unit.assign(unit.begin(), unit.end());
  }
  return runs;
}

void Campaign::add(std::span<const PlannedRun> runs, std::span<const evaluate::Outcome> outcomes) {
  optimize::require(outcomes.size() == runs.size(), "Campaign: each run needs one outcome");
  for (std::size_t r = 0; r < runs.size(); ++r) {
    runs_.push_back(runs[r]);
    outcomes_.push_back(outcomes[r]);
    designs_.insert(runs[r].design);
    failures_ += !outcomes[r].ok();
  }
}

void Campaign::set_aside(std::set<std::size_t> runs) {
  optimize::require(std::ranges::all_of(runs, [&](std::size_t r) { return outcomes_.at(r).ok(); }),
                    "set_aside: the runs must have succeeded");
  aside_ = std::move(runs);
}

const optimize::Design& Campaign::nearest_design(const optimize::Design& design) const {
  optimize::require(!runs_.empty(), "nearest_design: there must be a run");
  const optimize::Design* nearest = &design;
  double least = HUGE_VAL;
  for (const PlannedRun& run : runs_) {
    const double square = run.is_outside ? HUGE_VAL : squared_distance(space_, run.design, design);
    if (square < least) std::tie(least, nearest) = std::pair(square, &run.design);
  }
  return *nearest;
}

std::vector<std::pair<double, double>> Campaign::replicates(std::size_t output) const {
  std::vector<std::pair<double, double>> pairs;
  for (std::size_t r = 1; r < runs_.size(); ++r) {
    if (runs_[r].design != runs_[r - 1].design || runs_[r].unit != runs_[r - 1].unit ||
        runs_[r].draw != runs_[r - 1].draw || !counts_as_ok(r) || !counts_as_ok(r - 1))
      continue;
    pairs.emplace_back(outcomes_[r - 1].value(output), outcomes_[r].value(output));
    ++r;  // Pairs that share a run would not be independent.
  }
  return pairs;
}

optimize::Observations Campaign::observations(std::size_t output) const {
  std::vector<PlannedRun> runs;
  optimize::Observations found;
  for (std::size_t r = 0; r < runs_.size(); ++r) {
    // A formula may be finite where a value that it leaves aside is not.
    if (!counts_as_ok(r) || !std::isfinite(outcomes_[r].value(output))) continue;
    runs.push_back(runs_[r]);
    found.values.push_back(outcomes_[r].value(output));
    found.remoteness.push_back(remoteness(r));
    found.is_aimed.push_back(runs_[r].is_aimed);
  }
  found.sites = encoding_.sites(designs_of(runs));
  found.polynomials = encoding_.polynomials(runs);
  return found;
}

optimize::Observations Campaign::failure_observations() const {
  optimize::Observations all{encoding_.sites(designs_of(runs_)), encoding_.polynomials(runs_)};
  for (std::size_t r = 0; r < runs(); ++r) all.values.push_back(counts_as_ok(r) ? 0 : 1);
  for (const PlannedRun& run : runs_) all.is_aimed.push_back(run.is_aimed);
  return all;
}

std::vector<optimize::Design> designs_of(std::span<const PlannedRun> runs) {
  std::vector<optimize::Design> designs;
  designs.reserve(runs.size());
  for (const PlannedRun& run : runs) designs.push_back(run.design);
  return designs;
}

}  // namespace ballast::analysis
