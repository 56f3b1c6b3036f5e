#include "ballast/models/weather/prices.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ballast/models/weather/clock/calendar.h"
#include "ballast/models/weather/clock/timestamp.h"
#include "ballast/models/weather/reading/headings.h"
#include "ballast/models/weather/reading/hourly.h"
#include "ballast/models/weather/reading/series_sheet.h"
#include "ballast/models/weather/reading/series_unit.h"

namespace ballast::models {
namespace {

std::vector<std::string_view> price_headings(PriceKind kind) {
  std::vector<std::string_view> names{"importprice", "import", "buyprice", "buy"};
  if (kind == PriceKind::exports) names = {"exportprice", "export", "sellprice", "sell", "feedin"};
  names.insert(names.end(), {"price", "dayaheadprice", "dayahead", "spotprice", "tariff"});
  return names;
}

/// A time-of-use tariff: the hours of a day, with no date.
bool is_one_day(const text::Table& table) {
  const auto is_date = [](const std::string& cell) {
    return !bare_number(cell) && parse_timestamp(cell);
  };
  return table.rows.size() == kHoursPerDay && std::ranges::none_of(table.rows[0].cells, is_date);
}

/// Makes a year of it.
Timeline repeat_day(SeriesSheet& sheet) {
  const std::vector<text::Record> day = sheet.table.rows;
  const std::size_t column = find_aliased(sheet.table, time_headings()).value_or(0);
  const auto hour_in = [&](std::size_t row) {
    const std::string& cell = day[row].cells[column];
    return bare_number(cell.substr(0, cell.find_first_of(":- h"))).value_or(-1);
  };
  // A spreadsheet saves a time of day as a fraction.
  const double scale = hour_in(kHoursPerDay - 1) <= 1 && hour_in(1) < 1 ? kHoursPerDay : 1;
  const long first = std::lround(scale * hour_in(0)) == 1 ? 1 : 0;
  for (std::size_t row = 0; sheet.column != column && row < kHoursPerDay; ++row) {
    if (std::lround(scale * hour_in(row)) % 24 == (first + static_cast<long>(row)) % 24) continue;
    throw InputError(sheet.table.place(day[row]),
                     "a day's tariff needs its hours in a column \"hour\", in order from 0 to 23");
  }
  for (std::size_t more = 1; more < kDaysPerYear; ++more)
    sheet.table.rows.insert(sheet.table.rows.end(), day.begin(), day.end());
  Timeline timeline{.slots = std::vector<int>(kHoursPerYear)};
  std::iota(timeline.slots.begin(), timeline.slots.end(), 0);
  return timeline;
}

}  // namespace

Prices read_prices(const std::filesystem::path& path, PriceKind kind, const Warn& warn) {
  // No market or tariff averages less for a MWh, and none more for a kWh.
  constexpr double kLeastMeanPerMwh = 2;
  const std::string example =
      fmt::format("{}_price (EUR/MWh)", kind == PriceKind::imports ? "import" : "export");
  SeriesSheet sheet = read_series_sheet(path, price_headings(kind), "the price", example);
  const Timeline timeline =
      is_one_day(sheet.table) ? repeat_day(sheet) : read_timeline(sheet.table, sheet.column, warn);
  const text::Table& table = sheet.table;
  const Place top = table.place(table.header.cells.empty() ? table.rows[0] : table.header);
  const auto unit = stated_unit(table, sheet.preamble, sheet.column,
                                {"EUR/MWh", "GBP/MWh", "USD/MWh", "CHF/MWh", "DKK/MWh", "SEK/MWh",
                                 "NOK/MWh", "PLN/MWh", "CZK/MWh", "AUD/MWh", "CAD/MWh", "NZD/MWh"},
                                warn);
  // Markets do go below -99, which in other series marks a missing value.
  const Measure measure{.name = "price",
                        .unit = "EUR/MWh",
                        .min = -1e6,
                        .max = 1e6,
                        .missing_from = HUGE_VAL,
                        .factor = unit ? unit->factor / unit_named("EUR/MWh").factor : 1,
                        .missing_to = -9999};
  std::vector<double> prices = hourly_means(table, timeline, sheet.column, measure, warn);
  const double mean = mean_of(prices);
  if (!unit && mean != 0 && std::abs(mean) < kLeastMeanPerMwh) {
    throw InputError(top, fmt::format("prices that average {:.2g} seem to be for a kWh; name their "
                                      "unit in the heading, as in \"price (EUR/kWh)\"",
                                      mean));
  }
  if (!unit) {
    warn(located(top, fmt::format("the prices have no unit, and are read as {:.3g} EUR/MWh on "
                                  "average; name it in the heading, as in \"{}\"",
                                  mean, example)));
  } else if (unit->currency != "EUR") {
    warn(located(top, fmt::format("prices in {0} are not converted; give every other price in {0} "
                                  "too, and read the results' EUR as {0}",
                                  unit->currency)));
  }
  for (double& price : prices) price /= 1000;
  return {std::move(prices), timeline.utc_offset_h};
}

}  // namespace ballast::models
