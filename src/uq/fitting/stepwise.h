#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ballast/uq/chaos/polynomial_table.h"

namespace ballast::uq {

/// Forward-backward stepwise regression (Coppitters, section 3.2), a step at a time.
///
/// A step enters the candidate that best explains the residual, then drops every term whose 95%
/// confidence interval now contains 0. Among thousands of candidates some fit by luck, so each
/// is penalised by how unlikely it is beforehand: low degrees, and germs that already matter
/// most, come first. No design matrix is stored. A large basis is scanned now and then for a pool
/// of promising candidates, and the steps in between look at the pool alone.
///
/// The table, the basis and the values must outlive the path.
class StepwisePath {
 public:
  /// Fits to every point but those in `held_out`. It starts with the constant term.
  StepwisePath(const PolynomialTable& table, const Basis& candidates,
               std::span<const double> values, std::vector<std::size_t> held_out);

  /// False, with nothing changed, once the fit is exact or no further term can be determined.
  bool step();

  /// Positions in the basis of the terms now in the model, rising.
  std::vector<std::uint32_t> terms() const;

  /// Writes the model's residual at each held-out point to that point's place.
  void held_out_residuals(std::span<double> residuals) const;

 private:
  struct Candidate {
    double norm = 0;  ///< Its squared length.
    bool active = false;
  };

  struct Active {
    std::size_t slot = 0;  ///< Its position in the pool.
    double coefficient = 0;
    std::vector<double> gram;      ///< Its inner product with each candidate of the pool.
    std::vector<double> inverse;   ///< Its row of the inverse Gram matrix of the active terms.
    std::vector<double> held_out;  ///< Its value at the held-out points.
  };

  std::vector<std::uint32_t> promising_terms() const;
  void start_pool(std::vector<std::uint32_t> pool);
  std::vector<double> germ_penalties() const;
  std::size_t best_candidate() const;
  void enter(std::size_t slot);
  void drop(std::size_t position);
  void drop_insignificant();
  void clear_held_out(std::span<double> column) const;
  std::size_t training_points() const { return values_.size() - held_out_.size(); }

  const PolynomialTable* table_;
  const Basis* basis_;
  std::span<const double> values_;
  std::vector<std::size_t> held_out_;

  std::vector<std::uint32_t> pool_;
  std::vector<Candidate> candidates_;
  std::vector<double> overlap_;  ///< Each candidate's inner product with the residual.
  /// Its squared length outside the span of the active terms.
  std::vector<double> orthogonal_norm_;
  std::vector<Active> active_;
  std::vector<std::uint8_t> times_dropped_;  ///< By position in the basis. It ends cycles.

  double total_squares_ = 0;
  double residual_squares_ = 0;
  std::size_t steps_ = 0;
  std::size_t next_scan_ = 0;
};

}  // namespace ballast::uq
