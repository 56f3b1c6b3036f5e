#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <span>

#include "ballast/optimize/fitness.h"

namespace ballast::optimize {

/// Pushes each end of a front to the best for its objective. A genetic search spreads its designs
/// along the front, and seldom gets several variables onto their bounds at once.
///
/// From the best trial for an objective it tries the corners of the space, then each variable at
/// its bounds, then ever smaller steps to either side: a compass search (Kolda, Lewis and Torczon
/// 2003). It begins again if a better trial turns up elsewhere.
class EndSearch {
 public:
  /// The trial of a design, if it has been told.
  using Lookup = std::function<const Trial*(const Design&)>;

  explicit EndSearch(Space space) : space_(std::move(space)) {}

  /// About `most` new designs. `trials` only ever grows, and holds the last proposals by now.
  std::vector<Design> propose(std::span<const Trial> trials, const Lookup& lookup,
                              std::size_t most);

  /// Whether the last call found nothing left to try.
  bool is_settled() const { return is_settled_; }

 private:
  /// The search along one variable.
  struct Axis {
    bool tries_bounds = true;
    double step = 0;           ///< a share of the range; 0 once it is done
    std::vector<Design> poll;  ///< what was last proposed
    double centre_value = 0;   ///< the objective at the centre of that poll
  };
  struct End {
    std::optional<std::size_t> leader;
    std::vector<Axis> axes;
    std::deque<Design> jumps;  ///< designs that move several variables, and go first
    std::size_t next_axis = 0;
    Design settled_at;  ///< the best design when its steps were last started
  };

  void follow_leader(std::size_t objective, std::span<const Trial> trials);
  void judge_polls(std::size_t objective, std::span<const Trial> trials, const Lookup& lookup);
  std::vector<Design> poll_of(const Design& centre, std::size_t variable, const Axis& axis) const;
  /// The next jump or poll, or nothing if the end waits or is done.
  std::vector<Design> next_designs(std::size_t objective, std::span<const Trial> trials,
                                   const Lookup& lookup, std::size_t room);
  void shrink(std::size_t variable, Axis& axis) const;

  Space space_;
  std::vector<End> ends_;  ///< by objective
  std::size_t seen_ = 0;
  std::size_t next_end_ = 0;
  bool is_settled_ = false;
};

}  // namespace ballast::optimize
