#include "ballast/report/page_series.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>
#include <span>

#include "ballast/text/file.h"
#include "ballast/text/numbers/dates.h"
#include "ballast/text/tables/table_reader.h"

namespace ballast::report {
namespace {

using SeriesJson = nlohmann::ordered_json;

constexpr std::size_t kSeriesCells = 60'000;
/// A year of hours then has a step for each day, and a week in detail.
constexpr std::size_t kMostSteps = 366;
constexpr std::size_t kDetailPoints = 168;
constexpr std::size_t kMostSeriesInputs = 6;

struct Moment {
  double at = 0;
  double mean = 0;
  double variance = 0;
  double low = 0;
  double high = 0;
  std::vector<double> totals;
};

struct Curve {
  std::string design;
  std::string name;
  bool is_dated = false;
  std::vector<Moment> moments;
};

/// The mean of the means, the outer ends of the bands, and each input's share of all the variance.
Moment merged(std::span<const Moment> moments) {
  Moment all{moments[0].at,
             0,
             0,
             moments[0].low,
             moments[0].high,
             std::vector<double>(moments[0].totals.size())};
  for (const Moment& one : moments) {
    all.mean += one.mean / static_cast<double>(moments.size());
    all.variance += one.variance;
    all.low = std::min(all.low, one.low);
    all.high = std::max(all.high, one.high);
    for (std::size_t i = 0; i < all.totals.size(); ++i)
      all.totals[i] += one.variance * one.totals[i];
  }
  for (double& total : all.totals) total = all.variance > 0 ? total / all.variance : NAN;
  return all;
}

SeriesJson rows_of(std::span<const Moment> moments, std::size_t step,
                   const std::vector<std::size_t>& inputs) {
  const auto rounded = [](double value, int digits) {
    const auto number = text::parse_number(fmt::format("{:.{}g}", value, digits));
    return number ? SeriesJson(*number) : SeriesJson();
  };
  SeriesJson rows = SeriesJson::array();
  for (std::size_t first = 0; first < moments.size(); first += step) {
    const Moment one = merged(moments.subspan(first, std::min(step, moments.size() - first)));
    rows.push_back({one.at, rounded(one.mean, 7), rounded(one.low, 7), rounded(one.high, 7)});
    for (const std::size_t input : inputs) rows.back().push_back(rounded(one.totals[input], 3));
  }
  return rows;
}

std::span<const Moment> widest_stretch(std::span<const Moment> moments) {
  std::size_t best = 0;
  double widest = 0;
  double width = 0;
  for (std::size_t i = 0; i < moments.size(); ++i) {
    width += moments[i].high - moments[i].low;
    if (i + 1 < kDetailPoints) continue;
    const Moment& first = moments[i + 1 - kDetailPoints];
    if (width > widest) std::tie(widest, best) = std::pair(width, i + 1 - kDetailPoints);
    width -= first.high - first.low;
  }
  return moments.subspan(best, std::min(kDetailPoints, moments.size()));
}

std::vector<Curve> read_curves(const std::filesystem::path& path,
                               std::vector<std::string>& inputs) {
  constexpr std::string_view kTotal = "total_";
  const std::string source = text::read_text(path);
  text::TableReader reader(source, path.generic_string(),
                           {.headings = {"design", "series"}, .style = {'.'}, .separator = ','});
  const text::Table& head = reader.head();
  std::vector<std::size_t> columns;
  for (const char* name : {"design", "series", "at", "mean", "sd", "q05", "q95"})
    columns.push_back(head.column(name));
  const std::size_t first_total = columns.size();
  for (std::size_t c = 0; c < head.header.cells.size(); ++c) {
    if (!head.header.cells[c].starts_with(kTotal)) continue;
    columns.push_back(c);
    inputs.push_back(head.header.cells[c].substr(kTotal.size()));
  }
  std::vector<Curve> curves;
  for (text::Record row; reader.next(row);) {
    row.cells.resize(head.header.cells.size());
    const auto cell = [&](std::size_t k) -> const std::string& { return row.cells[columns[k]]; };
    const auto number = [&](std::size_t k) { return text::parse_number(cell(k)).value_or(NAN); };
    const auto date = text::parse_date(cell(2));
    if (curves.empty() || curves.back().design != cell(0) || curves.back().name != cell(1))
      curves.push_back({cell(0), cell(1), date.has_value()});
    Moment moment{date ? *date : number(2), number(3), std::pow(number(4), 2), number(5),
                  number(6)};
    for (std::size_t k = first_total; k < columns.size(); ++k) moment.totals.push_back(number(k));
    curves.back().moments.push_back(std::move(moment));
  }
  return curves;
}

}  // namespace

SeriesJson page_series(const std::filesystem::path& folder, const SeriesJson& study) {
  SeriesJson all = SeriesJson::array();
  if (!study.contains("series") || !std::filesystem::exists(folder / "series.csv")) return all;
  std::vector<std::string> names;
  const std::vector<Curve> curves = read_curves(folder / "series.csv", names);
  for (const Curve& curve : curves) {
    const Moment whole = merged(curve.moments);
    std::vector<std::size_t> inputs(names.size());
    std::iota(inputs.begin(), inputs.end(), 0);
    std::erase_if(inputs, [&](std::size_t i) { return !(whole.totals[i] >= 0.001); });
    std::ranges::stable_sort(inputs, std::greater(),
                             [&](std::size_t i) { return whole.totals[i]; });
    inputs.resize(std::min(inputs.size(), kMostSeriesInputs));
    const std::size_t steps =
        std::clamp<std::size_t>(kSeriesCells / curves.size() / (4 + inputs.size()), 50, kMostSteps);
    const std::size_t step = (curve.moments.size() + steps - 1) / steps;
    SeriesJson one = {{"design", text::parse_number(curve.design).value_or(0)},
                      {"name", curve.name},
                      {"dated", curve.is_dated},
                      {"step", step},
                      {"inputs", SeriesJson::array()},
                      {"rows", rows_of(curve.moments, step, inputs)},
                      {"detail", step > 1 ? rows_of(widest_stretch(curve.moments), 1, inputs)
                                          : SeriesJson::array()}};
    for (const std::size_t input : inputs)
      one["inputs"].push_back({{"name", names[input]}, {"total", whole.totals[input]}});
    all.push_back(std::move(one));
  }
  return all;
}

}  // namespace ballast::report
