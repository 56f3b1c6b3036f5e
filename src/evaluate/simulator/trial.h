#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "ballast/evaluate/model.h"

namespace ballast::evaluate {

/// Decides whether a model works at all, from a few runs of its first batch. They are spread over
/// the batch, so that one bad design does not stop the study, and chosen by position alone, so that
/// the verdict does not depend on the number of jobs or on the cache.
class Trial {
 public:
  /// Among runs numbered from 0 to `run_count`. With a `size` of 0 it has passed already.
  Trial(std::size_t run_count, std::size_t size);

  const std::vector<std::size_t>& runs() const { return runs_; }
  bool includes(std::size_t run) const;
  void report(std::size_t run, const Outcome& outcome);

  /// There will be only this many runs after all.
  void limit(std::size_t run_count);

  bool passed() const { return passed_; }
  /// Whether all its runs have failed, and alike.
  bool failed() const { return !passed_ && failures_ == runs_.size(); }

 private:
  std::vector<std::size_t> runs_;
  std::size_t failures_ = 0;
  std::string first_failure_;
  bool passed_ = false;
};

}  // namespace ballast::evaluate
