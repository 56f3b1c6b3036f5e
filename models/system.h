#pragma once

#include <filesystem>
#include <limits>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/text/error.h"

namespace ballast::models {

struct InputSpec {
  std::string name;
  double default_value = 0;
  std::string unit;
  double min = -std::numeric_limits<double>::infinity();
  double max = std::numeric_limits<double>::infinity();
  std::string description;
  /// If there are any, the value is a position in this list, and users write the word.
  std::vector<std::string> choices;
  bool integer = false;
};

struct OutputSpec {
  std::string name;
  std::string unit;
  std::string description;
};

/// A file that a system can take, such as "weather" or "load".
struct FileSpec {
  std::string name;
  std::string description;
};

/// The user's files, by FileSpec::name.
using Files = std::map<std::string, std::filesystem::path>;

/// The hourly flows of one run, a series for each name.
struct Trace {
  std::vector<std::string> names;
  std::vector<std::vector<double>> series;
};

/// Adds a value to the end of the series of that name.
void append(Trace& trace, std::string_view name, double value);

/// A system with its files read, ready to simulate any number of points.
class System {
 public:
  virtual ~System() = default;

  /// `inputs` holds a row for each point with every input in the order of the spec, all within
  /// their ranges; `outputs` takes a row for each point. A point's result does not depend on the
  /// batch, the threads or the processor. An output that is not finite fails that point.
  virtual void run(std::span<const double> inputs, std::span<double> outputs,
                   int threads) const = 0;

  /// No series if the system has no time steps.
  virtual Trace trace(std::span<const double> inputs) const = 0;

  /// What the user should know about a point that `run` has finished: why it failed, or a caveat on
  /// its outputs. Empty if there is nothing to say.
  virtual std::string remark(std::span<const double> /*inputs*/,
                             std::span<const double> /*outputs*/) const {
    return {};
  }

  /// The point's linear program in CPLEX LP format. Empty if the system solves none.
  virtual std::string program(std::span<const double> /*inputs*/) const { return {}; }

  /// Completes the outputs that Ballast 0.1 gave for a point, without running it again. Inputs and
  /// outputs that were added since come last, so that such a row is the start of today's.
  virtual void amend(std::span<const double> /*inputs*/, std::span<double> /*outputs*/) const {}
};

struct SystemSpec {
  std::string name;
  std::string summary;
  std::vector<InputSpec> inputs;
  std::vector<OutputSpec> outputs;
  std::vector<FileSpec> files;
  /// Throws InputError if a file cannot be used.
  std::unique_ptr<System> (*load)(const Files& files, const Warn& warn) = nullptr;
};

/// `lists` under a name, loading a `Kind`.
template <typename Kind>
SystemSpec loadable(SystemSpec lists, std::string name, std::string summary) {
  lists.name = std::move(name);
  lists.summary = std::move(summary);
  lists.load = [](const Files& files, const Warn& warn) -> std::unique_ptr<System> {
    return std::make_unique<Kind>(files, warn);
  };
  return lists;
}

/// Every built-in system.
const std::vector<SystemSpec>& all_systems();

}  // namespace ballast::models
