#include "ballast/optimize/genetic/poplar.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "ballast/optimize/pareto/dominance.h"

namespace ballast::optimize {
namespace {

// Lujano-Rojas et al., Table 10 and (53).
constexpr double kSeedingShare = 0.6;  // δ
constexpr double kHeightFactor = 0.6;  // α
constexpr double kMutationStep = 1.4;  // β
constexpr double kLogisticRate = 4;    // μ

int bits_of(const Dimension& dimension) {
  return static_cast<int>(
      std::bit_width(static_cast<std::uint64_t>(dimension.upper - dimension.lower)));
}

}  // namespace

Poplar::Poplar(Space space, std::size_t size, std::vector<Design> initial, const Random& random)
    : space_(std::move(space)),
      size_(size),
      seeding_(static_cast<std::size_t>(kSeedingShare * size)),
      initial_(std::move(initial)),
      random_(random) {
  for (std::size_t n = 0; n < seeding_; ++n) chaos_.push_back(random_.uniform());
}

Poplar::Genes Poplar::encode(const Design& design) const {
  Genes genes;
  for (std::size_t k = 0; k < space_.size(); ++k) {
    const Dimension& dimension = space_[k];
    const double offset = design[k] - dimension.lower;
    if (!dimension.discrete()) {
      genes.push_back(offset > 0 ? offset / (dimension.upper - dimension.lower) : 0);
      continue;
    }
    for (int bit = 0; bit < bits_of(dimension); ++bit) {
      genes.push_back(static_cast<double>((static_cast<std::uint64_t>(offset) >> bit) & 1U));
    }
  }
  return genes;
}

Design Poplar::decode(const Genes& genes) const {
  Design design;
  auto gene = genes.begin();
  for (const Dimension& dimension : space_) {
    if (!dimension.discrete()) {
      design.push_back(dimension.at(std::clamp(*gene++, 0.0, 1.0)));
      continue;
    }
    double value = dimension.lower;
    for (int bit = 0; bit < bits_of(dimension); ++bit) {
      if (*gene++ > 0.5) value += std::ldexp(1.0, bit);
    }
    design.push_back(dimension.snap(value));
  }
  return design;
}

/// (53) to (55): the wind carries a seed further from a taller tree.
Design Poplar::seed_of(std::size_t n) {
  double inverse_ranks = 0;
  for (std::size_t rank = 1; rank <= size_; ++rank) inverse_ranks += 1.0 / rank;
  const double height = kHeightFactor / (n + 1) / inverse_ranks;
  chaos_[n] *= kLogisticRate * (1 - chaos_[n]);
  Genes genes = encode(trees_[n].design);
  for (double& gene : genes) {
    const double r1 = random_.uniform();
    const double r2 = (1 - random_.uniform()) * (random_.chance(0.5) ? 1 : -1);
    const double r3 = random_.uniform();
    gene += r1 * height * std::tan(std::numbers::pi / r2) *
            (1 + chaos_[n] * std::cos(r3 * std::numbers::pi));
  }
  return decode(genes);
}

/// (56) and (57): a cutting of another tree, drawn towards the best and along an ancestral step.
Design Poplar::cutting_of(std::size_t n) {
  const std::size_t other = random_.index(size_);
  const double weight = 1.0 / (ancestor_of_[other] + 2);
  const Genes best = encode(trees_[0].design);
  const Genes own = encode(trees_[n].design);
  const Genes& from = ancestors_[ancestor_of_[n]];
  const Genes& to = ancestors_[ancestor_of_[other]];
  Genes genes = encode(trees_[other].design);
  for (std::size_t g = 0; g < genes.size(); ++g) {
    genes[g] += (1 - weight) * (best[g] - own[g]) + weight * (to[g] - from[g]);
  }
  return decode(genes);
}

/// (58).
Design Poplar::mutant_of(std::size_t n) {
  Genes genes = encode(trees_[n].design);
  const Genes& ancestor = ancestors_[ancestor_of_[n]];
  for (std::size_t g = 0; g < genes.size(); ++g) {
    genes[g] += kMutationStep * random_.uniform() * (ancestor[g] - genes[g]);
  }
  return decode(genes);
}

std::vector<Design> Poplar::ask() {
  std::vector<Design> batch;
  if (trees_.empty()) {
    batch = latin_hypercube(space_, size_ - std::min(size_, initial_.size()), random_);
    batch.insert(batch.begin(), initial_.begin(), initial_.end());
  } else if (mutating_) {
    for (std::size_t n = seeding_; n < size_; ++n) batch.push_back(mutant_of(n));
  } else {
    ancestors_.clear();
    for (const Trial& tree : trees_) ancestors_.push_back(encode(tree.design));
    ancestor_of_ = all_indices(size_);
    if (random_.chance(0.5)) random_.shuffle(ancestor_of_);
    for (std::size_t n = 0; n < size_; ++n) {
      batch.push_back(n < seeding_ ? seed_of(n) : cutting_of(n));
    }
  }
  return batch;
}

void Poplar::tell(std::vector<Trial> trials) {
  const bool first = trees_.empty();
  if (first) {
    trees_ = std::move(trials);
  } else {
    auto tree = trees_.begin() + (mutating_ ? seeding_ : 0);
    for (Trial& trial : trials) {
      if (!beats(tree->fitness, trial.fitness)) *tree = std::move(trial);
      ++tree;
    }
  }
  std::stable_sort(trees_.begin(), trees_.end(),
                   [](const Trial& a, const Trial& b) { return beats(a.fitness, b.fitness); });
  trees_.resize(size_);
  mutating_ = !first && !mutating_;
  if (!mutating_) ++generations_;
}

}  // namespace ballast::optimize
