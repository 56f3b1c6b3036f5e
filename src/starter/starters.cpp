#include "ballast/starter/starters.h"

#include <fmt/core.h>

#include "ballast/text/error.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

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
