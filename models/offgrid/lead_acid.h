// A lead-acid cell that ages by Schiffer's weighted Ah throughput. Equation numbers are those of
// Lujano-Rojas et al. (2024). Currents are in C10 an hour, and powers in W for each Ah of C10.

#pragma once

#include <compare>

namespace ballast::models::offgrid {

struct CellSheet {
  double capacity_ah = 0;  ///< C10
  double cycles = 1;       ///< full equivalent cycles under standard conditions
  double float_life_years = 1;
  double min_soc = 0;
  double max_rate = 0.2;
};

/// The charge controller holds a cell at `absorption_volts` until it is full, then at
/// `float_volts` until it has been discharged.
struct ChargeControl {
  double absorption_volts = 2.4;
  double float_volts = 2.23;
  double full_soc = 0.99;

  auto operator<=>(const ChargeControl&) const = default;
};

/// How much faster each process runs at one temperature than at its reference.
struct Warmth {
  explicit Warmth(double celsius);

  double gassing;
  double corrosion;
  double slow_corrosion;
  double diffusion;
};

/// A new cell. Each call of `charge` or `discharge` is an hour.
class LeadAcidCell {
 public:
  static constexpr double kNominalVolts = 2;
  static constexpr double kEndOfLife = 0.8;

  LeadAcidCell(const CellSheet& sheet, const ChargeControl& control, double soc = 1);

  /// Returns the power that the cell and its controller accept.
  double charge(double offered, const Warmth& warmth);
  /// The most that it can give for the next hour.
  double available() const;
  /// `power` is positive, and at most `available()`.
  void discharge(double power, const Warmth& warmth);
  /// Turns the wear since the last call into lost capacity and resistance. Once a day is enough.
  void age();

  double soc() const { return soc_; }
  double volts() const { return volts_; }
  double current() const { return current_; }
  /// As a share of C10.
  double capacity() const { return 1 - corrosion_loss_ - degradation_loss_; }
  /// The corrosion layer, as a share of that at the end of the float life.
  double corroded() const { return layer_ / last_layer_; }
  double weighted_cycles() const { return weighted_cycles_; }

 private:
  double open_circuit_volts() const;
  double discharge_resistance() const;
  void finish_hour(double overvoltage, double mixing, const Warmth& warmth);

  CellSheet sheet_;
  ChargeControl control_;
  double last_layer_;
  double mixing_by_gas_;
  double float_gassing_;
  double absorption_gassing_;

  double soc_;
  double volts_ = 0;
  double current_ = 0;
  bool floating_;
  bool is_charging_ = false;  ///< since it was last discharged

  // Since it was last full.
  double partial_hours_ = 0;
  double lowest_soc_;
  double slow_current_factor_ = 1;
  double bad_charges_ = 0;
  double bad_charge_factor_ = 1;

  double stratification_ = 0;
  double weighted_cycles_ = 0;

  double layer_ = 0;
  double new_layer_ = 0;
  double new_slow_layer_ = 0;
  double float_layer_ = 0;  ///< in hours of float at 25 °C
  double corrosion_loss_ = 0;
  double degradation_loss_ = 0;
  double added_resistance_ = 0;
  double gassing_growth_ = 1;
};

}  // namespace ballast::models::offgrid
