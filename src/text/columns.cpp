#include "ballast/text/columns.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <utility>

#include "ballast/text/strings.h"

namespace ballast::text {
namespace {

std::size_t columns_taken_by(char32_t code) {
  using Span = std::pair<char32_t, char32_t>;
  // The main combining and wide blocks of Unicode; see its Annex 11, "East Asian Width".
  static constexpr std::array kZero{Span{0x300, 0x36F}, Span{0x200B, 0x200F}, Span{0x20D0, 0x20FF},
                                    Span{0xFE00, 0xFE0F}};
  static constexpr std::array kWide{
      Span{0x1100, 0x115F}, Span{0x2E80, 0xA4CF},   Span{0xAC00, 0xD7A3},  Span{0xF900, 0xFAFF},
      Span{0xFF01, 0xFF60}, Span{0x1F300, 0x1FAFF}, Span{0x20000, 0x3FFFD}};
  const auto holds = [code](const Span& span) { return code >= span.first && code <= span.second; };
  if (std::any_of(kZero.begin(), kZero.end(), holds)) return 0;
  return std::any_of(kWide.begin(), kWide.end(), holds) ? 2 : 1;
}

std::size_t widest_word(std::string_view text) {
  std::size_t widest = 0;
  for (const std::string_view word : words(text)) widest = std::max(widest, display_width(word));
  return widest;
}

/// Lays out rows within a width; see `align_columns`.
class ColumnFitter {
 public:
  ColumnFitter(const TextRows& rows, std::size_t first_right, std::size_t width, bool has_headings)
      : rows_(rows), first_right_(first_right), width_(width), has_headings_(has_headings) {
    std::size_t count = 0;
    for (const auto& row : rows) count = std::max(count, row.size());
    labels_ = first_right < count ? std::max<std::size_t>(first_right, 1) : 1;
    for (std::size_t c = 0; c < count; ++c) {
      const Column column = measure(c);
      if (column.width > 0) columns_.push_back(column);
    }
  }

  std::string text() const {
    if (const auto whole = fitted(columns_)) return draw(*whole);
    const auto values = std::find_if(columns_.begin(), columns_.end(),
                                     [&](const Column& each) { return each.index >= labels_; });
    std::vector<std::string> blocks;
    for (auto next = values; next != columns_.end();) {
      Block block(columns_.begin(), values);
      std::optional<Block> widest;
      for (; next != columns_.end(); ++next) {
        block.push_back(*next);
        std::optional<Block> wider = fitted(block);
        if (!wider) break;
        widest = std::move(wider);
      }
      if (!widest) return as_list();
      blocks.push_back(draw(*widest));
    }
    return blocks.empty() ? as_list() : join(blocks, "\n");
  }

 private:
  struct Column {
    std::size_t index = 0;
    std::size_t gap = 0;  ///< blanks before it
    std::size_t width = 0;
    std::size_t with_wrapped_heading = 0;
    std::size_t with_wrapped_cells = 0;
  };
  using Block = std::vector<Column>;

  static constexpr std::size_t kNarrowGap = 2;
  static constexpr std::size_t kWideGap = 3;

  std::string_view cell(std::size_t r, std::size_t c) const {
    return c < rows_[r].size() ? std::string_view(rows_[r][c]) : std::string_view();
  }
  bool is_heading(std::size_t r) const { return has_headings_ && r == 0; }

  Column measure(std::size_t c) const {
    const bool is_left = c < first_right_;
    Column column{.index = c};
    std::size_t word = 0;
    for (std::size_t r = 0; r < rows_.size(); ++r) {
      const std::size_t whole = display_width(cell(r, c));
      word = std::max(word, widest_word(cell(r, c)));
      column.width = std::max(column.width, whole);
      column.with_wrapped_heading =
          std::max(column.with_wrapped_heading, is_heading(r) ? word : whole);
    }
    // Text in a column of less than a quarter of the line is hard to read.
    column.with_wrapped_cells =
        is_left ? std::min(column.with_wrapped_heading, std::max(word, width_ / 4))
                : column.with_wrapped_heading;
    return column;
  }

  bool fits(const Block& block) const {
    return std::accumulate(block.begin(), block.end(), std::size_t{0},
                           [](std::size_t sum, const Column& each) {
                             return sum + each.gap + each.width;
                           }) <= width_;
  }

  /// Narrows the columns of text until the block fits, the one with most room to spare first.
  void narrow_text(Block& block) const {
    const auto spare = [](const Column& each) { return each.width - each.with_wrapped_cells; };
    while (!fits(block)) {
      Column& loosest =
          *std::max_element(block.begin(), block.end(),
                            [&](const Column& a, const Column& b) { return spare(a) < spare(b); });
      if (spare(loosest) == 0) return;
      --loosest.width;
    }
  }

