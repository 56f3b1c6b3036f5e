#include <fmt/core.h>
#include <re2/re2.h>

#include <memory>

#include "ballast/adapters/outputs/readers.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

std::shared_ptr<const RE2> compile_pattern(const study::Element& element) {
  auto pattern = std::make_shared<const RE2>("(?m)" + element.text("regex"), RE2::Quiet);
  if (!pattern->ok()) {
    element.fail(
        fmt::format(
            "the regex is not valid RE2 syntax, which has no look-around or back-references: {}",
            text::replace_all(pattern->error(), "(?m)", "")),
        "regex");
  }
  return pattern;
}

/// With every line ended by LF alone, so that $ and \S work on any file.
const std::string& unix_text(evaluate::Document& document) {
  return document.once<std::string>("unix", [&] {
    return text::replace_all(text::replace_all(document.text(), "\r\n", "\n"), "\r", "\n");
  });
}

std::string_view line_round(std::string_view all, std::size_t at) {
  std::string_view rest = all.substr(at == 0 ? 0 : all.rfind('\n', at - 1) + 1);
  return text::take_line(rest);
}

}  // namespace

ReadFunction regex_reader(const study::Element& output) {
  allow_reader(output, {"regex"});
  const std::shared_ptr<const RE2> pattern = compile_pattern(output);
  if (pattern->NumberOfCapturingGroups() == 0) {
    output.fail("the regex needs a group round the number, as in \"cost = (\\S+)\"", "regex");
  }
  return [pattern, written = output.text("regex"), style = number_style(output),
          selection = Selection(output)](evaluate::Document& document) {
    const std::string_view all = unix_text(document);
    std::vector<evaluate::Reading> matches;
    Place place{document.name(), 1};
    re2::StringPiece groups[2];
    for (std::size_t from = 0, counted = 0;
         from <= all.size() &&
         pattern->Match({all.data(), all.size()}, from, all.size(), RE2::UNANCHORED, groups, 2);) {
      from = static_cast<std::size_t>(groups[0].data() - all.data()) +
             std::max<std::size_t>(1, groups[0].size());
      if (groups[1].data() == nullptr) continue;
      const auto at = static_cast<std::size_t>(groups[1].data() - all.data());
      place.line += text::line_at(all.substr(counted), at - counted) - 1;
      counted = at;
      matches.push_back(
          reading_of_cell({groups[1].data(), groups[1].size()}, style, line_round(all, at), place));
    }
    const std::string what = fmt::format("the regex \"{}\"", written);
    if (matches.empty()) throw InputError({document.name()}, what + " matches nothing");
    return selection.choose(matches, document.name(), what);
  };
}

ReadFunction failure_reader(const study::Element& fail_if) {
  fail_if.allow({"file", "regex"});
  return [pattern = compile_pattern(fail_if)](evaluate::Document& document) {
    const std::string_view all = unix_text(document);
    re2::StringPiece match;
    if (!pattern->Match({all.data(), all.size()}, 0, all.size(), RE2::UNANCHORED, &match, 1))
      return evaluate::Reading{};
    const auto at = static_cast<std::size_t>(match.data() - all.data());
    throw InputError({document.name(), text::line_at(all, at)},
                     fmt::format("<fail-if> matches \"{}\"", text::excerpt(line_round(all, at))));
  };
}

}  // namespace ballast::adapters
