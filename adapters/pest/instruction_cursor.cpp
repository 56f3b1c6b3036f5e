#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "ballast/adapters/outputs/number_cut.h"
#include "ballast/adapters/outputs/readers.h"
#include "ballast/adapters/pest/instruction_file.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// Moves through a model's output, down and to the right only.
class InstructionCursor {
 public:
  InstructionCursor(const InstructionFile& instructions, evaluate::Document& document, char decimal,
                    bool is_packed)
      : instructions_(instructions),
        name_(document.name()),
        lines_(lines_of(document)),
        style_{.decimal = decimal},
        blanks_(decimal == ',' ? " \t;" : " \t,"),
        is_packed_(is_packed) {}

  void follow(std::span<const Instruction> items, std::vector<evaluate::Reading>& readings) {
    for (items = items.subspan(find_line(items)); !items.empty(); items = items.subspan(1)) {
      const Instruction& item = items[0];
      if (item.kind == Kind::marker && !pass_marker(item))
        fail(item, fmt::format("the marker \"{}\" is not in the rest of the line", item.text));
      if (item.kind == Kind::whitespace) {
        at_ = line_.find_first_not_of(" \t", line_.find_first_of(" \t", at_));
        if (at_ == std::string_view::npos) fail(item, "nothing follows the white space");
      }
      if (item.kind == Kind::tab) {
        at_ = offset_of(item.first + 1);
        if (item.first > text::count_characters(line_)) fail(item, "the line ends before that tab");
      }
      if (item.is_observation()) {
        const std::string_view cell = take_cell(item, items.size() > 1 ? &items[1] : nullptr);
        if (!item.text.empty()) readings.push_back(read(item, cell));
      }
    }
  }

 private:
  using Kind = Instruction::Kind;

  [[noreturn]] void fail(const Instruction& item, const std::string& message) const {
    throw InputError(
        {name_, static_cast<int>(std::min(number_, lines_.size()))},
        fmt::format("{} (instruction at {}:{})", message,
                    instructions_.file.substr(instructions_.file.rfind('/') + 1), item.line));
  }

  bool go_to(std::size_t number) {
    number_ = number;
    at_ = 0;
    if (number_ <= lines_.size()) line_ = lines_[number_ - 1];
    return number_ <= lines_.size();
  }

  bool pass_marker(const Instruction& marker) {
    const std::size_t found = line_.find(marker.text, at_);
    if (found != std::string_view::npos) at_ = found + marker.text.size();
    return found != std::string_view::npos;
  }

  /// Returns how many items that took. Markers that open an instruction line are searched for
  /// together.
  std::size_t find_line(std::span<const Instruction> items) {
    if (items[0].kind == Kind::advance) {
      if (!go_to(number_ + items[0].first)) fail(items[0], "the file ends here, too early");
      return 1;
    }
    const auto end = std::find_if(items.begin(), items.end(), [](const Instruction& item) {
      return item.kind != Kind::marker;
    });
    const std::size_t from = number_;
    while (go_to(number_ + 1)) {
      if (std::all_of(items.begin(), end,
                      [&](const Instruction& item) { return pass_marker(item); }))
        return static_cast<std::size_t>(end - items.begin());
    }
    number_ = from;
    fail(items[0], fmt::format("no line from here on holds the marker \"{}\"{}", items[0].text,
                               end - items.begin() > 1 ? " and those after it" : ""));
  }

  std::size_t offset_of(std::size_t column) const {
    return column > 1 ? text::characters(line_, 1, column - 1).size() : 0;
  }

  std::string_view take_cell(const Instruction& item, const Instruction* next) {
    std::size_t begin = offset_of(item.first);
    std::size_t end = offset_of(item.last + 1);
    if (item.kind != Kind::fixed) {
      begin = line_.find_first_not_of(blanks_, std::max(begin, at_));
      if (begin == std::string_view::npos || (item.kind == Kind::semi_fixed && begin >= end))
        fail(item, fmt::format("there is no number at that position for \"{}\"",
                               item.text.empty() ? "dum" : item.text));
      end = std::min(line_.find_first_of(blanks_, begin), line_.size());
    }
    if (item.kind == Kind::semi_fixed)
      begin = std::max(at_, line_.find_last_of(blanks_, begin) + 1);
    if (item.kind == Kind::non_fixed && next != nullptr && next->kind == Kind::marker)
      end = std::min(end, line_.find(next->text, begin + 1));
    const std::string_view cell = line_.substr(begin, end - begin);
    cut_ = cut_of_columns(line_, cell, style_);
    // A neighbouring item that takes the very next column shows that the fields touch.
    const bool left_is_taken = begin <= at_ && at_ > 0 && item.kind == Kind::fixed;
    const bool right_is_taken =
        next != nullptr && next->is_observation() && next->first == item.last + 1;
    if (is_packed_ || item.kind != Kind::fixed ||
        ((left_is_taken || cut_.whole.data() >= cell.data()) &&
         (right_is_taken || cut_.whole.data() + cut_.whole.size() <= cell.data() + cell.size())))
      cut_ = {};
    at_ = end;
    return cell;
  }

  evaluate::Reading read(const Instruction& item, std::string_view cell) const {
    const Place place{name_, static_cast<int>(number_)};
    evaluate::Reading reading = reading_of_cell(cell, style_, line_, place);
    if (cut_.exists() && reading.error.empty()) {
      reading.error = located(
          place,
          describe_cut(cut_, cell, fmt::format("[{}]{}:{}", item.text, item.first, item.last)));
    }
    return reading;
  }

  const InstructionFile& instructions_;
  std::string name_;
  const std::vector<std::string_view>& lines_;
  text::NumberStyle style_;
  const char* blanks_;
  bool is_packed_;
  std::size_t number_ = 0;  ///< of the present line, from 1
  std::string_view line_;
  std::size_t at_ = 0;  ///< the first byte that has not been passed
  Cut cut_;             ///< made by the latest cell
};

}  // namespace

std::vector<evaluate::Reading> follow_instructions(const InstructionFile& instructions,
                                                   evaluate::Document& document, char decimal,
                                                   bool is_packed) {
  std::vector<evaluate::Reading> readings;
  InstructionCursor cursor(instructions, document, decimal, is_packed);
  for (const std::vector<Instruction>& line : instructions.lines) cursor.follow(line, readings);
  return readings;
}

}  // namespace ballast::adapters
