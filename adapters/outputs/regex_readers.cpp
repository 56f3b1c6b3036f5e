#include <fmt/format.h>
#include <re2/re2.h>

#include <algorithm>
#include <memory>

#include "ballast/adapters/outputs/number_cut.h"
#include "ballast/adapters/outputs/readers.h"
#include "ballast/adapters/selectors/queries.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// With every line ended by LF alone, so that $ and \S work on any file.
std::string_view unix_text(evaluate::Document& document, bool with_colours) {
  const std::string_view all = with_colours ? document.text() : document.plain_text();
  if (all.find('\r') == std::string_view::npos) return all;
  return document.once<std::string>(with_colours ? "coloured unix" : "unix", [&] {
    std::string lines = text::replace_all(all, "\r\n", "\n");
    std::replace(lines.begin(), lines.end(), '\r', '\n');
    return lines;
  });
}

bool has_colours(evaluate::Document& document) {
  return document.bytes().find('\x1B') != std::string_view::npos;
}

/// The line that holds the bytes from `begin` to `end`; of a very long one, the part near them.
std::string_view line_round(std::string_view all, std::size_t begin, std::size_t end) {
  constexpr std::size_t kReach = 200;
  const std::size_t from = begin - std::min(begin, kReach);
  const std::size_t start = from + all.substr(from, begin - from).rfind('\n') + 1;
  const std::string_view rest = all.substr(end, kReach);
  return all.substr(start, end - start + std::min(rest.find('\n'), rest.size()));
}

class PatternReader {
 public:
  explicit PatternReader(const study::Element& output)
      : pattern_(compile_pattern(output)),
        written_(output.text("regex")),
        style_(number_style(output)),
        selection_(output) {
    if (pattern_->NumberOfCapturingGroups() == 0)
      output.fail("the regex needs a group around the number, as in \"cost = (\\S+)\"", "regex");
  }

  evaluate::Reading operator()(evaluate::Document& document) const {
    Selection::Chooser matches(selection_);
    search(unix_text(document, false), document.name(), matches);
    // The pattern may spell out the colour codes.
    if (matches.empty() && has_colours(document))
      search(unix_text(document, true), document.name(), matches);
    const std::string what = fmt::format("the regex \"{}\"", written_);
    if (matches.empty()) throw InputError({document.name()}, what + " matches nothing");
    return matches.choice(document.name(), what);
  }

 private:
  void search(std::string_view all, const std::string& file, Selection::Chooser& matches) const {
    Place place{file, 1};
    re2::StringPiece groups[2];
    for (std::size_t from = 0, counted = 0;
         from <= all.size() &&
         pattern_->Match({all.data(), all.size()}, from, all.size(), RE2::UNANCHORED, groups, 2);) {
      from = static_cast<std::size_t>(groups[0].data() - all.data()) +
             std::max<std::size_t>(1, groups[0].size());
      if (groups[1].data() == nullptr) continue;
      const auto at = static_cast<std::size_t>(groups[1].data() - all.data());
      place.line += text::line_at(all.substr(counted), at - counted) - 1;
      counted = at;
      const std::string_view group(groups[1].data(), groups[1].size());
      const std::string_view line = line_round(all, at, at + group.size());
      evaluate::Reading reading = reading_of_cell(group, style_, line, place);
      const Cut cut = cut_of(line, group, style_);
      if (reading.error.empty() && cut.exists() &&
          !is_meant(cut, {groups[0].data(), groups[0].size()})) {
        reading.error = located(
            place,
            fmt::format(
                "the regex takes \"{}\" out of \"{}\"; make its group hold the whole number, as "
                "(\\S+) does, or add the characters that are not part of the number to the regex",
                text::trim(group), text::excerpt(cut.whole)));
      }
      matches.add(std::move(reading));
    }
  }

  /// Whether the pattern itself spells out the marks at which it cuts.
  bool is_meant(const Cut& cut, std::string_view match) const {
    const auto is_spelt_out = [&](std::string_view mark) {
      if (mark.empty() || written_.find("[^" + std::string(mark)) != std::string::npos) return true;
      const bool is_matched =
          mark.data() >= match.data() && mark.data() < match.data() + match.size();
      return is_matched && (mark == " " || has_literal(mark));
    };
    return !cut.is_certain && is_spelt_out(cut.left_mark) && is_spelt_out(cut.right_mark);
  }

  bool has_literal(std::string_view mark) const {
    const bool is_special = mark.find_first_of("()*^+") == 0;
    if (is_special) return written_.find('\\' + std::string(mark)) != std::string::npos;
    for (auto at = written_.find(mark); at != std::string::npos; at = written_.find(mark, at + 1)) {
      // In a class, a hyphen makes a range.
      if (mark != "-" || written_.rfind('[', at) + 1 <= written_.rfind(']', at) + 1) return true;
    }
    return false;
  }

  std::shared_ptr<const RE2> pattern_;
  std::string written_;
  text::NumberStyle style_;
  Selection selection_;
};

}  // namespace

ReadFunction regex_reader(const study::Element& output) {
  allow_reader(output, {"regex"});
  return PatternReader(output);
}

ReadFunction failure_reader(const study::Element& fail_if) {
  fail_if.allow({"file", "regex"});
  return [pattern = compile_pattern(fail_if)](evaluate::Document& document) {
    for (const bool with_colours : {false, true}) {
      if (with_colours && !has_colours(document)) break;
      const std::string_view all = unix_text(document, with_colours);
      re2::StringPiece match;
      if (!pattern->Match({all.data(), all.size()}, 0, all.size(), RE2::UNANCHORED, &match, 1))
        continue;
      const auto at = static_cast<std::size_t>(match.data() - all.data());
      throw InputError(
          {document.name(), text::line_at(all, at)},
          fmt::format("<fail-if> matches \"{}\"", text::excerpt(line_round(all, at, at))));
    }
    return evaluate::Reading{};
  };
}

}  // namespace ballast::adapters
