#include "ballast/adapters/energyplan/warning_texts.h"

#include <algorithm>
#include <vector>

#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

struct KnownWarning {
  std::string text;
  /// Pieces of the names that EnergyPLAN's help, its window and papers give it.
  std::vector<std::string> other_names;
};

const std::vector<KnownWarning>& known_warnings() {
  static const std::vector<KnownWarning> kWarnings{
      {"Critical Excess Electricity Production", {"excess", "ceep"}},
      {"PP too small. Critical import is needed", {"import", "pp ", "pp/", "power plant"}},
      {"Grid Stabilisation requierments are NOT fullfilled", {"grid stab", "stabili", "fulfil"}}};
  return kWarnings;
}

}  // namespace

std::optional<std::string> warning_meant_by(std::string_view text) {
  const std::string wanted = text::lower(text);
  for (const KnownWarning& known : known_warnings()) {
    if (text::lower(known.text).find(wanted) != std::string::npos) return known.text;
  }
  for (const KnownWarning& known : known_warnings()) {
    const auto is_in_it = [&](const std::string& name) {
      return wanted.find(name) != std::string::npos;
    };
    if (std::ranges::any_of(known.other_names, is_in_it) ||
        text::nearest(wanted, {known.text.substr(0, wanted.size())}))
      return known.text;
  }
  return std::nullopt;
}

}  // namespace ballast::adapters
