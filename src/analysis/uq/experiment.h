#pragma once

#include <string>
#include <vector>

#include "ballast/analysis/context.h"
#include "ballast/study/study.h"

namespace ballast::analysis {

/// The model's outputs at one design, for the first points of a sample.
struct DesignRuns {
  std::vector<double> design;               ///< coordinates along Variables::design
  std::vector<std::vector<double>> values;  ///< by output, then by run; NaN where the run failed
  std::size_t runs = 0;
  std::size_t failed = 0;
  std::string first_failure;

  void add(const evaluate::Outcome& outcome, std::size_t outputs);
};

/// One sample of the uncertain inputs, at which every design is run. Noise between designs then
/// cancels, and a sample that grows keeps its earlier runs. Each run of a random simulator has its
/// own seed, which is the same for every design.
class Experiment {
 public:
  /// `inputs` must outlive it.
  Experiment(const study::Study& study, const uq::RandomInputs& inputs, Context& context);

  /// Call it before the sample has a point. These germs get a sample of their own with this seed,
  /// which no other germ changes. Runs then hold every value of the model's structure.
  void sample_apart(std::vector<std::size_t> germs, std::uint64_t seed);

  /// Grows the sample to at least `points`.
  void grow(std::size_t points);

  /// A row for each point so far.
  const uq::Matrix& germs() const { return sample_.germs; }
  const uq::Sample& sample() const { return sample_; }
  /// The model's point for one run of the sample.
  evaluate::Point point(std::span<const double> design, std::size_t run) const;

  /// Brings designs that have equally many runs up to `runs` each, in one batch.
  void run(const std::vector<DesignRuns*>& designs, std::size_t runs);

 private:
  uq::Matrix unit_points(std::size_t count, std::size_t first) const;

  const study::Study& study_;
  const uq::RandomInputs& inputs_;
  Context& context_;
  uq::Sample sample_;  ///< a row for each run
  std::vector<std::size_t> apart_;
  std::uint64_t seed_apart_ = 0;
};

/// The positions of the germs of those inputs that are marked.
std::vector<std::size_t> germs_of_inputs(const uq::RandomInputs& inputs,
                                         const std::vector<bool>& marked);

}  // namespace ballast::analysis
