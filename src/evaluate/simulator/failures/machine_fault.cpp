#include "ballast/evaluate/simulator/failures/machine_fault.h"

#include "ballast/evaluate/simulator/failures/failure.h"
#include "ballast/platform/signals.h"

namespace ballast::evaluate {
namespace {

/// A shell reports that a signal ended its child by adding this to the signal's number.
constexpr int kShellSignalBase = 128;

bool looks_killed(const Ending& ending) {
  return (ending.kind == Ending::Kind::signalled && platform::is_sent_to_end(ending.code)) ||
         (ending.kind == Ending::Kind::bad_exit && ending.code > kShellSignalBase &&
          platform::is_sent_to_end(ending.code - kShellSignalBase));
}

}  // namespace

std::optional<MachineFault> machine_fault(const Script& script, const Ending& ending,
                                          const WatchLog& log) {
  using Kind = WatchEvent::Kind;
  // Even if the script went on to its end, a part of its work is missing.
  if (const WatchEvent* killed = find_event(log, Kind::killed))
    return MachineFault{MachineFault::Kind::killed, killed->path + " was killed from outside"};
  // A watcher would have seen the signal behind such an exit code, unless it was out of sight.
  const bool is_own_code = ending.kind == Ending::Kind::bad_exit && !log.empty() &&
                           find_event(log, Kind::hides) == nullptr;
  if (looks_killed(ending) && !is_own_code && find_event(log, Kind::kills) == nullptr)
    return MachineFault{MachineFault::Kind::killed, describe_ending(script, ending)};

  // A solver with a time limit of its own ends early, and may call that a success.
  const bool was_suspended =
      ending.pause == Ending::Pause::suspended || (find_event(log, Kind::suspended) != nullptr) ||
      (ending.pause == Ending::Pause::possible && ending.kind != Ending::Kind::completed);
  if (was_suspended) return MachineFault{MachineFault::Kind::suspended, "it was suspended"};
  return std::nullopt;
}

}  // namespace ballast::evaluate
