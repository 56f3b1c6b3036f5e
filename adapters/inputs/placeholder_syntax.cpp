#include "ballast/adapters/inputs/placeholder_syntax.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

constexpr std::size_t kWidestField = 1000;

/// The digits from `at` on, or more than kWidestField if they are too many.
std::size_t field_size(std::string_view format, std::size_t at) {
  std::size_t size = 0;
  for (; at < format.size() && text::is_digit(format[at]) && size <= kWidestField; ++at) {
    size = 10 * size + static_cast<std::size_t>(format[at] - '0');
  }
  return size;
}

/// Where the sign is in fmt's [[fill]align][sign][#][0][width][.precision][type].
std::size_t after_alignment(std::string_view format) {
  const std::size_t align = format.substr(0, 2).find_last_of("<>^");
  return align == std::string_view::npos ? 0 : align + 1;
}

std::size_t format_width(std::string_view format) {
  return field_size(format, format.find_first_not_of("+- #0", after_alignment(format)));
}

bool may_end_in_a_point(std::string_view format) {
  format.remove_prefix(after_alignment(format));
  return format.find('#') != std::string_view::npos &&
         format.find_first_of("aAeEfF") == std::string_view::npos;
}

/// From version 10 on, fmt writes 3. for 3.0, which is no number in JSON and would miss the cache.
auto with_digit_after_point(std::string_view format) {
  const std::size_t digits =
      std::min(format.find_first_of(".gGL", format.rfind('#')), format.size());
  return [asked = fmt::format("{{:{}}}", format),
          unpadded = fmt::format("{{:#{}}}", format.substr(digits)),
          whole = fmt::format("{{:{}.1f}}", format.substr(0, digits))](double value) {
    return fmt::format(fmt::runtime(unpadded), value).ends_with('.')
               ? fmt::format(fmt::runtime(whole), std::nearbyint(value))
               : fmt::format(fmt::runtime(asked), value);
  };
}

void set_format(Placeholder& placeholder, std::string_view format, bool is_text) try {
  const std::size_t point = format.rfind('.');
  placeholder.width = format_width(format);
  if (placeholder.width > kWidestField || format.find_first_of("{}") != std::string_view::npos ||
      (point != std::string_view::npos && field_size(format, point + 1) > kWidestField)) {
    throw fmt::format_error("too large");
  }
  const std::string pattern = fmt::format("{{:{}}}", format);
  if (is_text) {
    (void)fmt::format(fmt::runtime(pattern), "");
    placeholder.text_format = pattern;
    return;
  }
  if (format.ends_with('d')) {
    placeholder.write_number = [pattern, place = placeholder.place](double value) {
      if (value != std::floor(value) || std::abs(value) > 0x1p53) {
        throw InputError(
            place,
            fmt::format("the format d takes whole numbers, not {}; use .0f, or round(...)", value));
      }
      return fmt::format(fmt::runtime(pattern), static_cast<long long>(value));
    };
  } else if (may_end_in_a_point(format)) {
    placeholder.write_number = with_digit_after_point(format);
  } else {
    placeholder.write_number = [pattern](double value) {
      return fmt::format(fmt::runtime(pattern), value);
    };
  }
  placeholder.write_number(0);
} catch (const fmt::format_error& error) {
  throw InputError(placeholder.place,
                   fmt::format("\"{}\" is not a format for {} ({}); write one like {}", format,
                               is_text ? "text" : "a number", error.what(),
                               is_text ? "<20" : "10.3f, .6e or 5d"));
}

}  // namespace

Placeholder parse_placeholder(std::string_view inside, const Place& place,
                              const study::Variables& variables) {
  std::string_view subject = text::trim(inside);
  std::string_view format;
  // A colon may also be part of a name, or of `a ? b : c`.
  if (!variables.find(subject) && std::count(subject.begin(), subject.end(), ':') >
                                      std::count(subject.begin(), subject.end(), '?')) {
    format = subject.substr(subject.rfind(':') + 1);
    subject = text::trim(subject.substr(0, subject.rfind(':')));
  }
  if (subject.empty())
    throw InputError(place, "a placeholder is empty; put a variable's name in it");

  Placeholder placeholder{.place = place};
  bool is_text = true;
  if (subject == "study_dir" || subject == "run_dir") {
    placeholder.kind =
        subject == "study_dir" ? Placeholder::Kind::study_dir : Placeholder::Kind::run_dir;
  } else if (const auto variable = variables.find(subject)) {
    placeholder.variable = *variable;
    is_text = !variables.all[*variable].labels.empty();
  } else {
    if (const auto meant = text::nearest(subject, {"study_dir", "run_dir"});
        meant && subject.ends_with("dir")) {
      throw InputError(
          place, fmt::format("no variable named \"{}\"; did you mean \"{}\"?", subject, *meant));
    }
    placeholder.kind = Placeholder::Kind::expression;
    placeholder.expression = variables.expression(subject, place);
    is_text = false;
  }
  if (!format.empty()) set_format(placeholder, format, is_text);
  return placeholder;
}

}  // namespace ballast::adapters
