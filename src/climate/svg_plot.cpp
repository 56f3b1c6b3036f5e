#include "ballast/climate/svg_plot.h"

#include <fmt/core.h>

#include <cmath>

#include "ballast/text/strings.h"

namespace ballast::climate {
namespace {

constexpr double kPlotTop = 10;
constexpr double kPlotBottom = 26;

}  // namespace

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
  for (const PlotAxis::Tick& tick : x_.ticks) {
    marks_ += fmt::format(
        R"(<path class="rule" d="M{0:.1f} {1}v{2:.1f}"/><text x="{0:.1f}" y="{3:.1f}">{4}</text>)",
        across(tick.value), kPlotTop, inner_height_, kPlotTop + inner_height_ + 14,
        escape_markup(tick.label));
  }
  for (const PlotAxis::Tick& tick : y_.ticks) {
    marks_ += fmt::format(
        R"(<path class="rule" d="M{0} {1:.1f}h{2}"/><text class="side" x="{3}" y="{1:.1f}">{4}</text>)",
        kLeft, down(tick.value), kInnerWidth, kLeft - 6, escape_markup(tick.label));
  }
}

double SvgPlot::across(double x) const {
  return kLeft + kInnerWidth * (x - x_.min) / (x_.max - x_.min);
}

double SvgPlot::down(double y) const {
  return kPlotTop + inner_height_ * (y_.max - y) / (y_.max - y_.min);
}

void SvgPlot::open_group(std::string_view style_class) {
  marks_ += fmt::format("\n<g class=\"{}\">", style_class);
}

void SvgPlot::close_group() { marks_ += "</g>"; }

void SvgPlot::dot(double x, double y, double radius, std::string_view tooltip) {
  marks_ += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{}"><title>{}</title></circle>)",
                        across(x), down(y), radius, escape_markup(tooltip));
}

void SvgPlot::badge(double x, double y, std::string_view label, std::string_view tooltip) {
  // It stands above its point, so as not to hide a tight cluster.
  marks_ +=
      fmt::format(R"svg(<g class="badge" transform="translate({:.1f} {:.1f})"><title>{}</title>)svg"
                  R"(<path d="M0 0v-9"/><circle cy="-17" r="8"/><text y="-17">{}</text></g>)",
                  across(x), down(y), escape_markup(tooltip), escape_markup(label));
}

void SvgPlot::curve(const std::vector<double>& values, std::string_view tooltip) {
  marks_ += "<polyline points=\"";
  for (std::size_t i = 0; i < values.size(); ++i) {
    marks_ += fmt::format("{:.1f},{:.1f} ", across(i + 0.5), down(values[i]));
  }
  marks_ += fmt::format("\"><title>{}</title></polyline>", escape_markup(tooltip));
}

std::string SvgPlot::svg(std::string_view description) const {
  return fmt::format(R"(<svg viewBox="0 0 {} {:.0f}" role="img" aria-label="{}">)"
                     R"(<rect class="rule" x="{}" y="{}" width="{}" height="{:.1f}"/>{}</svg>)",
                     kWidth, kPlotTop + inner_height_ + kPlotBottom, escape_markup(description),
                     kLeft, kPlotTop, kInnerWidth, inner_height_, marks_);
}

}  // namespace ballast::climate
