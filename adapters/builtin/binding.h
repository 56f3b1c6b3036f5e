#pragma once

#include <optional>
#include <span>
#include <vector>

#include "ballast/evaluate/model.h"
#include "ballast/models/system.h"
#include "ballast/study/study.h"

namespace ballast::adapters {

/// A system with a time limit has this output, which is 0 if the limit stopped its search.
constexpr std::string_view kProofOutput = "optimal";

/// How a study uses a built-in system: the variable behind each input, the files, the outputs.
struct Binding {
  struct Link {
    std::size_t variable = 0;
    std::size_t input = 0;
    std::vector<double> label_values;  ///< for a text variable, the input's value for each
  };
  struct Shown {
    evaluate::Output output;
    bool shown = true;  ///< if not, only expressions use it
  };

  /// A file that an earlier stage of a chain writes.
  struct Received {
    std::string slot;
    std::string name;
    std::size_t first = 0;  ///< as `received_file` gives it
  };

  const models::SystemSpec& system;
  models::Files files;
  std::vector<Link> links;
  std::vector<Shown> outputs;  ///< by the system's outputs
  std::vector<Received> received;

  /// Writes the point over `inputs`, and says what is wrong if a value is out of range.
  std::optional<std::string> set_inputs(const evaluate::Point& point,
                                        std::span<double> inputs) const;
};

/// Reads <model type="builtin">. Fixed values and design ranges are checked here; draws are
/// checked run by run.
Binding bind(const study::Study& study);

/// If the model is a built-in one or has such a stage, gives each variable without a unit that of
/// its input.
void take_units_from_system(study::Study& study);

/// Throws InputError for a variable that is neither an input nor among `used` by an expression.
void refuse_strangers(const study::Study& study, const Binding& binding, std::vector<bool> used);

}  // namespace ballast::adapters
