#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "ballast/climate/results.h"
#include "ballast/climate/svg_plot.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::climate {

/// The style sheets of the page.
const std::map<std::string_view, std::string_view>& climate_styles();

namespace {

std::string cluster_class(int label) {
  return label == cluster::kNoise ? "cluster" : fmt::format("cluster c{}", label + 1);
}

/// A colour for each cluster, and a rule that brings it forward wherever it is pointed at.
std::string cluster_styles(std::size_t clusters) {
  // Okabe and Ito's colours that stand out on white, then some of Paul Tol's.
  constexpr std::array kColours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00",
                                   "#56b4e9", "#332288", "#882255", "#999933", "#117733"};
  std::string css;
  for (std::size_t i = 0; i < clusters; ++i) {
    const std::string colour =
        i < kColours.size() ? kColours[i] : fmt::format("hsl({} 55% 42%)", i * 137 % 360);
    css += fmt::format(
        ".c{0} {{ --colour: {1}; }}\n"
        "body:has(.c{0}:hover) svg .cluster:not(.c{0}) {{ opacity: 0.12; }}\n",
        i + 1, colour);
  }
  return css;
}

std::string climate_figure(std::string_view title, std::string_view note, const SvgPlot& plot) {
  return fmt::format("<figure><figcaption><h3>{}</h3><p>{}</p></figcaption>{}</figure>\n", title,
                     note, plot.svg(title));
}

/// The sites at `places`, to one scale on both axes. A place that is NaN is left out.
SvgPlot site_scatter(const ClimateResults& results, const cluster::Points& places,
                     bool in_degrees) {
  constexpr double kHeight = 340;
  std::array<double, 2> low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
  for (std::size_t i = 0; i < places.values.size(); ++i) {
    low[i % 2] = std::fmin(low[i % 2], places.values[i]);
    high[i % 2] = std::fmax(high[i % 2], places.values[i]);
  }
  const std::array pixels = {SvgPlot::kInnerWidth, kHeight};
  const double per_pixel = std::max(
      {(high[0] - low[0]) / (pixels[0] - 30), (high[1] - low[1]) / (pixels[1] - 60), 1e-4});
  std::array<PlotAxis, 2> axes;
  for (std::size_t d = 0; d < 2; ++d) {
    const double middle = (low[d] + high[d]) / 2;
    const double reach = per_pixel * pixels[d] / 2;
    axes[d] = round_axis(middle - reach, middle + reach, "°");
    std::erase_if(axes[d].ticks, [&](const PlotAxis::Tick& tick) {
      return !in_degrees || std::abs(tick.value) > (d == 0 ? 180 : 90);
    });
  }

  SvgPlot plot(axes[0], axes[1], kHeight);
  const Climates& climates = results.climates;
  const double radius = results.sites.size() > 2000 ? 1.5 : 3;
  for (int label = cluster::kNoise; label < std::ssize(climates.groups); ++label) {
    plot.open_group(cluster_class(label));
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (climates.clustering.labels[i] != label || std::isnan(places[i][0])) continue;
      plot.dot(places[i][0], places[i][1], radius, text::excerpt(results.sites[i].name));
    }
    plot.close_group();
  }
  for (int label = 0; label < std::ssize(climates.groups); ++label) {
    const std::size_t site = climates.groups[label].representative;
    if (std::isnan(places[site][0])) continue;
    plot.open_group(cluster_class(label));
    plot.badge(places[site][0], places[site][1], std::to_string(label + 1),
               text::excerpt(results.sites[site].name));
    plot.close_group();
  }
  return plot;
}

std::string map_figure(const ClimateResults& results) {
  cluster::Points places{2, {}};
  std::size_t unplaced = 0;
  for (const Site& site : results.sites) {
    places.values.insert(places.values.end(), {site.longitude_deg, site.latitude_deg});
    unplaced += std::isnan(site.latitude_deg) ? 1 : 0;
  }
  if (unplaced == results.sites.size()) {
    return "<p class=\"note\">There is no map: no file gives a latitude and a longitude.</p>\n";
  }
  std::string note = "By longitude and latitude.";
  if (unplaced > 0)
    note += fmt::format(" Not shown: {} with none.", text::count_of(unplaced, "site"));
  return climate_figure("Map", note, site_scatter(results, places, true));
}

/// Means over twelfths of the year.
std::vector<double> monthly_means(const std::vector<double>& days) {
  std::vector<double> months;
  for (std::size_t month = 0; month < 12 && !days.empty(); ++month) {
    months.push_back(yearly_mean(
        {days.begin() + month * days.size() / 12, days.begin() + (month + 1) * days.size() / 12}));
  }
  return months;
}

