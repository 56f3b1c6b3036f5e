#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "ballast/evaluate/cache/digest.h"
#include "ballast/evaluate/series.h"
#include "ballast/evaluate/structure.h"

namespace ballast::evaluate {

/// A value for every variable of the study, in the study's order.
using Point = std::vector<double>;

struct Batch {
  std::vector<Point> points;
  /// How many points in a row belong together, as the samples of one design do. Fast models are
  /// cached a group at a time, so ask for the same groups when a study is extended.
  std::size_t group = 1;
  /// How many of the first points get their series, which take much memory.
  std::size_t with_series = 0;
};

struct Output {
  std::string name;
  std::string unit;
};

/// A file or folder that a stage of a chain has written for later ones.
struct PassedFile {
  Digest digest;
  std::uintmax_t bytes = 0;
};

struct Outcome {
  enum class Status { not_run, ok, failed };
  Status status = Status::not_run;
  std::vector<double> values;  ///< one finite value for each output, if the run is ok
  std::string failure;         ///< one line on why it failed
  /// One for each <series>, if the run is ok and the batch asks for them.
  std::vector<std::shared_ptr<const Series>> series;
  std::vector<PassedFile> passed;
  /// What formulas use and the outputs leave out; see Structure.
  std::vector<double> unshown;

  bool ok() const { return status == Status::ok; }
  /// By position in Structure::values.
  double value(std::size_t position) const {
    return position < values.size() ? values[position] : unshown[position - values.size()];
  }
};

/// Points that are chosen while earlier ones are being run. All calls come from one thread.
struct Feed {
  /// The points that are ready now, if any. It must not wait.
  std::function<std::vector<Point>()> more;
  /// Gets the outcome of each point, in the order of the points.
  std::function<void(Outcome)> take;
  /// Called once every outcome has been taken. Waits until there are more points, or returns false
  /// if there will be none.
  std::function<bool()> wait;
};

/// A function from a batch of points to a batch of outcomes. Callers cannot tell whether it is a
/// subprocess, a cache or a native loop. The larger the batch, the better the cores are used.
class Model {
 public:
  virtual ~Model() = default;
  virtual const std::vector<Output>& outputs() const = 0;
  /// One outcome for each point, in order. Points that an interruption cut off are `not_run`.
  virtual std::vector<Outcome> run(const Batch& batch) = 0;
  /// Runs all that `feed` gives. A model with slots starts a point as soon as one is free.
  virtual void stream(const Feed& feed);
  virtual Structure structure() const { return {}; }
};

}  // namespace ballast::evaluate
