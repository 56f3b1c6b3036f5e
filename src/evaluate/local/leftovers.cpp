#include "ballast/evaluate/local/leftovers.h"

#include <algorithm>
#include <cmath>

#include "ballast/platform/process_id.h"
#include "ballast/platform/process_tree.h"
#include "ballast/text/strings.h"

namespace ballast::evaluate {
namespace {

/// A window that only redraws itself uses less of a core than this.
constexpr double kIdleShare = 0.005;

/// Programs that serve others or only wait, and write no result.
bool is_helper(const std::string& name) {
  static const std::vector<std::string> helpers{
      "sleep",        "Xvfb",         "dbus-daemon",  "dbus-launch", "ssh-agent",
      "gpg-agent",    "orted",        "services.exe", "svchost.exe", "winedevice.exe",
      "plugplay.exe", "explorer.exe", "rpcss.exe",    "conhost.exe", "winemenubuilder"};
  return name.starts_with("wineserver") || text::position_of(helpers, name);
}

}  // namespace

void IdleMeter::add(double now, double processor_seconds) {
  if (std::abs(processor_seconds - work_) > kIdleShare * (now - looked_at_)) worked_at_ = now;
  work_ = processor_seconds;
  looked_at_ = now;
}

double Leftovers::patience(const Script& script, bool results_are_there) {
  return script.idle_seconds.value_or(results_are_there ? 10 : 60);
}

Leftovers::State Leftovers::look(double seconds) {
  // A look reads all of /proc, so they grow rarer.
  if (seconds < next_look_) return State::working;
  next_look_ = seconds + std::clamp(seconds / 10, 0.02, 1.0);
  find_members();
  // One may have started another and ended while /proc was being read.
  if (members_.empty() && habits_.leaves_any) find_members();
  if (members_.empty()) return State::gone;
  habits_.leaves_any = true;

  const bool complete = results_are_there();
  if (complete &&
      std::includes(habits_.idlers.begin(), habits_.idlers.end(), names_.begin(), names_.end()))
    return State::idle;
  const double allowed = patience(launch_.script, complete);
  if (meter_.is_due(seconds, allowed))
    meter_.add(seconds, platform::processor_seconds_of(members_));
  if (meter_.idle_seconds() < allowed) return State::working;
  if (!complete) return State::stuck;
  habits_.idlers.insert(names_.begin(), names_.end());
  return State::idle;
}

void Leftovers::find_members() {
  std::set<platform::ProcessId> all;
  const auto add = [&](const std::vector<platform::ProcessId>& some) {
    all.insert(some.begin(), some.end());
  };
  if (watcher_ > 0) {
    add(platform::processes_traced_by(watcher_));
  } else {
    add(platform::process_tree({session_}));
    add(platform::processes_tagged(kRunVariable + ("=" + launch_.folder.generic_string())));
  }
  members_.clear();
  names_.clear();
  for (const platform::ProcessId process : all) {
    const std::string name = platform::process_name(process);
    if (!platform::is_running(process) || is_helper(name)) continue;
    members_.push_back(process);
    names_.insert(name);
  }
}

bool Leftovers::results_are_there() const {
  const std::vector<std::string>& results = launch_.script.results;
  return std::all_of(results.begin(), results.end(), [&](const std::string& name) {
    const std::filesystem::path file = launch_.folder / name;
    std::error_code absent;
    if (std::filesystem::is_directory(file, absent)) return true;
    const std::uintmax_t size = std::filesystem::file_size(file, absent);
    // Every process inherits the standard streams, so there only silence is a sign.
    if (name == kStdoutFile || name == kStderrFile) return size > 0;
    return !absent && !platform::is_being_written(file.generic_string(), members_);
  });
}

std::string Leftovers::names() const { return text::join({names_.begin(), names_.end()}); }

}  // namespace ballast::evaluate
