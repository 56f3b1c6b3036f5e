#pragma once

#include <memory>
#include <optional>
#include <set>

#include "ballast/analysis/context.h"
#include "ballast/optimize/gaussian_process/gaussian_process.h"
#include "ballast/optimize/region.h"
#include "ballast/study/study.h"
#include "ballast/uq/chaos/basis.h"

namespace ballast::analysis {

/// A model run: the position of a design, and a point of the unit cube that stands for the
/// uncertain inputs.
struct PlannedRun {
  optimize::Design design;
  std::vector<double> unit;
  /// In place of `unit`, the inputs' own values.
  std::vector<double> draw;
  /// Whether it is an earlier study's run of a design that this study does not allow.
  bool is_outside = false;
  bool is_aimed = false;  ///< see optimize::Observations
};

/// Translates a study's designs and uncertain inputs into the inputs of a Gaussian process.
class Encoding {
 public:
  /// `study` must outlive it.
  explicit Encoding(const study::Study& study);

  const optimize::Domain& domain() const { return domain_; }
  /// The same, for an output that only these design variables and uncertain inputs reach.
  optimize::Domain domain(const std::vector<bool>& designs, const std::vector<bool>& inputs) const;
  /// Whether each run has a seed of its own.
  bool has_noise() const { return study_.uq && study_.variables.seed; }
  /// None without <uq>.
  const uq::RandomInputs& inputs() const { return inputs_; }

  /// The features of each design. A choice gives a categorical feature and one for each numeric
  /// column of its catalogue, so that similar rows are close.
  optimize::Dense sites(std::span<const optimize::Design> designs) const;
  /// See optimize::Kernel::term_values.
  optimize::Dense polynomials(const uq::Matrix& germs) const;
  optimize::Dense polynomials(std::span<const PlannedRun> runs) const;
  /// One row, with every input at its nominal value.
  optimize::Dense nominal_polynomials() const;
  /// Without <uq>, the values are the nominal ones.
  uq::Sample sample(std::span<const PlannedRun> runs) const;
  evaluate::Batch batch(std::span<const PlannedRun> runs) const;
  /// The same after `earlier` runs of the study, so that a random simulator gets new seeds.
  evaluate::Batch batch(std::span<const PlannedRun> runs, std::size_t earlier) const;
  /// The germ and the degree that an input of the process stands for at its degree 1. A choice has
  /// an input for each of its contrasts.
  uq::Factor factor_of(std::size_t input) const { return factors_[input]; }
  /// "year = dry", for a value of an uncertain choice that none of the runs has.
  std::optional<std::string> find_missed_choice(std::span<const PlannedRun> runs) const;

 private:
  struct Feature {
    std::size_t axis = 0;
    double origin = 0;
    double range = 1;
    std::vector<double> by_choice;  ///< a catalogue's column; empty for the variable itself
  };

  void add_features(std::size_t axis, const optimize::Dimension& dimension);

  const study::Study& study_;
  uq::RandomInputs inputs_;
  optimize::Domain domain_;
  std::vector<Feature> features_;
  std::vector<uq::Factor> factors_;
};

/// The training runs of a surrogate.
class Campaign {
 public:
  /// The arguments must outlive it.
  Campaign(const Encoding& encoding, const optimize::Space& space, std::uint64_t seed);
  /// Keeps the designs of `next_points` within a region, unless it is null.
  void confine_to(std::shared_ptr<const optimize::Region> region) { region_ = std::move(region); }

  /// The next points of one Sobol' sequence over designs and uncertain inputs together.
  std::vector<PlannedRun> next_points(std::size_t count);
  void add(std::span<const PlannedRun> runs, std::span<const evaluate::Outcome> outcomes);
  /// Leaves out the next points, which an earlier study may have had.
  void skip_points(std::size_t count) { points_taken_ += count; }
  /// From now on these runs count as failed, and no others that succeeded.
  void set_aside(std::set<std::size_t> runs);
  /// By run; see optimize::Observations. Later runs have 0.
  void set_remoteness(std::vector<double> remoteness) { remoteness_ = std::move(remoteness); }

  const std::vector<PlannedRun>& planned() const { return runs_; }
  const std::vector<evaluate::Outcome>& outcomes() const { return outcomes_; }
  bool counts_as_ok(std::size_t run) const { return outcomes_[run].ok() && !aside_.contains(run); }
  const std::set<std::size_t>& aside() const { return aside_; }
  double remoteness(std::size_t run) const {
    return run < remoteness_.size() ? remoteness_[run] : 0;
  }
  bool has_run(const optimize::Design& design) const { return designs_.contains(design); }

  std::size_t runs() const { return outcomes_.size(); }
  std::size_t failures() const { return failures_ + aside_.size(); }
  std::size_t designs() const { return designs_.size(); }

  /// Of the designs that have been run, the nearest to this one; itself if the study allows none.
  const optimize::Design& nearest_design(const optimize::Design& design) const;

  /// See Encoding::find_missed_choice.
  std::optional<std::string> find_missed_choice() const {
    return encoding_.find_missed_choice(runs_);
  }
  /// One output of each two runs in a row that differ only in their seeds, and succeeded.
  std::vector<std::pair<double, double>> replicates(std::size_t output) const;

  /// One value of the runs that succeeded; see evaluate::Structure.
  optimize::Observations observations(std::size_t output) const;
  /// Of every run: 1 if it failed, else 0.
  optimize::Observations failure_observations() const;

 private:
  const Encoding& encoding_;
  const optimize::Space& space_;
  std::uint64_t seed_;
  std::size_t points_taken_ = 0;
  std::vector<PlannedRun> runs_;
  std::vector<evaluate::Outcome> outcomes_;
  optimize::DesignSet designs_;
  std::size_t failures_ = 0;
  std::set<std::size_t> aside_;
  std::vector<double> remoteness_;
  std::shared_ptr<const optimize::Region> region_;
};

std::vector<optimize::Design> designs_of(std::span<const PlannedRun> runs);

}  // namespace ballast::analysis
