#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/adapters/edits/pickers.h"
#include "ballast/adapters/edits/region.h"
#include "ballast/adapters/edits/text_numbers.h"
#include "ballast/adapters/outputs/number_cut.h"
#include "ballast/adapters/selectors/labels.h"
#include "ballast/adapters/selectors/queries.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

constexpr long long kLargestCount = 1'000'000'000;

/// The matches that the attribute `occurrence` keeps.
template <typename Match>
std::vector<Match> chosen_occurrence(const study::Element& edit, std::vector<Match> matches,
                                     const std::string& file) {
  const auto rule = edit.find("occurrence");
  if (!rule) return matches;
  if (rule != "first" && rule != "last" && !text::parse_number(*rule))
    edit.fail("occurrence must be first, last or a number from 1", "occurrence");
  const std::size_t number =
      rule == "first" ? 1
      : rule == "last"
          ? matches.size()
          : static_cast<std::size_t>(edit.find_integer("occurrence", 1, kLargestCount).value_or(1));
  if (number > matches.size()) {
    throw InputError({file}, fmt::format("occurrence {} was requested, but there are only {}",
                                         number, matches.size()));
  }
  return {std::move(matches[number - 1])};
}

class TextPicker {
 public:
  TextPicker(const study::Element& edit, EditSource& source)
      : edit_(edit),
        source_(source),
        code_(without_comments(source.text)),
        region_(region_of(edit, source, code_)),
        field_(static_cast<std::size_t>(
            edit.find_integer("field", 1, kLargestCount).value_or(edit.tag == "set" ? 1 : 0))) {}

  std::vector<Slot> by_label() {
    const std::string label = edit_.text("label");
    const auto below = static_cast<int>(edit_.find_integer("below", 0, 1'000'000).value_or(0));
    // A label that holds a comment's mark is meant to match there.
    if (without_comments(label) != label) code_ = source_.text;
    const std::vector<std::string> words = words_of_label(label);
    std::optional<std::size_t> bare;
    std::vector<Match> matches = labelled(words, below, bare);
    // A block's name often comes first where another block refers to it.
    const Region first = region_;
    while (matches.empty() && !bare) {
      const auto next = next_region(edit_, code_, region_);
      region_ = next.value_or(first);
      if (!next) break;
      matches = labelled(words, below, bare);
    }
    if (matches.empty()) refuse_label(label, bare);
    matches = chosen_occurrence(edit_, std::move(matches), source_.file);
    warn_of_other_names(label, matches);
    return slots_of(matches);
  }

  /// "3", "3..10" or "*".
  std::vector<Slot> by_line() const {
    const std::string written = edit_.text("line");
    const std::size_t dots = written.find("..");
    const double count = source_.lines.count();
    const double first =
        written == "*" ? 1 : text::parse_number(written.substr(0, dots)).value_or(0);
    const double last = written == "*" ? count
                        : dots == std::string::npos
                            ? first
                            : text::parse_number(written.substr(dots + 2)).value_or(0);
    if (first < 1 || last < first)
      edit_.fail("line is a number from 1, a range such as 3..10, or *", "line");
    if (last > count) throw InputError({source_.file}, fmt::format("it has only {} lines", count));
    std::vector<Match> matches;
    for (int line = static_cast<int>(first); line <= static_cast<int>(last); ++line) {
      if (Match match{numbers_on(line, 0), line}; !match.numbers.empty())
        matches.push_back(std::move(match));
    }
    if (matches.empty())
      throw InputError({source_.file, static_cast<int>(first)}, "there is no number on this line");
    return slots_of(matches);
  }

  std::vector<Slot> all() {
    if (!edit_.has("field")) field_ = 0;
    std::vector<Match> matches;
    for (int line = source_.lines.line_of(region_.begin);
         line <= source_.lines.line_of(region_.end); ++line) {
      if (Match match{numbers_on(line, 0), line}; !match.numbers.empty())
        matches.push_back(std::move(match));
    }
    if (matches.empty())
      throw InputError(source_.place(region_.begin), "there is no number" + describe_region(edit_));
    return slots_of(matches);
  }

 private:
  struct Match {
    std::vector<TextNumber> numbers;
    int line = 0;
    std::string name;  ///< the words before its first number
  };

  static std::string name_in(std::string_view start) {
    start = start.substr(start.find_last_of(",;{", start.find_last_not_of(" \t,;=:\"'[")) + 1);
    return text::join(words_of_label(start.substr(0, start.find_last_not_of(" \t,;=:.") + 1)), " ");
  }

