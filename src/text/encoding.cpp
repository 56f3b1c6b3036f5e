#include "ballast/text/encoding.h"

#include <algorithm>
#include <array>
#include <boost/locale/encoding_utf.hpp>

#include "ballast/text/error.h"

namespace ballast::text {
namespace {

using boost::locale::conv::utf_to_utf;
using namespace std::string_view_literals;

/// Bytes 0x80 to 0x9F of Windows-1252; its five unassigned bytes stand for themselves.
constexpr std::u32string_view kWindows1252High =
    U"\u20AC\x81\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\x8D\u017D\x8F"
    U"\x90\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\x9D\u017E\u0178";

std::string_view mark_of(Charset charset) {
  constexpr std::array kMarks{"\xEF\xBB\xBF"sv, "\xFF\xFE"sv,     "\xFE\xFF"sv,
                              "\xFF\xFE\0\0"sv, "\0\0\xFE\xFF"sv, ""sv};
  return kMarks.at(static_cast<std::size_t>(charset));
}

bool is_ascii_byte(char c) { return static_cast<unsigned char>(c) < 0x80; }

bool is_valid_utf8(std::string_view bytes) {
  namespace utf = boost::locale::utf;
  const char* at = bytes.data();
  const char* end = at + bytes.size();
  while ((at = std::find_if_not(at, end, is_ascii_byte)) != end) {
    const utf::code_point point = utf::utf_traits<char>::decode(at, end);
    if (point == utf::illegal || point == utf::incomplete) return false;
  }
  return true;
}

template <typename Unit>
std::string from_units(std::string_view bytes, bool big_endian) {
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (std::size_t i = 0; i < units.size() * sizeof(Unit); ++i) {
    const std::size_t place = big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    units[i / sizeof(Unit)] |= static_cast<Unit>(static_cast<unsigned char>(bytes[i])) << 8 * place;
  }
  return utf_to_utf<char>(units);
}

template <typename Unit>
std::string to_units(std::string_view utf8, bool big_endian) {
  std::string bytes;
  for (const Unit unit : utf_to_utf<Unit>(utf8.data(), utf8.data() + utf8.size())) {
    for (std::size_t i = 0; i < sizeof(Unit); ++i) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof(Unit) - 1 - i : i));
    }
  }
  return bytes;
}

std::string from_windows1252(std::string_view bytes) {
  std::string utf8;
  utf8.reserve(bytes.size());
  for (const char c : bytes) {
    const auto byte = static_cast<unsigned char>(c);
    const char32_t point = byte >= 0x80 && byte < 0xA0 ? kWindows1252High[byte - 0x80] : byte;
    boost::locale::utf::utf_traits<char>::encode(point, std::back_inserter(utf8));
  }
  return utf8;
}

std::string to_windows1252(std::string_view utf8) {
  std::string bytes;
  for (const char32_t point : utf_to_utf<char32_t>(utf8.data(), utf8.data() + utf8.size())) {
    if (point < 0x80 || (point >= 0xA0 && point <= 0xFF)) {
      bytes += static_cast<char>(point);
    } else if (const auto at = kWindows1252High.find(point); at != std::u32string_view::npos) {
      bytes += static_cast<char>(0x80 + at);
    } else {
      throw InputError("\"" + utf_to_utf<char>(std::u32string(1, point)) +
                       "\" cannot be written to a Windows-1252 file; save the file as UTF-8");
    }
  }
  return bytes;
}

}  // namespace

Encoding detect_encoding(std::string_view bytes) {
  for (const Charset charset :
       {Charset::utf8, Charset::utf32le, Charset::utf32be, Charset::utf16le, Charset::utf16be}) {
    if (bytes.starts_with(mark_of(charset))) return {charset, true};
  }
  const std::string_view head = bytes.substr(0, 512);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < head.size(); ++i) zeros.at(i % 2) += head[i] == '\0' ? 1 : 0;
  if (zeros[1] > head.size() / 3 && zeros[0] <= head.size() / 32) return {Charset::utf16le};
  if (zeros[0] > head.size() / 3 && zeros[1] <= head.size() / 32) return {Charset::utf16be};
  return {is_valid_utf8(bytes) ? Charset::utf8 : Charset::windows1252};
}

std::string decode(std::string_view bytes, Encoding encoding) {
  if (encoding.byte_order_mark) bytes.remove_prefix(mark_of(encoding.charset).size());
  switch (encoding.charset) {
    case Charset::utf8:
      return std::string(bytes);
    case Charset::utf16le:
    case Charset::utf16be:
      return from_units<char16_t>(bytes, encoding.charset == Charset::utf16be);
    case Charset::utf32le:
    case Charset::utf32be:
      return from_units<char32_t>(bytes, encoding.charset == Charset::utf32be);
    case Charset::windows1252:
      break;
  }
  return from_windows1252(bytes);
}

std::string encode(std::string_view utf8, Encoding encoding) {
  std::string bytes(encoding.byte_order_mark ? mark_of(encoding.charset) : "");
  switch (encoding.charset) {
    case Charset::utf8:
      return bytes.append(utf8);
    case Charset::utf16le:
    case Charset::utf16be:
      return bytes + to_units<char16_t>(utf8, encoding.charset == Charset::utf16be);
    case Charset::utf32le:
    case Charset::utf32be:
      return bytes + to_units<char32_t>(utf8, encoding.charset == Charset::utf32be);
    case Charset::windows1252:
      break;
  }
  return to_windows1252(utf8);
}

}  // namespace ballast::text
