#include "ballast/text/structure/line_index.h"

#include <algorithm>

#include "ballast/text/strings.h"

namespace ballast::text {

LineIndex::LineIndex(std::string_view text) : text_(text) {
  std::string_view rest = text;
  do {
    starts_.push_back(text.size() - rest.size());
    take_line(rest);
  } while (!rest.empty());
}

int LineIndex::line_of(std::size_t offset) const {
  return static_cast<int>(std::ranges::upper_bound(starts_, offset) - starts_.begin());
}

std::size_t LineIndex::start(int line) const {
  return line > count() ? text_.size() : starts_[static_cast<std::size_t>(std::max(line, 1) - 1)];
}

std::size_t LineIndex::end(int line) const {
  std::size_t at = start(line + 1);
  while (at > start(line) && (text_[at - 1] == '\n' || text_[at - 1] == '\r')) --at;
  return at;
}

std::size_t CharacterCursor::offset(std::size_t start, std::size_t characters) {
  if (start != start_ || characters < characters_) {
    at_ = start_ = start;
    characters_ = 0;
  }
  for (; characters_ < characters && at_ < text_.size(); ++characters_) {
    ++at_;
    while (at_ < text_.size() && (text_[at_] & 0xC0) == 0x80) ++at_;
  }
  return at_;
}

}  // namespace ballast::text
