#include "ballast/climate/svg_plot.h"

#include <fmt/format.h>

#include <cmath>
#include <pugixml.hpp>
#include <utility>

#include "ballast/text/strings.h"
#include "ballast/text/xml_printing.h"

namespace ballast::climate {
namespace {

constexpr double kPlotTop = 10;
constexpr double kPlotBottom = 26;

/// pugixml ends a string at NUL, so NUL becomes the replacement character U+FFFD.
std::string without_nul(std::string_view text) {
  return text::replace_all(text, {"\0", 1}, "\xEF\xBF\xBD");
}

using SvgAttributes = std::initializer_list<std::pair<const char*, std::string_view>>;

pugi::xml_node add_element(pugi::xml_node parent, const char* tag, SvgAttributes attributes = {}) {
  pugi::xml_node element = parent.append_child(tag);
  for (const auto& [name, value] : attributes)
    element.append_attribute(name) = without_nul(value).c_str();
  return element;
}

void add_text(pugi::xml_node parent, const char* tag, std::string_view text,
              SvgAttributes attributes = {}) {
  add_element(parent, tag, attributes).text() = without_nul(text).c_str();
}

/// The start tag alone, for an element whose content is printed separately.
std::string start_tag(const char* tag, SvgAttributes attributes) {
  pugi::xml_document document;
  return text::printed_tag(add_element(document, tag, attributes), ">");
}

std::string tenths(double pixels) { return fmt::format("{:.1f}", pixels); }
std::string shortest(double pixels) { return fmt::format("{}", pixels); }

}  // namespace

// For the HTML around the charts. pugixml has no escaping that covers both ">" and quotes.
std::string escape_markup(std::string_view text) {
  std::string escaped = text::replace_all(text, "&", "&amp;");
  escaped = text::replace_all(escaped, "<", "&lt;");
  escaped = text::replace_all(escaped, ">", "&gt;");
  return text::replace_all(escaped, "\"", "&quot;");
}

PlotAxis round_axis(double min, double max, std::string_view suffix) {
  constexpr double kMostTicks = 8;
  if (max <= min) max = min + 1;
  const double decade = std::pow(10, std::floor(std::log10((max - min) / kMostTicks)));
  double step = decade;
  for (const double multiple : {2, 5, 10}) {
    if ((max - min) / step > kMostTicks) step = decade * multiple;
  }
  PlotAxis axis{min, max};
  for (auto i = std::lround(std::ceil(min / step)); i * step <= max; ++i) {
    axis.ticks.push_back({i * step, fmt::format("{:g}{}", i * step, suffix)});
  }
  return axis;
}

SvgPlot::SvgPlot(PlotAxis x, PlotAxis y, double inner_height)
    : x_(std::move(x)), y_(std::move(y)), inner_height_(inner_height) {
  pugi::xml_document grid;
  for (const PlotAxis::Tick& tick : x_.ticks) {
    const std::string at = tenths(across(tick.value));
    add_element(
        grid, "path",
        {{"class", "rule"}, {"d", fmt::format("M{} {}v{:.1f}", at, kPlotTop, inner_height_)}});
    add_text(grid, "text", tick.label, {{"x", at}, {"y", tenths(kPlotTop + inner_height_ + 14)}});
  }
  for (const PlotAxis::Tick& tick : y_.ticks) {
    const std::string at = tenths(down(tick.value));
    add_element(grid, "path",
                {{"class", "rule"}, {"d", fmt::format("M{} {}h{}", kLeft, at, kInnerWidth)}});
    add_text(grid, "text", tick.label, {{"class", "side"}, {"x", shortest(kLeft - 6)}, {"y", at}});
  }
  marks_ = text::printed_xml(grid);
}

double SvgPlot::across(double x) const {
  return kLeft + kInnerWidth * (x - x_.min) / (x_.max - x_.min);
}

double SvgPlot::down(double y) const {
  return kPlotTop + inner_height_ * (y_.max - y) / (y_.max - y_.min);
}

void SvgPlot::open_group(std::string_view style_class) {
  marks_ += '\n' + start_tag("g", {{"class", style_class}});
}

void SvgPlot::close_group() { marks_ += "</g>"; }

void SvgPlot::dot(double x, double y, double radius, std::string_view tooltip) {
  pugi::xml_document mark;
  const pugi::xml_node circle =
      add_element(mark, "circle",
                  {{"cx", tenths(across(x))}, {"cy", tenths(down(y))}, {"r", shortest(radius)}});
  add_text(circle, "title", tooltip);
  marks_ += text::printed_xml(mark);
}

void SvgPlot::badge(double x, double y, std::string_view label, std::string_view tooltip) {
  pugi::xml_document mark;
  const std::string move = fmt::format("translate({:.1f} {:.1f})", across(x), down(y));
  const pugi::xml_node group = add_element(mark, "g", {{"class", "badge"}, {"transform", move}});
  add_text(group, "title", tooltip);
  // It stands above its point, so as not to hide a tight cluster.
  add_element(group, "path", {{"d", "M0 0v-9"}});
  add_element(group, "circle", {{"cy", "-17"}, {"r", "8"}});
  add_text(group, "text", label, {{"y", "-17"}});
  marks_ += text::printed_xml(mark);
}

void SvgPlot::curve(const std::vector<double>& values, std::string_view tooltip) {
  std::string points;
  for (std::size_t i = 0; i < values.size(); ++i) {
    points += fmt::format("{:.1f},{:.1f} ", across(i + 0.5), down(values[i]));
  }
  pugi::xml_document mark;
  add_text(add_element(mark, "polyline", {{"points", points}}), "title", tooltip);
  marks_ += text::printed_xml(mark);
}

std::string SvgPlot::svg(std::string_view description) const {
  const std::string view =
      fmt::format("0 0 {} {:.0f}", kWidth, kPlotTop + inner_height_ + kPlotBottom);
  pugi::xml_document frame;
  add_element(frame, "rect",
              {{"class", "rule"},
               {"x", shortest(kLeft)},
               {"y", shortest(kPlotTop)},
               {"width", shortest(kInnerWidth)},
               {"height", tenths(inner_height_)}});
  return start_tag("svg", {{"viewBox", view}, {"role", "img"}, {"aria-label", description}}) +
         text::printed_xml(frame) + marks_ + "</svg>";
}

}  // namespace ballast::climate
