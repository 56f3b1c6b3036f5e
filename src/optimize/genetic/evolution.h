#pragma once

#include <optional>

#include "ballast/optimize/genetic/niching.h"
#include "ballast/optimize/genetic/optimizer.h"
#include "ballast/optimize/random.h"

namespace ballast::optimize {

/// What sets one elitist genetic algorithm apart from another.
struct Breeding {
  double crossover_rate = 0.9;
  double crossover_index = 15;
  /// For each variable; never less than one variable of a design on average, nor more than half.
  double mutation_rate = 0;
  double mutation_index = 20;
  /// Whether reference directions, not crowding, decide within a front.
  bool niching = false;
};

/// Deb et al. (2002); Coppitters' thesis, §2.2.3.
inline constexpr Breeding kNsga2{};
/// Deb and Jain (2014).
inline constexpr Breeding kNsga3{.crossover_rate = 1, .crossover_index = 30, .niching = true};
/// The rates of Lujano-Rojas et al., Table 9. Wide steps suit a search for one optimum.
inline constexpr Breeding kSingleObjectiveGa{
    .crossover_rate = 0.8, .crossover_index = 3, .mutation_rate = 0.1, .mutation_index = 10};

/// An elitist genetic algorithm: parents and offspring compete for the next population.
/// It never asks for a design twice, so it ends on a finite space by having tried all of it.
class Evolution final : public Optimizer {
 public:
  /// The first generation is all of `initial`, filled up to `size` from a Latin hypercube.
  Evolution(Space space, const Breeding& breeding, std::size_t size, std::vector<Design> initial,
            const Random& random);

  std::vector<Design> ask() override;
  void tell(std::vector<Trial> trials) override;
  void suggest(const std::vector<Design>& designs) override { suggested_ = designs; }
  std::size_t generations() const override { return generations_; }
  const std::vector<Trial>& population() const override { return population_; }

 private:
  void offer(Design design, std::vector<Design>& batch);
  void breed(std::vector<Design>& batch);
  void fill_with_untried(std::vector<Design>& batch);
  const Design& select_parent();
  const Design& select_neighbour(const Design& design);
  Indices select_survivors(std::span<const Trial> pool);

  Space space_;
  Breeding breeding_;
  std::size_t size_;
  std::vector<Design> initial_;
  std::vector<Design> suggested_;
  Random random_;
  std::optional<Niching> niching_;
  DesignSet asked_;
  std::vector<Trial> population_;
  std::size_t generations_ = 0;
};

}  // namespace ballast::optimize
