#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <span>
#include <unordered_map>

#include "ballast/optimize/genetic/end_search.h"
#include "ballast/optimize/genetic/optimizer.h"
#include "ballast/optimize/pareto/dominance.h"
#include "ballast/optimize/pareto/hypervolume.h"

namespace ballast::optimize {

enum class Method { nsga2, nsga3, ga, poplar };

struct SearchOptions {
  Method method = Method::nsga2;
  std::size_t population = 40;
  std::size_t generations = 100;
  /// Independent starts, which advance side by side and share their evaluations.
  std::size_t starts = 1;
  /// Stop once the hypervolume has grown by less than `stall_tolerance` of itself in this many
  /// generations; 0 never stops.
  std::size_t stall_generations = 0;
  double stall_tolerance = 1e-3;
  std::uint64_t seed = 1;
  /// Designs for the first population of the first start.
  std::vector<Design> initial;
  /// Gives up to half of each later generation to an EndSearch. For one start of a genetic method.
  bool refines_ends = false;
  /// If set, the search asks only for designs that it gives.
  Repair repair;
};

/// What repeated starts on one objective found (Lujano-Rojas et al., §4.1).
struct StartsSummary {
  std::size_t starts = 0;
  std::size_t optima = 0;        ///< Different designs that starts ended on.
  std::size_t reached_best = 0;  ///< Starts that ended on the best of them.
  /// The Good-Turing estimate that one more start ends somewhere new: the share of starts whose
  /// optimum no other found. It bounds the chance that such a start finds a better one.
  double chance_of_new_optimum = 0;
};

/// A whole optimisation as ask and tell. It asks for no design twice and keeps every trial, so its
/// front is the best of all of them. More generations only add to the designs that it asks for.
class Search {
 public:
  enum class State { running, completed, stalled, exhausted };

  struct Generation {
    std::size_t trials = 0;  ///< Evaluated by its end.
    double hypervolume = 0;  ///< Of those trials, scaled by the extent of the last front.
  };

  Search(Space space, SearchOptions options);

  /// The designs to evaluate next; none when the search is over.
  std::vector<Design> ask();
  /// Takes the fitness of each design of the last `ask`. Fewer, for its first designs only, are
  /// kept too, but end the search.
  void tell(std::vector<Fitness> fitness);

  /// Adds a design to the next `ask`, unless it has been asked for. It competes for the front but
  /// does not affect the search. Returns the position that it has, or will have, in `trials`.
  std::size_t include(const Design& design);

  /// From the next generation on, the search goes on as it would without `refines_ends`.
  void leave_ends() { end_search_.reset(); }
  /// False while an EndSearch still finds designs to try.
  bool has_settled_ends() const { return !end_search_ || end_search_->is_settled(); }

  State state() const { return state_; }
  /// Every design that was told, in that order.
  const std::vector<Trial>& trials() const { return trials_; }
  /// `best_trials` of all the trials.
  Indices front() const { return best_trials(trials_, all_indices(trials_.size())); }
  std::size_t generations() const { return generation_ends_.size(); }
  std::vector<Generation> history() const;
  /// The first start's current population.
  const std::vector<Trial>& population() const { return starts_[0]->population(); }
  StartsSummary summarize_starts() const;

 private:
  void advance();
  void suggest_ends();
  bool has_stalled();
  std::vector<Objectives> feasible_objectives(std::size_t begin, std::size_t end) const;
  Extent extent_of(const Indices& front) const;

  Space space_;
  SearchOptions options_;
  std::vector<std::unique_ptr<Optimizer>> starts_;
  std::vector<std::vector<Design>> asked_;  ///< By each start; empty between batches.
  std::vector<Design> pending_;             ///< What has yet to be evaluated.
  std::unordered_map<Design, std::size_t, DesignHash> trial_of_;
  std::vector<Trial> trials_;
  Indices generation_ends_;
  std::deque<Indices> recent_fronts_;
  State state_ = State::running;
  std::optional<EndSearch> end_search_;
};

/// Runs a search to its end on a function that is cheap to call.
Search minimize(Space space, SearchOptions options,
                const std::function<Fitness(const Design&)>& evaluate);

}  // namespace ballast::optimize
