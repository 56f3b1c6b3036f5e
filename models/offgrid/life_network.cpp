#include "ballast/models/offgrid/life_network.h"

#include <algorithm>
#include <cmath>
#include <random>

#include "ballast/models/weather/clock/calendar.h"

namespace ballast::models::offgrid {
namespace {

constexpr std::size_t kHiddenUnits = 15;
constexpr int kTrainingIterations = 100;

std::vector<double> life_features(const Operation& year, const CellSheet& cell) {
  // Keeps the logarithm for an unused bank within the range of the others.
  constexpr double kLeastWear = 1e-3;
  return {std::log(kLeastWear + year.weighted_cycles_per_year / cell.cycles),
          std::log(kLeastWear + year.corrosion_per_year),
          std::log((1 + year.weighted_cycles_per_year) / (1 + year.cycles)),
          std::log(1 + year.cycles), year.mean_soc};
}

Network trained_network(std::span<const LifeNetwork::Sample> samples) {
  std::vector<Example> examples;
  for (const LifeNetwork::Sample& sample : samples.first(samples.size() * 9 / 10)) {
    examples.push_back({life_features(sample.first_year, sample.plant.cell),
                        std::log(sample.whole_life.battery_life_years)});
  }
  const std::size_t training = samples.size() * 8 / 10;
  return {std::span(examples).first(training), std::span(examples).subspan(training), kHiddenUnits,
          kTrainingIterations};
}

}  // namespace

LifeNetwork::LifeNetwork(std::span<const Sample> samples) : network_(trained_network(samples)) {
  const std::span<const Sample> held_out = samples.subspan(samples.size() * 9 / 10);
  for (const Sample& sample : held_out) {
    const Operation predicted = extended(sample.first_year, sample.plant.cell);
    const auto cost = [&](const Operation& operation) {
      return costs_of(sample.equipment, sample.plant, operation).net_present;
    };
    life_error_ +=
        std::abs(predicted.battery_life_years / sample.whole_life.battery_life_years - 1);
    cost_error_ += std::abs(cost(predicted) / cost(sample.whole_life) - 1);
  }
  life_error_ /= held_out.size();
  cost_error_ /= held_out.size();
}

Operation LifeNetwork::extended(Operation first_year, const CellSheet& cell) const {
  if (first_year.battery_life_years == 0) {
    first_year.battery_life_years =
        std::clamp(std::exp(network_(life_features(first_year, cell))), 1.0, kLongestLifeYears);
  }
  return first_year;
}

Equipment training_design(Equipment base, double load_kw, unsigned number) {
  std::mt19937_64 random(number);
  const auto between = [&](double low, double high) {
    return low * std::pow(high / low, std::ldexp(random(), -64));
  };
  // Prices keep their proportion to sizes.
  const auto resize = [](double& size, double& capex, double& replacement, double wanted) {
    replacement = capex *= wanted / size;
    size = wanted;
  };
  const double load_watts = 1000 * load_kw;
  base.panels = 1;
  base.turbines = static_cast<int>(random() % 2);
  resize(base.panel_watts, base.panel.price.capex, base.panel.price.replacement,
         load_watts * between(3, 60));
  resize(base.turbine_watts, base.turbine.price.capex, base.turbine.price.replacement,
         load_watts * between(2, 40));
  resize(base.cell.capacity_ah, base.cell_price, base.cell_price,
         load_watts * between(8, 500) / base.bus_volts);
  base.cell.cycles = between(300, 2500);
  base.cell.float_life_years = between(5, 20);
  base.cell.min_soc = between(0.2, 0.5);
  if (random() % 4 == 0) {
    base.generator.max_kw = load_kw * between(2, 20);
    base.generator.min_kw = base.generator.max_kw / 2;
    base.generator.stop_soc = random() % 2 == 0 ? 0 : between(0.6, 0.95);
  }
  return base;
}

}  // namespace ballast::models::offgrid
