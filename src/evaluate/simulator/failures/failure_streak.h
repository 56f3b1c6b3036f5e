#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "ballast/evaluate/cache/digest.h"
#include "ballast/evaluate/model.h"

namespace ballast::evaluate {

/// The latest runs, while they all fail alike. A long streak may be an outage, such as that of a
/// licence server, or only a corner of the design space where the model fails.
class FailureStreak {
 public:
  /// The number of failures that makes a streak long.
  explicit FailureStreak(std::size_t limit) : limit_(limit) {}

  struct Failure {
    std::size_t turn = 0;  ///< runs are numbered as they start
    Digest entry;          ///< in the cache
    Point point;
    std::string reason;
  };
  void add(Failure failure);
  /// A run that started before the failures did says nothing about them.
  void add_success(std::size_t turn);

  bool is_long() const { return failures_.size() >= limit_; }
  const std::vector<Failure>& failures() const { return failures_; }

  /// The failures are the model's own. The next streak must be twice as long.
  void excuse();

 private:
  std::size_t limit_;
  std::vector<Failure> failures_;
};

}  // namespace ballast::evaluate
