#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <chrono>
#include <cmath>

#include "ballast/models/weather/demand.h"
#include "ballast/models/weather/weather.h"
#include "support/sandbox.h"

namespace ballast::models {

struct Step {
  int year, month, day, hour, minute;
  double serial;  ///< a spreadsheet's number for it

  // Values that tell every hour of the day and every day of the month apart.
  int sun() const { return hour >= 7 && hour < 18 ? 30 * hour + day : 0; }
  double air() const { return month + day / 100.0; }
  std::string iso() const {
    return fmt::format("{}-{:02}-{:02} {:02}:{:02}", year, month, day, hour, minute);
  }
  Step later(long minutes) const;
  std::string values() const { return fmt::format(",{},{}", sun(), air()); }
};

inline Step step_at(int year, long minutes) {
  using namespace std::chrono;
  const auto time = sys_days(std::chrono::year(year) / 1 / 1) + std::chrono::minutes(minutes);
  const year_month_day date(floor<days>(time));
  const auto of_day = static_cast<int>((time - floor<days>(time)).count());
  return {static_cast<int>(date.year()),
          static_cast<int>(static_cast<unsigned>(date.month())),
          static_cast<int>(static_cast<unsigned>(date.day())),
          of_day / 60,
          of_day % 60,
          25569 + static_cast<double>(time.time_since_epoch().count()) / 1440};
}

inline Step Step::later(long minutes) const {
  return step_at(1970, std::lround((serial - 25569) * 1440) + minutes);
}

using RowWriter = std::function<std::string(const Step&)>;

/// Rows that come out empty are left out.
inline std::string rows_of(const RowWriter& row, int year = 2019, long hours = 8760,
                           int step = 60) {
  std::string text;
  for (long minute = 0; minute < 60 * hours; minute += step) {
    const std::string line = row(step_at(year, minute));
    if (!line.empty()) text += line + '\n';
  }
  return text;
}

inline std::string plain_row(const Step& step) { return step.iso() + step.values(); }
constexpr const char* kPlainHeader = "time,ghi,temperature\n";

class WeatherFile : public testing::Test {
 protected:
  Weather read(const std::string& text) { return read_weather(box.write("w.csv", text), warn); }
  Demand read_load(const std::string& text) {
    return read_demand(box.write("load.csv", text), DemandKind::electricity, warn);
  }
  std::string refusal(const std::string& text) {
    return test::error_of([&] { read(text); });
  }

  /// Whether it holds the values of `Step`, each `late` hours after its stamp.
  static testing::AssertionResult is_the_year(const Weather& weather, std::size_t years = 1,
                                              long late = 0) {
    if (weather.years() != years) return testing::AssertionFailure() << weather.years() << " years";
    for (std::size_t hour = 0; hour < weather.temperature.size(); ++hour) {
      const Step step = step_at(2019, (static_cast<long>(hour) + 8760 - late) % 8760 * 60);
      if (std::abs(weather.irradiance[hour] - step.sun()) > 1e-6 ||
          std::abs(weather.temperature[hour] - step.air()) > 1e-6)
        return testing::AssertionFailure() << "differs at hour " << hour;
    }
    return testing::AssertionSuccess();
  }

  test::Sandbox box;
  std::vector<std::string> warnings;
  Warn warn = [this](const std::string& message) { warnings.push_back(message); };
};

}  // namespace ballast::models
