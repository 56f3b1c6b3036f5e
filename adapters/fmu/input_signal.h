#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ballast/adapters/fmu/description.h"

namespace ballast::adapters {

/// A <series-in>: a column of a table that an input of an FMU follows.
class InputSignal {
 public:
  struct Source {
    std::filesystem::path file;
    std::string column;
    std::string over;  ///< the column of time; empty to look for one
  };

  /// Throws InputError, with the line, unless the table gives the variable a value that it takes at
  /// all times from `start` to `stop`. `variable` must outlive it.
  InputSignal(const Source& source, const FmuVariable& variable, double start, double stop);

  const FmuVariable& variable() const { return *variable_; }
  /// A continuous variable is interpolated, and any other is held. At a jump, the value after it.
  double at(double time) const;
  /// The times at which it jumps.
  std::vector<double> jumps() const;

 private:
  const FmuVariable* variable_;
  bool is_held_;
  std::vector<double> times_;  ///< in seconds
  std::vector<double> values_;
};

/// Whether two times differ by round-off only.
bool is_same_time(double a, double b);

}  // namespace ballast::adapters
