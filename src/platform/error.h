#pragma once

#include <stdexcept>
#include <string>

namespace ballast {

/// A fault of the machine, such as a full disk or a read-only folder. Never a fault of the model.
class SystemError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

namespace platform {

/// What an errno means, as the end of a message.
std::string error_text(int error);

}  // namespace platform
}  // namespace ballast
