#pragma once

#include <optional>
#include <set>

#include "ballast/analysis/context.h"
#include "ballast/analysis/formulas.h"
#include "ballast/study/study.h"

namespace ballast::session {

/// Finds where a run that was made for another study lies in this one.
class RunLocator {
 public:
  /// `study` must outlive it.
  RunLocator(const study::Study& study, const evaluate::Model& model);

  /// A run's values, by Variables::all. That of a design choice is its coordinate.
  using Values = std::vector<std::optional<double>>;
  struct Located {
    analysis::EarlierRun run;  ///< without its outcome
    evaluate::Point point;
  };

  /// The variable's entry of Values, from its text in a cache or a table.
  std::optional<double> parse(std::size_t variable, const std::string& written) const;
  /// Whether the variable is one of those that tell a run of this study from another.
  bool is_located_by(std::size_t variable) const { return locating_[variable]; }

  /// A variable without a value has its nominal one. Nothing for a run that lies far outside the
  /// study's ranges.
  std::optional<Located> locate(const Values& values) const;
  bool is_new(const Located& located) const { return !kept_.contains(identity_of(located.point)); }
  /// Call it with each run that is used. The next one gets other values of the inputs that only
  /// formulas use, so that those are a sample of their present distributions.
  void keep(const Located& located);

  const analysis::Formulas& formulas() const { return formulas_; }

 private:
  std::vector<double> identity_of(const evaluate::Point& point) const;
  void draw_free_inputs();

  const study::Study& study_;
  const study::Variables& variables_;
  analysis::Formulas formulas_;
  uq::RandomInputs inputs_;
  std::vector<bool> simulated_;  ///< by Variables::uncertain
  std::vector<bool> locating_;
  std::vector<double> next_draw_;
  std::set<std::vector<double>> kept_;
};

}  // namespace ballast::session