  std::vector<TextNumber> numbers_on(int line, std::size_t from) const {
    const std::size_t begin = std::max({source_.lines.start(line), from, region_.begin});
    const std::size_t end = std::min(source_.lines.end(line), region_.end);
    return begin < end ? numbers_in_line(code_, begin, end, source_.style)
                       : std::vector<TextNumber>();
  }

  /// The region's lines with this label. Sets `bare` to the first place where no number follows it.
  std::vector<Match> labelled(const std::vector<std::string>& words, int below,
                              std::optional<std::size_t>& bare) const {
    const std::string_view code = std::string_view(code_).substr(0, region_.end);
    std::vector<Match> matches;
    std::size_t begin = 0;
    for (auto end = find_label_end(code, words, region_.begin, &begin);
         end != std::string_view::npos; end = find_label_end(code, words, end, &begin)) {
      const int line = source_.lines.line_of(end - 1);
      Match match{numbers_on(line + below, below == 0 ? end : 0), line};
      if (match.numbers.empty()) {
        bare = bare.value_or(begin);
        continue;
      }
      const std::size_t start = source_.lines.start(line);
      const std::size_t stop = below == 0 ? match.numbers[0].slot.begin : source_.lines.end(line);
      match.name = name_in(code.substr(start, stop - start));
      matches.push_back(std::move(match));
    }
    return matches.empty() ? named_in_comments(words) : matches;
  }

  /// Lines that hold only numbers, and are named by their comments, as in `0.5, !- Thickness`.
  std::vector<Match> named_in_comments(const std::vector<std::string>& words) const {
    const std::string_view all =
        source_.text.substr(0, source_.lines.end(source_.lines.line_of(region_.end)));
    std::vector<Match> matches;
    for (auto end = find_label_end(all, words, region_.begin); end != std::string_view::npos;
         end = find_label_end(all, words, end)) {
      const int line = source_.lines.line_of(end - 1);
      const std::size_t start = source_.lines.start(line);
      const std::string_view code = std::string_view(code_).substr(start, end - start);
      const std::size_t comment = start + code.find_last_not_of(' ') + 1;
      end = source_.lines.end(line);
      Match match{numbers_on(line, 0), line,
                  std::string(text::trim(all.substr(comment, end - comment)))};
      if (!match.numbers.empty() &&
          text::trim(code.substr(0, match.numbers[0].slot.begin - start)).empty())
        matches.push_back(std::move(match));
    }
    return matches;
  }

  std::vector<Slot> slots_of(const std::vector<Match>& matches) const {
    std::vector<Slot> slots;
    for (const Match& match : matches) {
      if (field_ > match.numbers.size()) {
        throw InputError({source_.file, match.line},
                         fmt::format("field {} was requested, but this line has only {}", field_,
                                     match.numbers.size()));
      }
      for (std::size_t i = 0; i < (field_ > 0 ? field_ : match.numbers.size()); ++i) {
        const TextNumber& number = match.numbers[i];
        const bool is_picked = field_ == 0 || i + 1 == field_;
        // One that may be two numbers also puts the count of those after it in doubt.
        const bool matters =
            number.doubt == TextNumber::Doubt::marks ||
            (is_picked && (number.doubt != TextNumber::Doubt::multiplier || edit_.tag != "scale"));
        if (number.doubt != TextNumber::Doubt::none && matters)
          throw InputError(source_.place(number.slot.begin), number.problem);
        if (is_picked) slots.push_back(number.slot);
      }
    }
    return slots;
  }

  [[noreturn]] void refuse_label(const std::string& label, std::optional<std::size_t> bare) const {
    if (bare) {
      throw InputError(source_.place(*bare),
                       fmt::format("no number follows the label \"{}\"; for a value on a later "
                                   "line give below=\"N\", and for other text use regex",
                                   label));
    }
    const std::string_view part =
        std::string_view(code_).substr(region_.begin, region_.end - region_.begin);
    throw InputError(
        edit_.has("after") ? source_.place(region_.begin) : Place{source_.file},
        fmt::format("the label \"{}\" was not found{}{}", label, describe_region(edit_),
                    text::did_you_mean(label, labels_in(part))));
  }