  std::optional<Block> fitted(Block block) const {
    // All headings are wrapped alike, which reads better than some of each kind.
    for (const auto width : {&Column::width, &Column::with_wrapped_heading}) {
      for (Column& column : block) {
        column.width = column.*width;
        column.gap = column.index < first_right_ ? kNarrowGap : kWideGap;
      }
      if (fits(block)) return block;
      for (Column& column : block) column.gap = kNarrowGap;
      if (fits(block)) return block;
    }
    narrow_text(block);
    if (fits(block)) return block;
    return std::nullopt;
  }

  std::string draw_row(const Block& block, std::size_t r) const {
    TextRows pieces;
    std::size_t height = 1;
    for (const Column& column : block) {
      pieces.push_back(wrap_words(cell(r, column.index), column.width));
      height = std::max(height, pieces.back().size());
    }
    std::vector<std::string> drawn(height);
    for (std::size_t k = 0; k < block.size(); ++k) {
      const bool is_left = block[k].index < first_right_;
      // Headings sit on the last line, and so do numbers beside a wrapped label.
      const bool at_bottom = is_heading(r) || !is_left;
      pieces[k].insert(at_bottom ? pieces[k].begin() : pieces[k].end(), height - pieces[k].size(),
                       "");
      for (std::size_t line = 0; line < height; ++line) {
        const std::string& piece = pieces[k][line];
        const std::string padding(block[k].width - display_width(piece), ' ');
        drawn[line].append(block[k].gap, ' ').append(is_left ? piece + padding : padding + piece);
      }
    }
    for (std::string& line : drawn) line.erase(line.find_last_not_of(' ') + 1);
    return join(drawn, "\n") + '\n';
  }

  std::string draw(const Block& block) const {
    std::string table;
    for (std::size_t r = 0; r < rows_.size(); ++r) table += draw_row(block, r);
    return table;
  }

  bool has_cells(std::size_t c) const {
    for (std::size_t r = 1; r < rows_.size(); ++r) {
      if (!cell(r, c).empty()) return true;
    }
    return false;
  }

  /// Each row as its first cell, with the other cells below it after their headings.
  std::string as_list() const {
    std::string list;
    for (std::size_t r = 0; r < rows_.size(); ++r) {
      for (std::size_t c = 0; c < rows_[r].size(); ++c) {
        if (rows_[r][c].empty() || (is_heading(r) && has_cells(c))) continue;
        std::string item(has_headings_ && r > 0 ? cell(0, c) : "");
        item.append(item.empty() ? "" : ": ").append(rows_[r][c]);
        const std::size_t room = width_ - std::min(width_, widest_word(item));
        const std::size_t indent = std::min(room, c == 0 ? kNarrowGap : 2 * kNarrowGap);
        for (const std::string& line : wrap_words(item, width_ - indent)) {
          list.append(indent, ' ').append(line) += '\n';
        }
      }
    }
    return list;
  }

  const TextRows& rows_;
  std::size_t first_right_;
  std::size_t width_;
  bool has_headings_;
  std::size_t labels_ = 1;  ///< how many columns each block repeats
  Block columns_;           ///< those that are not empty
};

}  // namespace

std::size_t display_width(std::string_view text) {
  const auto is_continuation = [](char c) {
    return (static_cast<unsigned char>(c) & 0xC0) == 0x80;
  };
  std::size_t width = 0;
  for (std::size_t at = 0; at < text.size();) {
    const auto lead = static_cast<unsigned char>(text[at++]);
    char32_t code = lead & (lead >= 0xF0 ? 0x07 : lead >= 0xE0 ? 0x0F : lead >= 0xC0 ? 0x1F : 0x7F);
    for (; lead >= 0xC0 && at < text.size() && is_continuation(text[at]); ++at) {
      code = code << 6 | (static_cast<unsigned char>(text[at]) & 0x3F);
    }
    width += columns_taken_by(code);
  }
  return width;
}

std::vector<std::string> wrap_words(std::string_view text, std::size_t width) {
  if (display_width(text) <= width) return {std::string(text)};
  std::vector<std::string> wrapped;
  std::size_t used = 0;
  for (const std::string_view word : words(text)) {
    const std::size_t size = display_width(word);
    if (wrapped.empty() || used + 1 + size > width) {
      wrapped.emplace_back(word);
      used = size;
    } else {
      wrapped.back().append(" ").append(word);
      used += 1 + size;
    }
  }
  return wrapped;
}

std::string align_columns(const TextRows& rows, std::size_t first_right) {
  return align_columns(rows, first_right, std::string::npos);
}

std::string align_columns(const TextRows& rows, std::size_t first_right, std::size_t width) {
  return ColumnFitter(rows, first_right, width, false).text();
}

std::string align_table(const TextRows& rows, std::size_t first_right, std::size_t width) {
  return ColumnFitter(rows, first_right, width, true).text();
}

}  // namespace ballast::text
