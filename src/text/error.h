#pragma once

#include <functional>
#include <stdexcept>
#include <string>

#include "ballast/platform/error.h"

namespace ballast {

/// A position in a user's file. Line 0 means the file as a whole.
struct Place {
  std::string file;
  int line = 0;
};

/// "file:line: message", leaving out what `place` does not know.
std::string located(const Place& place, const std::string& message);

/// Something that the user wrote is wrong. The message says what, and how to fix it.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message) : std::runtime_error(message) {}
  InputError(const Place& place, const std::string& message)
      : std::runtime_error(located(place, message)) {}
};

/// Receives one warning for the user, as a sentence without the word "warning".
using Warn = std::function<void(const std::string&)>;

}  // namespace ballast
