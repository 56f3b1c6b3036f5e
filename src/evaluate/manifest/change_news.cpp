#include "ballast/evaluate/manifest/change_news.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

std::vector<std::string> texts_of(const CachedRun& run, Change::Weight weight) {
  std::vector<std::string> texts;
  for (const Change& change : run.changes) {
    if (change.weight == weight) texts.push_back(change.text);
  }
  return texts;
}

/// Runs may each have files of their own, and a line for each would hide the other messages.
bool may_tell_more(const ModelState& state) {
  constexpr std::size_t kMaxLines = 12;
  return state.told.size() < kMaxLines;
}

std::string list_changes(const std::vector<std::string>& changes) {
  constexpr std::size_t kMaxNamed = 4;
  if (changes.size() <= kMaxNamed + 1) return text::join(changes);
  return fmt::format("{}, and {} more files differ",
                     text::join({changes.begin(), changes.begin() + kMaxNamed}),
                     changes.size() - kMaxNamed);
}

std::string news_of_changed_model(const std::vector<std::string>& changes) {
  return fmt::format("The model has changed: {}. The runs that depend on that are made again.",
                     list_changes(changes));
}

}  // namespace

void report_changes(ModelState& state, const CachedRun& run, bool is_used) {
  if (run.changes.empty()) return;
  std::vector<std::string> texts = texts_of(run, Change::Weight::certain);
  if (texts.empty()) texts = texts_of(run, Change::Weight::doubtful);
  if (!is_used && may_tell_more(state)) {
    state.tell(
        run.standing == CachedRun::Standing::doubtful
            ? fmt::format(
                  "The machine differs: {}. One run is made again, to see whether that matters.",
                  list_changes(texts))
            : news_of_changed_model(texts));
  }
  if (!is_used) return;
  const auto warn = [&](const std::string& message) {
    if (may_tell_more(state) && state.told.insert(message).second) state.facilities.warn(message);
  };
  if (run.standing != CachedRun::Standing::valid)
    warn(fmt::format("cached runs are used, as --trust-cache asks, although {}",
                     list_changes(texts)));
  if (texts = texts_of(run, Change::Weight::unknown); !texts.empty()) {
    warn(fmt::format(
        "{} since the cached runs were made, and a script of the model mentions it; if it changes "
        "results, set it with <env> in <model>, which makes the runs again",
        list_changes(texts)));
  }
}

void report_changed_inputs(ModelState& state) {
  if (std::exchange(state.has_made_runs, true)) return;
  std::vector<std::string> changes =
      state.files.take_changes(state.options.templates, state.options.declared);
  if (!changes.empty()) state.tell(news_of_changed_model(changes));
}

void remember_first_inputs(ModelState& state) {
  if (state.files.memory().inputs.empty())
    state.files.take_changes(state.options.templates, state.options.declared);
}

}  // namespace ballast::evaluate
