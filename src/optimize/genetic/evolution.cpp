#include "ballast/optimize/genetic/evolution.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "ballast/optimize/genetic/variation.h"
#include "ballast/optimize/pareto/crowding.h"

namespace ballast::optimize {
namespace {

/// How often to try for each new design before looking for it in another way.
constexpr std::size_t kAttemptsPerDesign = 20;
/// The share of matings that are a differential step instead.
constexpr double kShiftRate = 0.3;
constexpr int kNeighbourTournament = 5;

}  // namespace

Evolution::Evolution(Space space, const Breeding& breeding, std::size_t size,
                     std::vector<Design> initial, const Random& random)
    : space_(std::move(space)),
      breeding_(breeding),
      size_(size),
      initial_(std::move(initial)),
      random_(random) {
  breeding_.mutation_rate = std::min(0.5, std::max(breeding.mutation_rate, 1.0 / space_.size()));
}

std::vector<Design> Evolution::ask() {
  std::vector<Design> batch;
  if (generations_ == 0) {
    for (const Design& design : initial_) offer(design, batch);
    const std::size_t missing = size_ - std::min(size_, batch.size());
    for (const Design& design : latin_hypercube(space_, missing, random_)) offer(design, batch);
  } else {
    for (Design& design : std::exchange(suggested_, {})) offer(std::move(design), batch);
    breed(batch);
  }
  fill_with_untried(batch);
  return batch;
}

void Evolution::tell(std::vector<Trial> trials) {
  std::vector<Trial> pool = std::move(population_);
  std::move(trials.begin(), trials.end(), std::back_inserter(pool));
  population_.clear();
  for (const std::size_t i : select_survivors(pool)) population_.push_back(std::move(pool[i]));
  ++generations_;
}

void Evolution::offer(Design design, std::vector<Design>& batch) {
  if (asked_.insert(design).second) batch.push_back(std::move(design));
}

void Evolution::breed(std::vector<Design>& batch) {
  // Failed designs give no direction: leave the batch to be filled at random.
  if (population_.front().fitness.failed()) return;
  for (std::size_t i = 0; i < kAttemptsPerDesign * size_ && batch.size() < size_; ++i) {
    Design a = select_parent();
    if (random_.chance(kShiftRate)) {
      const Design& from = select_neighbour(a);
      const Design& to = select_neighbour(a);
      shift(space_, from, to, random_.uniform(), a);
      offer(std::move(a), batch);
      continue;
    }
    Design b = select_parent();
    if (random_.chance(breeding_.crossover_rate)) {
      cross(space_, breeding_.crossover_index, a, b, random_);
    }
    for (Design* child : {&a, &b}) {
      mutate(space_, breeding_.mutation_index, breeding_.mutation_rate, *child, random_);
      if (batch.size() < size_) offer(std::move(*child), batch);
    }
  }
}

void Evolution::fill_with_untried(std::vector<Design>& batch) {
  const double designs = count_designs(space_);
  const auto wanted = [&] { return batch.size() < size_ && asked_.size() < designs; };
  for (std::size_t i = 0; i < kAttemptsPerDesign * size_ && wanted(); ++i) {
    offer(random_design(space_, random_), batch);
  }
  // Chance keeps hitting tried designs only when few are left, and then they can be listed.
  if (designs > 2.0 * asked_.size()) return;
  for (std::size_t i = 0; i < designs && wanted(); ++i) offer(nth_design(space_, i), batch);
}

const Design& Evolution::select_parent() {
  // The better of two different places among N + 1: a binary tournament whose odds are exactly
  // the linear ranking of Lujano-Rojas et al., (51).
  const std::size_t count = population_.size();
  const std::size_t first = random_.index(count + 1);
  const std::size_t second = (first + 1 + random_.index(count)) % (count + 1);
  // NSGA-III has no order among feasible designs.
  const bool unranked = breeding_.niching && population_.back().fitness.feasible();
  return population_[unranked ? random_.index(count) : std::min(first, second)].design;
}

const Design& Evolution::select_neighbour(const Design& design) {
  const Design* nearest = &select_parent();
  double least = squared_distance(space_, design, *nearest);
  for (int k = 1; k < kNeighbourTournament; ++k) {
    const Design& other = select_parent();
    if (const double distance = squared_distance(space_, design, other); distance < least) {
      least = distance;
      nearest = &other;
    }
  }
  return *nearest;
}

Indices Evolution::select_survivors(std::span<const Trial> pool) {
  Indices survivors;
  for (Indices& front : sort_into_fronts(pool)) {
    const std::size_t places = std::min(front.size(), size_ - survivors.size());
    if (places == 0) break;
    const Fitness& fitness = pool[front[0]].fitness;
    Indices chosen;
    if (!fitness.feasible()) {
      random_.shuffle(front);
      chosen = all_indices(places);
    } else if (!breeding_.niching) {
      chosen = least_crowded(objectives_of(pool, front), places);
    } else {
      if (!niching_) niching_.emplace(fitness.objectives.size(), size_);
      chosen = niching_->select(objectives_of(pool, survivors), objectives_of(pool, front), places,
                                random_);
    }
    for (const std::size_t i : chosen) survivors.push_back(front[i]);
  }
  return survivors;
}

}  // namespace ballast::optimize
