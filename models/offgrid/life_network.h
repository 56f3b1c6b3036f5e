#pragma once

#include "ballast/models/offgrid/equipment.h"
#include "ballast/models/offgrid/network.h"

namespace ballast::models::offgrid {

/// The longest life that is simulated or predicted.
constexpr double kLongestLifeYears = 40;

/// Predicts a bank's life from its first year. It has the shape and the training of Lujano-Rojas et
/// al. (2024), table 8, but where theirs takes a design's catalogue numbers, this one takes what
/// the year did to the bank, and so holds for any catalogue.
class LifeNetwork {
 public:
  /// One simulated design: its first year, and its run to the end of the bank's life.
  struct Sample {
    Equipment equipment;
    Plant plant;
    Operation first_year;
    Operation whole_life;
  };

  /// Trains on the first 80% of the samples, stops by the next 10%, and is scored on the rest.
  explicit LifeNetwork(std::span<const Sample> samples);

  /// `first_year` with the bank's life filled in.
  Operation extended(Operation first_year, const CellSheet& cell) const;

  /// Mean relative errors on the samples that were held out.
  double life_error() const { return life_error_; }
  double cost_error() const { return cost_error_; }

 private:
  Network network_;
  double life_error_ = 0;
  double cost_error_ = 0;
};

/// Design `number` of an endless list around `base` that runs from far too small to far too large
/// for a mean load of `load_kw`.
Equipment training_design(Equipment base, double load_kw, unsigned number);

}  // namespace ballast::models::offgrid
