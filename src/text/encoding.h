#pragma once

#include <string>
#include <string_view>

namespace ballast::text {

enum class Charset { utf8, utf16le, utf16be, utf32le, utf32be, windows1252 };

struct Encoding {
  Charset charset = Charset::utf8;
  bool byte_order_mark = false;
};

/// Looks at the byte-order mark, then for UTF-16's zero bytes. Other text that is not UTF-8 is read
/// as Windows-1252, in which every byte has a meaning, so that decoding and encoding lose nothing.
Encoding detect_encoding(std::string_view bytes);

/// UTF-8 without a byte-order mark.
std::string decode(std::string_view bytes, Encoding encoding);
inline std::string decode(std::string_view bytes) { return decode(bytes, detect_encoding(bytes)); }

/// The inverse of `decode`. Throws InputError for a character that the charset lacks.
std::string encode(std::string_view utf8, Encoding encoding);

}  // namespace ballast::text
