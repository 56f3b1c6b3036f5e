#pragma once

#include <span>
#include <string>
#include <vector>

#include "ballast/evaluate/job.h"
#include "ballast/evaluate/model.h"
#include "ballast/evaluate/simulator/reader.h"
#include "ballast/text/error.h"

namespace ballast::evaluate {

/// What {{study_dir}} and {{run_dir}} become. The defaults leave them as they are, which is how a
/// job is rendered for its key.
struct Folders {
  std::string study = "{{study_dir}}";
  std::string run = "{{run_dir}}";

  /// Whether the job is only for a key or a preview, and will not be started.
  bool are_for_key() const { return run == Folders().run; }
};

/// An external program, as an adapter describes it: the job for a point, and how to read it.
/// SimulatorModel does the rest.
class Simulator {
 public:
  virtual ~Simulator() = default;

  virtual const std::vector<Output>& outputs() const = 0;
  virtual const std::vector<Reader>& readers() const = 0;

  /// Throws InputError if the point cannot be written down.
  virtual Job job(const Point& point, const Folders& folders) const = 0;

  /// The outputs, from readings that all succeeded.
  virtual Outcome outcome(const Point& point, const std::vector<Reading>& readings) const = 0;

  /// Warns of anything about these points that could spoil the study, before they are run.
  virtual void review(const Batch& /*batch*/, const Warn& /*warn*/) const {}

  /// Called before each script is started, to add what belongs to this machine and not to the key.
  virtual void prepare(Script& /*script*/) {}

  /// Whether an input is written with decimal commas. If none is, runs get LC_NUMERIC=C.
  virtual bool has_decimal_commas() const { return false; }

  /// False for a run that a time limit cut short, which is used but not cached.
  virtual bool is_final(const std::vector<Reading>& /*readings*/) const { return true; }

  /// How many points one start of the program can serve.
  virtual std::size_t largest_bundle() const { return 1; }
  /// The job for several points at once. A point that it fails to serve is then run alone.
  virtual Job bundle(std::span<const Point> points, const Folders& folders) const {
    return job(points[0], folders);
  }
  /// Where a bundle leaves what a lone run would write to `file`.
  virtual std::string bundled_file(std::size_t /*member*/, const std::string& file) const {
    return file;
  }
};

}  // namespace ballast::evaluate
