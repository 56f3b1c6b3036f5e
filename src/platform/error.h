#pragma once

#include <stdexcept>

namespace ballast {

/// A fault of the machine, such as a full disk or a read-only folder. Never a fault of the model.
class SystemError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace ballast
