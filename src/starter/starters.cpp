#include "ballast/starter/starters.h"

#include <fmt/format.h>

#include "ballast/platform/machine.h"
#include "ballast/text/error.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

/// A stand-in simulator NAME is an sh script. For Windows it is NAME.js, which the script host that
/// comes with Windows runs, and which is started as NAME by way of NAME.cmd.
void keep_this_systems(NewFiles& files) {
  std::vector<std::string> simulators;
  for (const auto& [name, bytes] : files) {
    if (files.contains(name + ".js")) simulators.push_back(name);
  }
  for (const std::string& name : simulators) {
    files.erase(platform::is_windows() ? name : name + ".js");
    if (platform::is_windows())
      files[name + ".cmd"] = fmt::format("@cscript //nologo \"%~dp0{}.js\" %*\r\n", name);
  }
}

std::vector<std::pair<std::string, NewFiles>> all_starters() {
  std::vector<std::pair<std::string, NewFiles>> starters;
  for (const std::string_view root : {"templates/starters/", "examples/"}) {
    for (const auto& [path, bytes] : embedded_files()) {
      if (!path.starts_with(root)) continue;
      const std::size_t slash = path.find('/', root.size());
      const std::string_view name = path.substr(root.size(), slash - root.size());
      if (starters.empty() || starters.back().first != name)
        starters.emplace_back(name, NewFiles());
      starters.back().second.emplace(path.substr(slash + 1), bytes);
    }
  }
  for (auto& [name, files] : starters) keep_this_systems(files);
  return starters;
}

}  // namespace

text::TextRows list_starters() {
  text::TextRows rows;
  for (auto& [name, files] : all_starters()) {
    std::string_view readme = files["README.md"];
    const std::string_view title = text::take_line(readme);
    rows.push_back({name, std::string(text::trim(title.substr(title.starts_with('#') ? 1 : 0)))});
  }
  return rows;
}

NewFiles starter_files(const std::string& name) {
  std::vector<std::string> names;
  for (auto& [known, files] : all_starters()) {
    if (known == name) return std::move(files);
    names.push_back(known);
  }
  const auto near = text::nearest(name, names);
  throw InputError(fmt::format(
      "ballast init: no example named \"{}\"; {}", name,
      near ? fmt::format("did you mean \"{}\"?", *near) : "`ballast init --list` lists them"));
}

}  // namespace ballast::starter
