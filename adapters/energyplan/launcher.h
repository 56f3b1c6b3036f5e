#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "ballast/adapters/adapter.h"
#include "ballast/adapters/energyplan/wine.h"

namespace ballast::adapters {

/// How a Windows program is started on this machine: the model's attribute `launcher`. It is not
/// part of a run's key, so runs made under Wine can be reused under WSL.
class WindowsLauncher {
 public:
  /// Throws InputError if what is needed is not installed.
  WindowsLauncher(const Setup& setup, const std::filesystem::path& program);

  /// Rewrites a script whose one command is the program itself.
  void prepare(evaluate::Script& script);

  /// Whether the program's processor time can be seen from here.
  bool shows_activity() const { return kind_ != Kind::wsl && kind_ != Kind::command; }

 private:
  enum class Kind { none, wine, wsl, command };

  Kind kind_ = Kind::none;
  std::vector<std::string> words_;  ///< before the program
  bool takes_wine_paths_ = false;
  Warn warn_;
  std::unique_ptr<WineHost> wine_;
};

/// An absolute path in the form that a Windows program needs under Wine or WSL.
std::string wine_path(const std::string& path);
std::string wsl_path(const std::string& path, const std::string& distribution);

}  // namespace ballast::adapters
