#include "ballast/adapters/energyplan/launcher.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "ballast/adapters/external/command_words.h"
#include "ballast/adapters/external/program.h"
#include "ballast/adapters/external/recipe.h"
#include "ballast/platform/machine.h"
#include "ballast/platform/paths.h"
#include "ballast/text/file.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

constexpr const char* kWslVariable = "WSL_DISTRO_NAME";

bool is_windows_program(const std::filesystem::path& program) {
  return text::read_start(program).starts_with("MZ");
}

std::filesystem::path find_wine(const Setup& setup) {
  const study::Element& model = setup.study.model;
  if (setup.facilities.executor.is_remote())
    model.fail(R"(on a cluster each node starts Wine itself; set launcher="xvfb-run -a wine")");
  for (const char* name : {"wine", "wine64"}) {
    if (const auto wine = evaluate::find_on_path(name)) return *wine;
  }
  model.fail(
      "EnergyPLAN is a Windows program, and Wine is not installed; install it with `sudo apt "
      "install wine xvfb`, or name another way to start it with launcher=\"...\"");
}

}  // namespace

std::string wine_path(const std::string& path) { return "Z:" + text::replace_all(path, "/", "\\"); }

std::string wsl_path(const std::string& path, const std::string& distribution) {
  const bool on_drive =
      path.starts_with("/mnt/") && path.size() > 6 && text::is_letter(path[5]) && path[6] == '/';
  return text::replace_all(
      on_drive ? fmt::format("{}:{}", static_cast<char>(path[5] & ~0x20), path.substr(6))
               : fmt::format("//wsl$/{}{}", distribution, path),
      "/", "\\");
}

WindowsLauncher::WindowsLauncher(const Setup& setup, const std::filesystem::path& program)
    : warn_(setup.facilities.warn) {
  const study::Element& model = setup.study.model;
  const std::string written(text::trim(model.find("launcher").value_or("auto")));
  if (written == "none" || (written == "auto" && !is_windows_program(program)) ||
      (platform::is_windows() && (written == "auto" || written == "wine"))) {
    require_runnable(program, model.place);
  } else if (written == "auto" && std::getenv(kWslVariable) != nullptr) {
    kind_ = Kind::wsl;
  } else if (written == "auto" || written == "wine") {
    kind_ = Kind::wine;
    words_ = {find_wine(setup).generic_string()};
  } else {
    kind_ = Kind::command;
    words_ = split_command(written, model.place);
    words_[0] = find_program(words_[0], folder_of(setup.study), model.place).generic_string();
  }
  takes_wine_paths_ = std::any_of(words_.begin(), words_.end(), [](const std::string& word) {
    return std::filesystem::path(word).filename().string().starts_with("wine");
  });
}

void WindowsLauncher::prepare(evaluate::Script& script) {
  evaluate::Command& command = script.commands[0];
  for (std::string& argument : command.arguments) {
    if (platform::root_length(argument) == 0) continue;
    if (platform::is_windows()) std::ranges::replace(argument, '/', '\\');
    if (takes_wine_paths_) argument = wine_path(argument);
    if (kind_ == Kind::wsl) argument = wsl_path(argument, std::getenv(kWslVariable));
  }
  if (words_.empty()) return;
  command.name = command.program.filename().string();
  command.arguments.insert(command.arguments.begin(), ("." / command.program).generic_string());
  command.arguments.insert(command.arguments.begin(), words_.begin() + 1, words_.end());
  command.program = words_[0];
  if (kind_ != Kind::wine) return;
  if (!wine_) wine_ = std::make_unique<WineHost>(words_[0], warn_);
  for (const auto& shared : wine_->environment()) {
    const auto same_name = [&](const auto& own) { return own.first == shared.first; };
    if (std::none_of(script.environment.begin(), script.environment.end(), same_name))
      script.environment.push_back(shared);
  }
}

}  // namespace ballast::adapters
