#include <fmt/format.h>

#include "ballast/adapters/outputs/line_position.h"
#include "ballast/adapters/outputs/readers.h"
#include "ballast/adapters/selectors/labels.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// Moves to the start of the line that holds the byte at `offset`.
void advance_to_line(Passage& passage, std::size_t offset) {
  const std::size_t start = passage.text.substr(0, offset).find_last_of("\r\n") + 1;
  passage.line += text::line_at(passage.text, start) - 1;
  passage.text.remove_prefix(start);
}

class LabelReader {
 public:
  explicit LabelReader(const study::Element& output)
      : label_(output.text("label")),
        words_(words_of_label(label_)),
        marker_(output.find("after")),
        below_(static_cast<int>(output.find_integer("below", 0, 1'000'000).value_or(0))),
        position_(output),
        selection_(output) {}

  evaluate::Reading operator()(evaluate::Document& document) const {
    const std::string_view all = document.plain_text();
    Selection::Chooser matches(selection_);
    int bare_line = 0;
    std::string_view heading;  // The text before the latest value.
    Passage rest = passage_after(all, marker_, document.name());
    for (auto at = rest.text.find(words_[0]); at != std::string_view::npos;
         at = rest.text.find(words_[0]), ++rest.line) {
      advance_to_line(rest, at);
      const std::string_view line = text::take_line(rest.text);
      for (auto end = find_label_end(line, words_, 0); end != std::string_view::npos;
           end = find_label_end(line, words_, end)) {
        bare_line = rest.line;
        const Place place{document.name(), rest.line + below_};
        auto reading = below_ == 0 ? position_.read({all, line}, end, place)
                                   : position_.read({all, line_below(rest.text)}, 0, place);
        const std::string_view own = text::trim(line.substr(0, line.find_first_of(":=", end)));
        if (reading) heading = own;
        // If the same heading had a value before, the value is missing and the line is not just
        // prose.
        if (!reading && own == heading && own.size() < text::trim(line).size())
          reading = gives_no_value(line, place);
        if (reading) matches.add(std::move(*reading));
      }
    }
    if (!matches.empty())
      return matches.choice(document.name(), fmt::format("the label \"{}\"", label_));
    if (bare_line > 0) {
      throw InputError(
          {document.name(), bare_line},
          fmt::format(
              "no number follows the label \"{}\"; for a value on a later line, give below=\"N\"",
              label_));
    }
    throw InputError({document.name()},
                     fmt::format("the label \"{}\" was not found{}", label_,
                                 all.empty() ? ": the file is empty"
                                             : text::did_you_mean(label_, labels_in(all))));
  }

 private:
  std::string_view line_below(std::string_view rest) const {
    for (int i = 1; i < below_ && !rest.empty(); ++i) text::take_line(rest);
    return text::take_line(rest);
  }

  std::string label_;
  std::vector<std::string> words_;
  std::optional<std::string> marker_;
  int below_;
  LinePosition position_;
  Selection selection_;
};

}  // namespace

const std::vector<std::string_view>& lines_of(evaluate::Document& document) {
  return document.once<std::vector<std::string_view>>(
      "lines", [&] { return text::lines(document.plain_text()); });
}

Passage passage_after(std::string_view text, const std::optional<std::string>& marker,
                      const std::string& file) {
  Passage rest{text};
  if (!marker) return rest;
  const std::size_t at = text.find(*marker);
  if (at == std::string_view::npos)
    throw InputError({file},
                     fmt::format("the text \"{}\", named in after, was not found", *marker));
  advance_to_line(rest, at);
  text::take_line(rest.text);
  ++rest.line;
  return rest;
}

std::size_t first_line_after(evaluate::Document& document,
                             const std::optional<std::string>& marker) {
  return static_cast<std::size_t>(
      passage_after(document.plain_text(), marker, document.name()).line - 1);
}

ReadFunction label_reader(const study::Element& output) {
  allow_reader(output, {"label", "after", "below", "field", "chars", "packed"});
  return LabelReader(output);
}

ReadFunction line_reader(const study::Element& output) {
  output.allow({"name", "unit", "file", "decimal", "thousands", "brackets", "line", "field",
                "chars", "packed"});
  const bool last = output.text("line") == "last";
  return [wanted = last ? 0 : static_cast<int>(*output.find_integer("line", 1, 1'000'000'000)),
          position = LinePosition(output)](evaluate::Document& document) {
    const std::string_view all = document.plain_text();
    Place place{document.name()};
    std::string_view found;
    int lines = 0;
    for (std::string_view rest = all; !rest.empty() && (wanted == 0 || lines < wanted);) {
      const std::string_view line = text::take_line(rest);
      if (++lines == wanted || (wanted == 0 && !text::trim(line).empty()))
        std::tie(found, place.line) = std::pair(line, lines);
    }
    if (place.line == 0) throw InputError(place, fmt::format("it has only {} lines", lines));
    const auto reading = position.read({all, found}, 0, place);
    if (!reading)
      throw InputError(place, fmt::format("there is no number at that position in \"{}\"",
                                          text::excerpt(found)));
    return *reading;
  };
}

}  // namespace ballast::adapters