  void warn_of_other_names(const std::string& label, const std::vector<Match>& matches) const {
    const auto other = std::ranges::find_if(
        matches, [&](const Match& match) { return match.name != matches[0].name; });
    if (other == matches.end() || edit_.has("until") || edit_.find("occurrence")) return;
    source_.warnings.push_back(located(
        edit_.place,
        fmt::format("the label \"{}\" picks both \"{}\" on line {} of {} and \"{}\" on line {}; if "
                    "only one is meant, lengthen it, or give occurrence, or after and until",
                    label, text::excerpt(matches[0].name, 40), matches[0].line, source_.file,
                    text::excerpt(other->name, 40), other->line)));
  }

  const study::Element& edit_;
  EditSource& source_;
  std::string code_;
  Region region_;
  std::size_t field_;  ///< from 1; 0 for every number
};

/// The slot of a regex's group, which must not cut a number.
Slot slot_of_group(const study::Element& edit, const EditSource& source, std::string_view group) {
  group = text::trim(group).empty() ? group : text::trim(group);
  const auto begin = static_cast<std::size_t>(group.data() - source.text.data());
  const int line = source.lines.line_of(begin);
  const std::size_t start = source.lines.start(line);
  text::NumberStyle style = source.style;
  if (style.decimal == 0) style.decimal = style.thousands == '.' ? ',' : '.';
  Slot slot = slot_of(source.text, begin, begin + group.size(), group,
                      text::parse_number(group, style), Slot::Quoting::none);
  slot.decimal = style.decimal;
  slot.lead = slot.trail = 0;
  if (!slot.number) return slot;
  const Cut cut = cut_of(source.text.substr(start, source.lines.end(line) - start), group, style);
  if (cut.exists() && cut.is_certain) {
    throw InputError(source.place(begin),
                     fmt::format("the regex \"{}\" takes \"{}\" out of \"{}\"; make its group hold "
                                 "the whole number",
                                 edit.text("regex"), group, text::excerpt(cut.whole)));
  }
  return slot;
}

}  // namespace

std::vector<Slot> pick_in_text(const study::Element& edit, EditSource& source) {
  TextPicker picker(edit, source);
  return edit.has("label") ? picker.by_label() : edit.has("line") ? picker.by_line() : picker.all();
}

std::vector<Slot> pick_by_regex(const study::Element& edit, EditSource& source) {
  const auto pattern = compile_pattern(edit);
  const int count = pattern->NumberOfCapturingGroups();
  if (count == 0)
    edit.fail("the regex needs a group around the value, as in \"cost = (\\S+)\"", "regex");
  const Region region = region_of(edit, source, without_comments(source.text));
  // With every line ended by LF alone, $ and \S work on any file.
  std::string plain;
  std::vector<std::size_t> dropped;
  for (std::size_t at = region.begin; at < region.end; ++at) {
    if (source.text.substr(at).starts_with("\r\n")) {
      dropped.push_back(plain.size());
    } else {
      plain += source.text[at] == '\r' ? '\n' : source.text[at];
    }
  }
  const auto in_source = [&](const char* at) {
    const auto offset = static_cast<std::size_t>(at - plain.data());
    return region.begin + offset +
           static_cast<std::size_t>(std::ranges::lower_bound(dropped, offset) - dropped.begin());
  };
  std::vector<std::string_view> matches;
  re2::StringPiece groups[2];
  for (std::size_t from = 0; from <= plain.size() && pattern->Match(plain, from, plain.size(),
                                                                    RE2::UNANCHORED, groups, 2);) {
    from = static_cast<std::size_t>(groups[0].data() - plain.data()) +
           std::max<std::size_t>(1, groups[0].size());
    if (groups[1].data() == nullptr) continue;
    const std::size_t begin = in_source(groups[1].data());
    matches.push_back(
        source.text.substr(begin, in_source(groups[1].data() + groups[1].size()) - begin));
  }
  if (matches.empty()) {
    const std::string written = edit.text("regex");
    const auto start = std::ranges::find_if(written, text::is_letter);
    const std::string word(start, std::find_if_not(start, written.end(), text::is_word_character));
    throw InputError(
        edit.has("after") ? source.place(region.begin) : Place{source.file},
        fmt::format("the regex \"{}\" matches nothing{}{}", written, describe_region(edit),
                    text::did_you_mean(word, labels_in(plain))));
  }
  std::vector<Slot> slots;
  for (const std::string_view group : chosen_occurrence(edit, std::move(matches), source.file))
    slots.push_back(slot_of_group(edit, source, group));
  return slots;
}

}  // namespace ballast::adapters
