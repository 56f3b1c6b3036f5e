#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ballast::text {

using TextRows = std::vector<std::vector<std::string>>;

/// The width to assume where the output is not a terminal.
constexpr std::size_t kDefaultWidth = 80;

/// How many columns of a terminal UTF-8 `text` takes. A combining accent takes none, and a Chinese,
/// Japanese or Korean character takes two.
std::size_t display_width(std::string_view text);

/// Breaks `text` at blanks into lines of at most `width` columns. A longer word is not cut, but
/// gets a line of its own. Text that fits is returned as it is.
std::vector<std::string> wrap_words(std::string_view text, std::size_t width);

/// Lays out UTF-8 cells in columns for a terminal, indented by two blanks. Columns from
/// `first_right` on are aligned to the right. Rows may differ in length.
std::string align_columns(const TextRows& rows, std::size_t first_right = std::string::npos);

/// The same within `width` columns. If the rows are too wide, it wraps the left-aligned cells, then
/// splits the columns into blocks that repeat the labels: the columns before `first_right`, or the
/// first column if none is right-aligned. If even one column does not fit beside the labels, it
/// lists the cells below each other. No word is cut, so a line is too long only if one word is.
std::string align_columns(const TextRows& rows, std::size_t first_right, std::size_t width);

/// The same for a table whose first row holds the headings. These are wrapped first.
std::string align_table(const TextRows& rows, std::size_t first_right, std::size_t width);

}  // namespace ballast::text
