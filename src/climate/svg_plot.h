#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ballast::climate {

/// `text` as it must be written to stay text in HTML or SVG.
std::string escape_markup(std::string_view text);

struct PlotAxis {
  struct Tick {
    double value = 0;
    std::string label;
  };
  double min = 0;
  double max = 1;
  std::vector<Tick> ticks;
};

/// An axis that covers `min` to `max`, with round numbers for ticks.
PlotAxis round_axis(double min, double max, std::string_view suffix = "");

/// A chart for a page without scripts. Marks take their colour from the group that they are in.
class SvgPlot {
 public:
  static constexpr double kWidth = 540;
  static constexpr double kLeft = 44;
  static constexpr double kInnerWidth = kWidth - kLeft - 16;

  SvgPlot(PlotAxis x, PlotAxis y, double inner_height);

  void open_group(std::string_view style_class);
  void close_group();
  void dot(double x, double y, double radius, std::string_view tooltip);
  /// A larger dot with a label in it.
  void badge(double x, double y, std::string_view label, std::string_view tooltip);
  /// Through `values` at x = 0.5, 1.5 and so on.
  void curve(const std::vector<double>& values, std::string_view tooltip);

  std::string svg(std::string_view description) const;

 private:
  double across(double x) const;
  double down(double y) const;

  PlotAxis x_, y_;
  double inner_height_;
  std::string marks_;
};

}  // namespace ballast::climate
