#pragma once

namespace ballast::uq {

/// A closed interval. A quantity that is known exactly has equal ends.
struct Range {
  double lower = 0;
  double upper = 0;

  double middle() const { return lower + (upper - lower) / 2; }
  bool operator==(const Range&) const = default;
};

}  // namespace ballast::uq
