#include "ballast/text/error.h"

namespace ballast {

std::string located(const Place& place, const std::string& message) {
  if (place.file.empty()) return message;
  const std::string line = place.line > 0 ? ":" + std::to_string(place.line) : "";
  return place.file + line + ": " + message;
}

}  // namespace ballast
