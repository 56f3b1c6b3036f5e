#pragma once

#include <span>
#include <vector>

#include "ballast/evaluate/structure.h"
#include "ballast/study/variables.h"

namespace ballast::analysis {

/// A model's structure, worked out: the sources behind each of its values, which are the values
/// that are read from a simulator, and the variables that reach each.
class Formulas {
 public:
  /// With an empty structure, each of the `outputs` is a source that every variable reaches.
  /// `variables` must outlive it.
  Formulas(const study::Variables& variables, evaluate::Structure structure, std::size_t outputs);

  /// The outputs come first.
  std::size_t size() const { return values_.size(); }
  const std::string& name(std::size_t value) const { return values_[value].name; }
  bool is_formula(std::size_t value) const {
    return value < size() && !values_[value].formula.empty();
  }
  /// Ascending. A source's only source is itself.
  const std::vector<std::size_t>& sources_of(std::size_t value) const { return sources_[value]; }
  /// By Variables::design.
  std::vector<bool> designs_reaching(std::size_t value) const;
  /// By Variables::uncertain. An input also counts if it is correlated with one that does.
  std::vector<bool> inputs_reaching(std::size_t value) const;
  /// The same for the simulator: for any source.
  std::vector<bool> simulated_inputs() const;
  /// By Variables::all, those that reach the simulator.
  std::vector<bool> simulated_variables() const;

  /// Works out one value from its sources. Each thread needs its own.
  class Evaluator {
   public:
    Evaluator(const Formulas& formulas, std::size_t value);

    /// As Variables::point.
    void move_to(std::span<const double> coordinates, std::span<const double> draw);
    void move_to(std::span<const double> point);
    /// `sources` follows `sources_of`.
    double operator()(std::span<const double> sources);

   private:
    study::Variables variables_;
    std::vector<std::size_t> sources_;  ///< positions in `numbers_`, as are the next two
    std::vector<study::Derived> steps_;
    std::size_t result_;
    std::vector<double> numbers_;  ///< the variables, then the values
  };

 private:
  /// The values that this one needs, each after its own, and itself last.
  std::vector<std::size_t> needed_by(std::size_t value, bool through_sources) const;
  /// By Variables::all.
  std::vector<bool> variables_reaching(std::size_t value) const;
  /// By Variables::uncertain: those that `used` marks, and those that are correlated with them.
  std::vector<bool> inputs_among(const std::vector<bool>& used) const;

  const study::Variables& variables_;
  std::vector<evaluate::Structure::Value> values_;
  std::vector<std::vector<std::size_t>> sources_;
};

}  // namespace ballast::analysis
