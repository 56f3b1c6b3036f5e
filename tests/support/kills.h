#pragma once

#include "support/toy_study.h"

namespace ballast::test {

class KilledStudy : public ToyStudy {
 protected:
  /// Kills a robust optimisation at so many random moments, then lets it end. Expects the files of
  /// an unbroken one, and no run repeated but those in flight.
  void survive(int kills, int generations) const;
};

}  // namespace ballast::test
