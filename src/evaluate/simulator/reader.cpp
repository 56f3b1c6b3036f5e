#include "ballast/evaluate/simulator/reader.h"

#include "ballast/text/strings.h"
#include "ballast/text/tables/workbook.h"

namespace ballast::evaluate {

std::string_view Document::plain_text() {
  return once<std::string_view>("plain", [&]() -> std::string_view {
    if (text::is_workbook(bytes_))
      return once<std::string>("sheet", [&] { return text::sheet_as_csv(bytes_, name_, "", {}); });
    const text::Encoding encoding = text::detect_encoding(bytes_);
    constexpr std::size_t kMarkBytes = 3;
    const std::string_view utf8 = encoding.charset == text::Charset::utf8
                                      ? bytes_.substr(encoding.byte_order_mark ? kMarkBytes : 0)
                                      : text();
    if (utf8.find('\x1B') == std::string_view::npos) return utf8;
    return once<std::string>("colourless", [&] { return text::without_escapes(utf8); });
  });
}

}  // namespace ballast::evaluate
