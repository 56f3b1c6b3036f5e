#pragma once

#include <algorithm>
#include <memory>
#include <numeric>
#include <span>
#include <string>

#include "ballast/models/rows.h"
#include "ballast/threads/parallel_for.h"

namespace ballast::models {

/// A system whose points are computed one at a time. `Model` holds a point's inputs, and has:
///
///   Site                      holds the user's files, which its `files()` lists
///   Result
///   static read(InputRow&)    takes the inputs
///   solve(site)               gives a Result
///   report(result, out)       gives the outputs
///   trace(site), remark(site, output), where output(name) is an output's value
///   program(site)             if it solves one
///   amend(site, output)       if Ballast 0.1 had fewer outputs
template <typename Model>
class SolvedSystem : public System {
 public:
  static SystemSpec spec(std::string name, std::string summary) {
    return loadable<SolvedSystem>(described(), std::move(name), std::move(summary));
  }

  SolvedSystem(const Files& files, const Warn& warn) : site_(files, warn) {}

  void run(std::span<const double> inputs, std::span<double> outputs, int threads) const override {
    const std::size_t in_width = described().inputs.size();
    const std::size_t out_width = described().outputs.size();
    parallel_for(inputs.size() / in_width, threads, [&](std::size_t point) {
      const Model model = model_at(inputs.subspan(point * in_width));
      OutputRow out(outputs.subspan(point * out_width));
      model.report(model.solve(site_), out);
    });
  }

  Trace trace(std::span<const double> inputs) const override {
    Trace flows = model_at(inputs).trace(site_);
    if (flows.series.empty()) return flows;
    flows.names.insert(flows.names.begin(), "hour");
    std::vector<double> hours(flows.series.front().size());
    std::iota(hours.begin(), hours.end(), 0);
    flows.series.insert(flows.series.begin(), std::move(hours));
    return flows;
  }

  std::string program(std::span<const double> inputs) const override {
    if constexpr (requires { &Model::program; }) return model_at(inputs).program(site_);
    return {};
  }

  std::string remark(std::span<const double> inputs,
                     std::span<const double> outputs) const override {
    return model_at(inputs).remark(
        site_, [&](std::string_view name) { return outputs[position_of(name)]; });
  }

  void amend(std::span<const double> inputs, std::span<double> outputs) const override {
    if constexpr (requires { &Model::amend; }) {
      model_at(inputs).amend(
          site_, [&](std::string_view name) -> double& { return outputs[position_of(name)]; });
    }
  }

 private:
  static std::size_t position_of(std::string_view output) {
    const std::vector<OutputSpec>& specs = described().outputs;
    return std::ranges::find(specs, output, &OutputSpec::name) - specs.begin();
  }

  static Model model_at(std::span<const double> inputs) {
    InputRow in(inputs);
    return Model::read(in);
  }

  static const SystemSpec& described() {
    static const SystemSpec lists = [] {
      SystemSpec made{.files = Model::Site::files()};
      InputRow in(made.inputs);
      OutputRow out(made.outputs);
      Model::read(in).report({}, out);
      return made;
    }();
    return lists;
  }

  typename Model::Site site_;
};

using OutputByName = std::function<double(std::string_view)>;
using OutputSlotByName = std::function<double&(std::string_view)>;

}  // namespace ballast::models
