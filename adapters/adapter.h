#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ballast/evaluate/model.h"
#include "ballast/evaluate/simulator/simulator_model.h"
#include "ballast/models/system.h"
#include "ballast/study/study.h"

namespace ballast::adapters {

/// The text that replaced a placeholder.
struct Substitution {
  Place place;
  std::string placeholder;
  std::string text;
};

/// Where an output came from.
struct Origin {
  Place place;
  std::string text;
};

/// What one edit of an input file does.
struct Difference {
  struct Value {
    Place place;
    std::string lead;  ///< the text before it on its line
    std::string before;
    std::string after;
    std::string trail;
  };
  Place place;  ///< of the edit
  std::string edit;
  std::string operand;  ///< what it sets, or scales or shifts by
  std::size_t count = 0;
  std::vector<Value> values;  ///< the first few and the last
};

/// The inputs that a run would get, for `ballast check`.
struct Preview {
  std::vector<std::string> commands;
  std::vector<Substitution> substitutions;
  std::vector<Difference> differences;
};

/// The results of a run, and its duration.
struct Inspection {
  evaluate::Outcome outcome;
  std::vector<Origin> origins;  ///< by output; empty if there is nothing to show
  double seconds = 0;           ///< per run, in a study
  std::size_t cache_bytes = 0;
  std::size_t folder_bytes = 0;
  /// These three apply only to an external simulator.
  std::optional<evaluate::RunFiles> files;
  std::optional<evaluate::Outcome> cached;  ///< what a study would take from the cache
  std::optional<evaluate::SimulatorModel::CachedPoint> sample;  ///< the same for another point
  std::vector<Origin> series_origins;                           ///< by series
};

/// A model's own warnings, each with the number of runs that gave it.
using Remarks = std::map<std::string, std::size_t>;

/// Points with their outcomes.
struct Runs {
  std::vector<evaluate::Point> points;
  std::vector<evaluate::Outcome> outcomes;
};

/// A study's <model>: a Model, with the details that the commands show.
class Adapter : public evaluate::Model {
 public:
  virtual Preview preview(const evaluate::Point& /*point*/) const { return {}; }
  virtual Inspection inspect(const evaluate::Point& point) = 0;
  /// Identifies the simulator with its files.
  virtual std::string digest() = 0;

  /// Whether a run costs less than recording it.
  virtual bool is_fast() const { return false; }
  /// The runs of a model that cannot make new ones.
  virtual const Runs* finished_runs() const { return nullptr; }
  /// The hourly flows of one run, if the model has any.
  virtual models::Trace trace(const evaluate::Point& /*point*/) const { return {}; }
  /// Warnings for the user, once all runs are made.
  virtual Remarks remarks() const { return {}; }
  /// Runs the point again. A simulator's run is neither taken from the cache nor stored there.
  virtual evaluate::Outcome repeat(const evaluate::Point& point) {
    return run({.points = {point}}).front();
  }
  /// What the outcomes hold in `series`.
  virtual std::vector<evaluate::SeriesOutput> series() const { return {}; }
  /// How the points so far have shared a simulator's runs.
  virtual std::optional<evaluate::SimulatorModel::Sharing> sharing() const { return std::nullopt; }
  /// Tests the model's own file, apart from any point. Returns the verdict, if there is one.
  virtual std::string audit(const Warn& /*warn*/) const { return ""; }

  /// For a chain: marks the variables that reach the model or its outputs, and gives the simulator
  /// behind it, if there is one.
  virtual void mark_used(std::vector<bool>& /*used*/) const {}
  virtual evaluate::SimulatorModel* simulator_model() { return nullptr; }
  /// Marks the variables that reach the model itself, and not only the formulas of its outputs.
  virtual void mark_inputs(std::vector<bool>& used) const { mark_used(used); }

  /// The point's outcome, if it takes no run of a simulator that the cache lacks.
  virtual std::optional<evaluate::Outcome> cached(const evaluate::Point& /*point*/) {
    return std::nullopt;
  }
};

/// The arguments for making an adapter. The study must outlive the adapter.
struct Setup {
  const study::Study& study;
  evaluate::Facilities facilities;
  std::filesystem::path own_program;  ///< runs a built-in model as a process
};

/// Reads and checks the study's <model>. It makes no run, and does not touch the cache.
std::unique_ptr<Adapter> make_adapter(const Setup& setup);

}  // namespace ballast::adapters
