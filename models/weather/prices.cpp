#include "ballast/models/weather/prices.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/models/weather/clock/calendar.h"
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

}  // namespace

Prices read_prices(const std::filesystem::path& path, PriceKind kind, const Warn& warn) {
  // No market or tariff averages less for a MWh, and none more for a kWh.
  constexpr double kLeastMeanPerMwh = 2;
  const std::string example =
      fmt::format("{}_price (EUR/MWh)", kind == PriceKind::imports ? "import" : "export");
  const SeriesSheet sheet =
      read_series_sheet(path, price_headings(kind), "the price", example, warn);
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
  std::vector<double> prices = hourly_means(table, sheet.timeline, sheet.column, measure, warn);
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
  return {std::move(prices), sheet.timeline.utc_offset_h};
}

}  // namespace ballast::models
