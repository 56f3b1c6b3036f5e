#include "ballast/adapters/energyplan/wine.h"

#include <fmt/format.h>

#include <cstdlib>

#include "ballast/evaluate/files/disk.h"
#include "ballast/evaluate/stop.h"
#include "ballast/evaluate/stopwatch.h"
#include "ballast/platform/clock.h"
#include "ballast/platform/locks.h"
#include "ballast/platform/process.h"
#include "ballast/platform/process_id.h"
#include "ballast/platform/process_tree.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

std::string setting(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

WineHost::WineHost(const std::filesystem::path& wine, const Warn& warn) {
  const bool owns_prefix = setting("WINEPREFIX").empty();
  environment_ = {
      {"WINEPREFIX", owns_prefix ? claim_prefix().generic_string() : setting("WINEPREFIX")},
      {"WINEDEBUG", setting("WINEDEBUG").empty() ? "fixme-all" : setting("WINEDEBUG")}};
  // A new prefix would otherwise ask, in a dialog, whether to install Mono and Gecko.
  if (owns_prefix)
    environment_.emplace_back("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=");
  if (owns_prefix) environment_.emplace_back(platform::kOwnWinePrefix, "1");
  if (setting("DISPLAY").empty()) start_display(warn);

  const std::filesystem::path beside = wine.parent_path() / "wineserver";
  const auto server =
      std::filesystem::exists(beside) ? beside : evaluate::find_on_path("wineserver");
  if (server && owns_prefix) {
    tools_.start({*server, {"--foreground", "--persistent"}}, environment_);
    platform::sleep_ms(200);  // Or the first client starts a server of its own.
  } else if (server) {
    // The user's other programs may come to need this one, so it is left to end by itself.
    tools_.run({*server, {"--persistent=30"}}, 30, environment_);
  }
  constexpr double kLongestBootSeconds = 600;
  const auto boot = tools_.run({wine, {"wineboot"}}, kLongestBootSeconds, environment_);
  if (evaluate::interrupted()) throw evaluate::Stopped(evaluate::Stopped::Reason::interrupted);
  if (!boot.succeeded) {
    throw SystemError(
        fmt::format("Wine cannot start in {}; remove that folder if it is damaged:\n{}",
                    environment_[0].second, boot.err));
  }
}

std::filesystem::path WineHost::claim_prefix() {
  const std::filesystem::path cache = !setting("XDG_CACHE_HOME").empty() ? setting("XDG_CACHE_HOME")
                                      : !setting("HOME").empty() ? setting("HOME") + "/.cache"
                                                                 : "/var/tmp";
  for (int number = 1;; ++number) {
    std::filesystem::path prefix = cache / "ballast" / fmt::format("wine-{}", number);
    evaluate::make_folder(prefix);
    lock_.emplace(prefix / "ballast.lock", platform::FileLock::Open::create_private);
    if (lock_->try_lock() != platform::FileLock::Result::busy) return prefix;
  }
}

void WineHost::start_display(const Warn& warn) {
  const auto xvfb = evaluate::find_on_path("Xvfb");
  if (!xvfb) {
    return warn(
        "there is no display, and EnergyPLAN needs one; install a virtual one with `sudo apt "
        "install xvfb`");
  }
  const platform::ProcessId server = tools_.start(
      {*xvfb, {"-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "1280x1024x24"}});
  for (const evaluate::Stopwatch clock; !tools_.output(server).ends_with('\n');
       platform::sleep_ms(10)) {
    if (platform::peek_at_exit(server) || clock.seconds() > 60)
      throw SystemError("the virtual display did not start:\n" + tools_.wait(server, 0).err);
  }
  environment_.emplace_back("DISPLAY", fmt::format(":{}", text::trim(tools_.output(server))));
}

}  // namespace ballast::adapters
