#pragma once

#include "ballast/optimize/genetic/optimizer.h"
#include "ballast/optimize/random.h"

namespace ballast::optimize {

/// The poplar optimisation algorithm for one objective (Lujano-Rojas et al., §3.3.2).
///
/// A tree's genes are the bits of each discrete variable and one number from 0 to 1 for each real
/// one. A generation takes two batches: seeds and cuttings, then mutants. The paper's weights
/// divide by the cost, which needs it positive and finite; here a tree's rank stands in for its
/// cost.
class Poplar final : public Optimizer {
 public:
  /// The first generation is all of `initial`, filled up to `size` from a Latin hypercube.
  Poplar(Space space, std::size_t size, std::vector<Design> initial, const Random& random);

  std::vector<Design> ask() override;
  void tell(std::vector<Trial> trials) override;
  std::size_t generations() const override { return generations_; }
  const std::vector<Trial>& population() const override { return trees_; }

 private:
  using Genes = std::vector<double>;

  Genes encode(const Design& design) const;
  Design decode(const Genes& genes) const;
  Design seed_of(std::size_t n);
  Design cutting_of(std::size_t n);
  Design mutant_of(std::size_t n);

  Space space_;
  std::size_t size_;
  std::size_t seeding_;  ///< How many of the best trees spread by seed.
  std::vector<Design> initial_;
  Random random_;
  std::vector<Trial> trees_;
  std::vector<Genes> ancestors_;          ///< The historical population, the best first...
  std::vector<std::size_t> ancestor_of_;  ///< ...and the order in which the trees meet it.
  std::vector<double> chaos_;
  bool mutating_ = false;
  std::size_t generations_ = 0;
};

}  // namespace ballast::optimize
