#include "ballast/adapters/pest/template_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "ballast/text/numbers/number.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// Text to keep, then a parameter space unless `source` is empty.
struct TemplatePiece {
  std::string_view literal;
  std::string_view source;
  Place place;
  std::size_t variable = 0;
};

std::size_t find_parameter(std::string_view name, const study::Variables& variables,
                           const Place& place) {
  if (const auto exact = variables.find(name)) return *exact;
  for (std::size_t i = 0; i < variables.all.size(); ++i) {
    if (text::equal_ignoring_case(variables.all[i].name, name)) return i;
  }
  throw InputError(place, fmt::format("no variable named \"{}\"{}", text::excerpt(name),
                                      text::did_you_mean(name, variables.names())));
}

std::vector<TemplatePiece> split_template(const PestTemplateText& file,
                                          const study::Variables& variables) {
  std::string_view rest = file.text;
  const std::vector<std::string_view> head = text::words(text::take_line(rest));
  if (head.size() != 2 || (text::lower(head[0]) != "ptf" && text::lower(head[0]) != "jtf") ||
      head[1].size() != 1 || text::is_word_character(head[1][0])) {
    throw InputError({file.file, 1},
                     "a PEST template starts with ptf and a marker character, such as \"ptf ~\"");
  }
  const char marker = head[1][0];
  std::vector<TemplatePiece> pieces;
  Place place{file.file, 2};
  for (auto open = rest.find(marker); open != std::string_view::npos; open = rest.find(marker)) {
    place.line += text::line_at(rest, open) - 1;
    const std::size_t close = rest.find(marker, open + 1);
    if (close == std::string_view::npos || close > rest.find_first_of("\r\n", open))
      throw InputError(place,
                       fmt::format("a {} is not closed on its line; add the closing one", marker));
    const std::string_view name = text::trim(rest.substr(open + 1, close - open - 1));
    pieces.push_back({rest.substr(0, open), rest.substr(open, close + 1 - open), place,
                      find_parameter(name, variables, place)});
    rest.remove_prefix(close + 1);
  }
  pieces.push_back({rest});
  return pieces;
}

/// 1.5e-05 as 1.5e-5, and 1e+20 as 1.e20.
std::string compact(const std::string& number) {
  const std::size_t e = number.find('e');
  std::string mantissa = number.substr(0, e);
  if (mantissa.find('.') == std::string::npos) mantissa += '.';
  return e == std::string::npos ? mantissa
                                : fmt::format("{}e{}", mantissa, std::stoi(number.substr(e + 1)));
}

}  // namespace

std::string fit_number(double value, std::size_t width) {
  std::string best = compact(fmt::format("{}", value));
  if (best.ends_with('.')) best += '0';
  if (best.size() <= width) return best;
  best.clear();
  double least_error = std::abs(value);
  const auto consider = [&](std::string number) {
    if (number.size() > width && std::abs(value) < 1 && number.find('e') == std::string::npos &&
        number[number.find('.') - 1] == '0') {
      number.erase(number.find('.') - 1, 1);
    }
    const double error = std::abs(std::strtod(number.c_str(), nullptr) - value);
    if (number.size() > width || error >= least_error) return;
    least_error = error;
    best = std::move(number);
  };
  for (std::size_t digits = 0; digits < std::min<std::size_t>(width, 24); ++digits) {
    if (std::abs(value) < 1e24) consider(compact(fmt::format("{:.{}f}", value, digits)));
    consider(compact(fmt::format("{:.{}e}", value, digits)));
  }
  return best;
}

std::vector<Template> parse_pest_templates(const std::vector<PestTemplateText>& files,
                                           const study::Variables& variables) {
  std::vector<std::vector<TemplatePiece>> split;
  std::vector<std::size_t> narrowest(variables.all.size(), SIZE_MAX);
  for (const PestTemplateText& file : files) {
    for (const TemplatePiece& piece : split.emplace_back(split_template(file, variables))) {
      if (piece.source.empty()) continue;
      narrowest[piece.variable] =
          std::min(narrowest[piece.variable], text::count_characters(piece.source));
    }
  }
  std::vector<Template> templates;
  for (const std::vector<TemplatePiece>& pieces : split) {
    Template& content = templates.emplace_back(variables);
    for (const TemplatePiece& piece : pieces) {
      content.append(piece.literal);
      if (piece.source.empty()) continue;
      const std::size_t width = text::count_characters(piece.source);
      const auto write = [width, room = narrowest[piece.variable],
                          whole = variables.all[piece.variable].is_count](double value) {
        const std::string number = whole ? "" : fit_number(value, room);
        // One that cannot fit is written in full, for the template to refuse.
        return fmt::format("{:>{}}", number.empty() ? text::format_number(value) : number, width);
      };
      content.append(Placeholder{.source = std::string(piece.source),
                                 .place = piece.place,
                                 .variable = piece.variable,
                                 .write_number = write,
                                 .text_format = fmt::format("{{:<{}}}", width),
                                 .width = width});
    }
  }
  return templates;
}

}  // namespace ballast::adapters
