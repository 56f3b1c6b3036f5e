#pragma once

#include <string_view>
#include <vector>

namespace ballast::text {

/// Converts between the bytes of a text and its lines, which are counted from 1.
class LineIndex {
 public:
  /// `text` must outlive it.
  explicit LineIndex(std::string_view text);

  int count() const { return static_cast<int>(starts_.size()); }
  int line_of(std::size_t offset) const;
  /// The end of the text for a line beyond it.
  std::size_t start(int line) const;
  /// Where the line's ending starts.
  std::size_t end(int line) const;

 private:
  std::string_view text_;
  std::vector<std::size_t> starts_;
};

/// Finds bytes from positions that a parser counts in UTF-8 characters. It is quickest when they
/// are asked for in ascending order.
class CharacterCursor {
 public:
  explicit CharacterCursor(std::string_view text) : text_(text) {}

  /// The byte that is `characters` on from the byte `start`.
  std::size_t offset(std::size_t start, std::size_t characters);

 private:
  std::string_view text_;
  std::size_t start_ = 0;
  std::size_t characters_ = 0;
  std::size_t at_ = 0;
};

}  // namespace ballast::text