std::string seasons_figure(const ClimateResults& results, ClimateQuantity quantity) {
  constexpr std::array kTitles = {"Irradiance (W/m²)", "Wind speed at 10 m (m/s)",
                                  "Temperature (°C)"};
  std::vector<std::vector<double>> curves;
  double low = 0, high = -std::numeric_limits<double>::infinity();
  for (const ClimateGroup& group : results.climates.groups) {
    curves.push_back(monthly_means(group.mean[quantity]));
    for (const double value : curves.back()) {
      low = std::min(low, value);
      high = std::max(high, value);
    }
  }
  if (std::isinf(high)) return {};

  PlotAxis months{0, 12};
  for (const char* name :
       {"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"}) {
    months.ticks.push_back({months.ticks.size() + 0.5, name});
  }
  SvgPlot plot(months, round_axis(low, high + 0.05 * (high - low)), 220);
  for (int label = 0; label < std::ssize(curves); ++label) {
    plot.open_group(cluster_class(label));
    plot.curve(curves[label], fmt::format("Cluster {}", label + 1));
    plot.close_group();
  }
  return climate_figure(kTitles[quantity], "The mean of each cluster's sites.", plot);
}

/// One size at every site, in a strip for each cluster: Shim (2023), figure 3.8.
std::string sizes_figure(const ClimateResults& results, std::size_t column, const char* title) {
  double high = 0;
  for (const SizedSite& sized : results.site_sizes) high = std::fmax(high, sized.values[column]);
  if (high == 0) return {};
  const std::vector<ClimateGroup>& groups = results.climates.groups;
  PlotAxis clusters{0.5, static_cast<double>(groups.size()) + 0.5};
  for (int number = 1; number <= std::ssize(groups); ++number)
    clusters.ticks.push_back({static_cast<double>(number), std::to_string(number)});
  // Six digits do not fit beside the axis.
  const double unit = high < 9e4 ? 1 : 1000;
  SvgPlot plot(clusters, round_axis(0, 1.05 * high / unit, unit > 1 ? "k" : ""), 220);
  for (int label = 0; label < std::ssize(groups); ++label) {
    plot.open_group(cluster_class(label));
    const std::vector<std::size_t>& sites = groups[label].sites;
    for (std::size_t k = 0; k < sites.size(); ++k) {
      const double value = results.site_sizes[sites[k]].values[column];
      const double aside =
          0.6 * ((static_cast<double>(k) + 0.5) / static_cast<double>(sites.size()) - 0.5);
      if (!std::isnan(value))
        plot.dot(label + 1 + aside, value / unit, 2, text::excerpt(results.sites[sites[k]].name));
    }
    plot.close_group();
  }
  return climate_figure(title, "A dot for each site, by cluster.", plot);
}

std::string site_sizes_section(const ClimateResults& results) {
  if (results.site_sizes.empty()) return {};
  std::string figures;
  for (const auto& [name, heading] : kShownSizes) {
    if (const auto column = text::position_of(results.size_names, name))
      figures += sizes_figure(results, *column, heading);
  }
  return fmt::format("<h2>Every site</h2>\n<div class=\"grid\">{}</div>\n", figures);
}

std::string cluster_table(const ClimateResults& results) {
  const text::TextRows rows = cluster_rows(results);
  std::string html = "<div class=\"scroll\"><table>\n<thead><tr>";
  for (const std::string& heading : rows[0]) html += fmt::format("<th>{}</th>", heading);
  html += "</tr></thead>\n<tbody>\n";
  for (int i = 1; i < std::ssize(rows); ++i) {
    html += fmt::format("<tr class=\"{}\"><th>{}</th>", cluster_class(i - 1), rows[i][0]);
    for (const std::string& cell : std::span(rows[i]).subspan(1)) {
      html += fmt::format("<td>{}</td>", escape_markup(cell));
    }
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

std::string climate_alerts(const ClimateResults& results) {
  std::string html;
  for (const std::string& warning : results.warnings) {
    html += fmt::format("<p class=\"alert\">{}</p>\n", escape_markup(warning));
  }
  if (results.skipped.empty()) return html;
  html += fmt::format("<details class=\"alert\"><summary>{} left out</summary><ul>",
                      text::count_of(results.skipped.size(), "file"));
  for (const std::string& why : results.skipped)
    html += fmt::format("<li>{}</li>", escape_markup(why));
  return html + "</ul></details>\n";
}

}  // namespace

std::string climate_page(const ClimateResults& results) {
  std::string seasons;
  for (const auto quantity : kClimateQuantities) {
    seasons += seasons_figure(results, quantity);
  }
  const std::string embedding = climate_figure(
      "Embedding",
      "Sites with a similar climate are close together; the distances between clusters mean "
      "little. Numbers mark "
      "the representatives, and grey sites belong to no cluster.",
      site_scatter(results, results.climates.clustering.embedding, false));
  return fmt::format(
      R"(<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<title>Climate clusters</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
{}{}{}</style>
</head>
<body>
<header><h1>Climate clusters</h1><p>{}</p></header>
{}<div class="grid">{}{}</div>
<h2>Micro-grids</h2>
<p>Each cluster's mean climate, and the least-cost micro-grid at its representative site.
Point at a row to see its cluster alone.</p>
{}{}<h2>Seasons</h2>
<div class="grid">{}</div>
</body>
</html>
)",
      climate_styles().at("style.css"), climate_styles().at("climate.css"),
      cluster_styles(results.climates.groups.size()), escape_markup(describe_method(results)),
      climate_alerts(results), embedding, map_figure(results), cluster_table(results),
      site_sizes_section(results), seasons);
}

}  // namespace ballast::climate
