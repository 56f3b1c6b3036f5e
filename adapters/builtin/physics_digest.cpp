#include "ballast/adapters/builtin/physics_digest.h"

#include <map>

namespace ballast::adapters {

const char* physics_digest() { return BALLAST_PHYSICS_DIGEST; }

std::optional<RowWidth> released_width(std::string_view model) {
  static const std::map<std::string_view, RowWidth> kWidths{{"truss", {6, 2}},
                                                            {"pv-battery-hydrogen", {62, 16}},
                                                            {"pv-electrolyser", {37, 11}},
                                                            {"refuelling-station", {73, 14}},
                                                            {"pv-heat-pump", {50, 17}},
                                                            {"microgrid-sizing", {63, 17}},
                                                            {"multi-stack", {61, 16}},
                                                            {"off-grid", {68, 19}}};
  const auto found = kWidths.find(model);
  return found == kWidths.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace ballast::adapters
