#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "ballast/models/lanes/kernels.h"
#include "ballast/models/system.h"
#include "ballast/models/year.h"
#include "ballast/threads/parallel_for.h"

namespace ballast::models {

/// A system that is simulated hour by hour, a point to a vector lane. `Model` holds a point's
/// inputs, and has:
///
///   kNeeds                        the series that it uses
///   Totals                        what its `simulate` in lanes/kernels.h adds up
///   static read(InputRow&)        takes the inputs
///   climate                       among them, a ClimateInputs
///   plant(year)                   the numbers that the hourly loop needs
///   report(totals, year, out)     gives the outputs
template <typename Model>
class HourlySystem : public System {
 public:
  static SystemSpec spec(std::string name, std::string summary) {
    return loadable<HourlySystem>(described(), std::move(name), std::move(summary));
  }

  HourlySystem(const Files& files, const Warn& warn) : surroundings_(Model::kNeeds, files, warn) {}

  void run(std::span<const double> inputs, std::span<double> outputs, int threads) const override {
    const std::size_t in_width = described().inputs.size();
    const std::size_t out_width = described().outputs.size();
    const std::size_t points = inputs.size() / in_width;
    parallel_for((points + kMostLanes - 1) / kMostLanes, threads, [&](std::size_t piece) {
      const std::size_t first = piece * kMostLanes;
      run_piece(inputs.subspan(first * in_width, std::min(kMostLanes, points - first) * in_width),
                outputs.subspan(first * out_width), nullptr);
    });
  }

  Trace trace(std::span<const double> inputs) const override {
    Trace flows;
    std::vector<double> outputs(described().outputs.size());
    run_piece(inputs, outputs, &flows);
    return flows;
  }

 private:
  static const SystemSpec& described() {
    static const SystemSpec lists = [] {
      SystemSpec made{.files = files_for(Model::kNeeds)};
      InputRow in(made.inputs);
      OutputRow out(made.outputs);
      Model::read(in).report({}, Year{}, out);
      return made;
    }();
    return lists;
  }

  void run_piece(std::span<const double> inputs, std::span<double> outputs, Trace* flows) const {
    std::vector<Model> points;
    InputRow in(inputs);
    OutputRow out(outputs);
    while (points.size() * described().inputs.size() < inputs.size())
      points.push_back(Model::read(in));
    for (std::size_t first = 0; first < points.size();) {
      const Exposure exposure = points[first].climate.exposure;
      const std::shared_ptr<const Year> year = surroundings_.year(exposure);
      std::vector<decltype(points[0].plant(*year))> plants;
      for (std::size_t i = first; i < points.size() && points[i].climate.exposure == exposure; ++i)
        plants.push_back(points[i].plant(*year));
      std::vector<typename Model::Totals> totals(plants.size());
      simulate(*year, plants, totals, flows);
      for (const auto& sums : totals) points[first++].report(sums, *year, out);
    }
  }

  Surroundings surroundings_;
};

}  // namespace ballast::models
