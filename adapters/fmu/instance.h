#pragma once

// The C functions of an FMU for co-simulation: FMI 2.0, sections 2.1 and 4.2, and FMI 3.0, sections
// 2.2, 2.3 and 4.2.

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "ballast/adapters/fmu/description.h"
#include "ballast/platform/shared_library.h"

namespace ballast::adapters {

/// One instance, in this process. Its functions throw ModelError with the FMU's own last error.
/// What the FMU logs goes to the standard error.
class FmuInstance {
 public:
  /// `fmu` must outlive it. `folder` is absolute, and holds the unpacked FMU.
  FmuInstance(const FmuDescription& fmu, const std::filesystem::path& folder);
  FmuInstance(const FmuInstance&) = delete;
  FmuInstance& operator=(const FmuInstance&) = delete;

  void set(const FmuVariable& variable, std::span<const double> values);
  void set_text(const FmuVariable& variable, const std::string& value);
  double get(const FmuValue& value);

  /// FMI 3 takes its structural parameters between these two.
  void enter_configuration() { call("EnterConfigurationMode"); }
  void exit_configuration() { call("ExitConfigurationMode"); }

  /// Set parameters after the first of these, and inputs after the second.
  void set_up(double start, double stop);
  void enter_initialization();
  void exit_initialization() { call("ExitInitializationMode"); }

  /// The time at which the model has ended the simulation itself, if it has.
  std::optional<double> step(double from, double to);
  void terminate();

 private:
  template <typename Function>
  Function* function(const std::string& name) const;
  template <typename... Arguments>
  void call(const std::string& name, Arguments... arguments);
  template <typename Action>
  void with_c_type(const FmuVariable& variable, const Action& action) const;
  template <typename Value>
  void transfer(const std::string& verb, const FmuVariable& variable, Value* values);
  void require(int status, const std::string& what) const;
  void instantiate(const std::filesystem::path& folder);

  const FmuDescription& fmu_;
  platform::SharedLibrary library_;
  void* instance_ = nullptr;
  double start_ = 0;
  double stop_ = 0;
};

}  // namespace ballast::adapters
