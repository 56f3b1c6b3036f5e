#include "ballast/optimize/genetic/search.h"

#include <algorithm>
#include <cmath>

#include "ballast/optimize/genetic/evolution.h"
#include "ballast/optimize/genetic/poplar.h"

namespace ballast::optimize {
namespace {

std::unique_ptr<Optimizer> make_start(const Space& space, const SearchOptions& options,
                                      std::size_t start) {
  const Random random(options.seed, start);
  const std::vector<Design> initial = start == 0 ? options.initial : std::vector<Design>();
  if (options.method == Method::poplar) {
    return std::make_unique<Poplar>(space, options.population, initial, random);
  }
  const Breeding& breeding = options.method == Method::nsga2   ? kNsga2
                             : options.method == Method::nsga3 ? kNsga3
                                                               : kSingleObjectiveGa;
  return std::make_unique<Evolution>(space, breeding, options.population, initial, random);
}

/// Starts never end on exactly the same real value, so a hundredth of the range counts as the same.
bool same_optimum(const Space& space, const Trial& a, const Trial& b) {
  if (a.fitness.objectives == b.fitness.objectives) return true;
  for (std::size_t k = 0; k < space.size(); ++k) {
    const double slack = space[k].discrete() ? 0 : 0.01 * (space[k].upper - space[k].lower);
    if (std::abs(a.design[k] - b.design[k]) > slack) return false;
  }
  return true;
}

}  // namespace

Search::Search(Space space, SearchOptions options)
    : space_(std::move(space)), options_(std::move(options)) {
  for (std::size_t start = 0; start < options_.starts; ++start) {
    starts_.push_back(make_start(space_, options_, start));
  }
  if (options_.refines_ends && options_.starts == 1 && options_.method != Method::poplar)
    end_search_.emplace(space_);
}

void Search::suggest_ends() {
  if (!end_search_) return;
  const auto lookup = [&](const Design& design) -> const Trial* {
    const auto found = trial_of_.find(options_.repair ? options_.repair(design) : design);
    return found != trial_of_.end() && found->second < trials_.size() ? &trials_[found->second]
                                                                      : nullptr;
  };
  starts_[0]->suggest(end_search_->propose(trials_, lookup, options_.population / 2));
}

std::size_t Search::include(const Design& design) {
  const auto [entry, is_new] = trial_of_.try_emplace(design, trials_.size() + pending_.size());
  if (is_new) pending_.push_back(design);
  return entry->second;
}

std::vector<Design> Search::ask() {
  while (state_ == State::running && asked_.empty()) {
    suggest_ends();
    for (const auto& start : starts_) {
      for (Design& design : asked_.emplace_back(start->ask())) {
        if (options_.repair) design = options_.repair(design);
        include(design);
      }
    }
    if (asked_[0].empty()) {
      state_ = State::exhausted;
    } else if (pending_.empty()) {
      advance();
    }
  }
  return pending_;
}

void Search::tell(std::vector<Fitness> fitness) {
  const bool whole = fitness.size() == pending_.size();
  for (std::size_t i = 0; i < fitness.size(); ++i) {
    trials_.push_back({std::move(pending_[i]), std::move(fitness[i])});
  }
  pending_.clear();
  if (whole) {
    advance();
  } else {
    const std::size_t counted = generation_ends_.empty() ? 0 : generation_ends_.back();
    if (trials_.size() > counted) generation_ends_.push_back(trials_.size());
    state_ = State::completed;
  }
}

void Search::advance() {
  for (std::size_t s = 0; s < starts_.size(); ++s) {
    std::vector<Trial> told;
    told.reserve(asked_[s].size());
    for (const Design& design : asked_[s]) told.push_back(trials_[trial_of_.at(design)]);
    starts_[s]->tell(std::move(told));
  }
  asked_.clear();
  if (starts_[0]->generations() == generations()) return;
  generation_ends_.push_back(trials_.size());
  // Starts that share a finite space go on to their own ends, at no cost in evaluations.
  if (starts_.size() == 1 && trials_.size() >= count_designs(space_)) {
    state_ = State::exhausted;
  } else if (generations() >= options_.generations) {
    state_ = State::completed;
  } else if (options_.stall_generations > 0 && has_stalled()) {
    state_ = State::stalled;
  }
}

bool Search::has_stalled() {
  Indices candidates = recent_fronts_.empty() ? Indices() : recent_fronts_.back();
  const std::size_t begin = generations() > 1 ? generation_ends_[generations() - 2] : 0;
  for (std::size_t i = begin; i < trials_.size(); ++i) candidates.push_back(i);
  recent_fronts_.push_back(best_trials(trials_, candidates));
  if (recent_fronts_.size() <= options_.stall_generations) return false;
  const Indices then = std::move(recent_fronts_.front());
  recent_fronts_.pop_front();
  const Indices& now = recent_fronts_.back();

  if (then.empty()) return now.empty();
  const double tolerance = options_.stall_tolerance;
  if (const Fitness& old = trials_[then[0]].fitness; !old.feasible()) {
    return trials_[now[0]].fitness.violation >= (1 - tolerance) * old.violation;
  }
  const Extent extent = extent_of(now);
  return scaled_hypervolume(objectives_of(trials_, then), extent) >=
         (1 - tolerance) * scaled_hypervolume(objectives_of(trials_, now), extent);
}

std::vector<Objectives> Search::feasible_objectives(std::size_t begin, std::size_t end) const {
  std::vector<Objectives> points;
  for (std::size_t i = begin; i < end; ++i) {
    if (trials_[i].fitness.feasible()) points.push_back(trials_[i].fitness.objectives);
  }
  return points;
}

Extent Search::extent_of(const Indices& front) const {
  // A front of one design has no extent: measure from the median of the first feasible trials,
  // where the search began.
  Extent extent = Extent::of(objectives_of(trials_, front));
  for (std::size_t k = 0; k < extent.best.size(); ++k) {
    if (extent.worst[k] > extent.best[k]) continue;
    std::vector<double> first;
    for (std::size_t i = 0; i < trials_.size() && first.size() < options_.population; ++i) {
      if (trials_[i].fitness.feasible()) first.push_back(trials_[i].fitness.objectives[k]);
    }
    std::sort(first.begin(), first.end());
    extent.worst[k] = first[first.size() / 2];
  }
  return extent;
}

std::vector<Search::Generation> Search::history() const {
  std::vector<Generation> history;
  std::vector<std::vector<Objectives>> batches;
  for (const std::size_t end : generation_ends_) {
    batches.push_back(feasible_objectives(history.empty() ? 0 : history.back().trials, end));
    history.push_back({end, 0});
  }
  const Indices best = front();
  if (best.empty() || !trials_[best[0]].fitness.feasible()) return history;
  const std::vector<double> volumes =
      scaled_hypervolume_history(std::move(batches), extent_of(best));
  for (std::size_t g = 0; g < history.size(); ++g) history[g].hypervolume = volumes[g];
  return history;
}

StartsSummary Search::summarize_starts() const {
  std::vector<Trial> ends;
  for (const auto& start : starts_) {
    if (!start->population().empty()) ends.push_back(start->population().front());
  }
  if (ends.empty()) return {};
  std::stable_sort(ends.begin(), ends.end(),
                   [](const Trial& a, const Trial& b) { return beats(a.fitness, b.fitness); });
  std::vector<const Trial*> optima;
  Indices visits;
  for (const Trial& end : ends) {
    std::size_t i = 0;
    while (i < optima.size() && !same_optimum(space_, *optima[i], end)) ++i;
    if (i == optima.size()) {
      optima.push_back(&end);
      visits.push_back(0);
    }
    ++visits[i];
  }
  const auto singletons = static_cast<double>(std::count(visits.begin(), visits.end(), 1U));
  return {ends.size(), optima.size(), visits[0], singletons / ends.size()};
}

Search minimize(Space space, SearchOptions options,
                const std::function<Fitness(const Design&)>& evaluate) {
  Search search(std::move(space), std::move(options));
  for (auto designs = search.ask(); !designs.empty(); designs = search.ask()) {
    std::vector<Fitness> fitness;
    fitness.reserve(designs.size());
    for (const Design& design : designs) fitness.push_back(evaluate(design));
    search.tell(std::move(fitness));
  }
  return search;
}

}  // namespace ballast::optimize
