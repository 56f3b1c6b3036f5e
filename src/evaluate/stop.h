#pragma once

#include <exception>
#include <stdexcept>

namespace ballast::evaluate {

/// Thrown in place of a batch's outcomes when a study must end early. An analysis catches it and
/// returns what it had before that batch.
class Stopped : public std::exception {
 public:
  enum class Reason { interrupted, budget };
  explicit Stopped(Reason why) : reason(why) {}
  const char* what() const noexcept override {
    return reason == Reason::budget ? "the budget of runs is spent" : "interrupted";
  }
  Reason reason;
};

/// The model cannot give the study what it needs: its first runs all fail, or too many do.
class ModelError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// From now on SIGINT, SIGTERM and SIGHUP ask for a stop instead of ending the process.
void catch_interrupts();

/// Whether a stop has been asked for. Long computations should check it regularly.
bool interrupted();

}  // namespace ballast::evaluate
