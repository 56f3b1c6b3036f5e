# The script behind ballast_embed: writes `source`, which defines `function` over `entries`.
set(rows "")
foreach(entry IN LISTS entries)
  string(REGEX MATCH "^([^=]*)=(.*)$" whole ${entry})
  set(name ${CMAKE_MATCH_1})
  file(SIZE ${CMAKE_MATCH_2} size)
  file(READ ${CMAKE_MATCH_2} bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND rows "    {\"${name}\", {\"${bytes}\", ${size}}},\n")
endforeach()

string(REGEX MATCH "^(.*)::(.*)$" whole ${function})
file(WRITE ${source} "#include <map>
#include <string_view>
namespace ${CMAKE_MATCH_1} {
const std::map<std::string_view, std::string_view>& ${CMAKE_MATCH_2}() {
  static const std::map<std::string_view, std::string_view> files{\n${rows}  };
  return files;
}
}\n")
