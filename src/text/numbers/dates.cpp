#include "ballast/text/numbers/dates.h"

#include <fmt/format.h>

#include <chrono>
#include <cmath>

#include "ballast/text/strings.h"

namespace ballast::text {
namespace {

class DateScanner {
 public:
  explicit DateScanner(std::string_view text) : rest_(text) {}

  bool take(std::string_view marks) {
    if (rest_.empty() || marks.find(rest_[0]) == std::string_view::npos) return false;
    rest_.remove_prefix(1);
    return true;
  }

  int digits(std::size_t fewest, std::size_t most, int largest) {
    int value = 0;
    std::size_t count = 0;
    for (; count < most && count < rest_.size() && is_digit(rest_[count]); ++count)
      value = 10 * value + (rest_[count] - '0');
    rest_.remove_prefix(count);
    is_valid_ = is_valid_ && count >= fewest && value <= largest;
    return value;
  }

  double time_of_day() {
    double seconds = 3600.0 * digits(1, 2, 24);
    if (take(":")) seconds += 60 * digits(2, 2, 59);
    if (take(":")) seconds += digits(2, 2, 60);
    if (!take(".")) return seconds;
    for (double place = 0.1; !rest_.empty() && is_digit(rest_[0]); place /= 10)
      seconds += place * digits(1, 1, 9);
    return seconds;
  }

  double offset() {
    const bool is_west = rest_.starts_with('-');
    if (take("Z") || !take("+-")) return 0;
    double seconds = 3600.0 * digits(2, 2, 14);
    take(":");
    seconds += 60 * digits(0, 2, 59);
    return is_west ? -seconds : seconds;
  }

  bool is_whole() const { return is_valid_ && rest_.empty(); }

 private:
  std::string_view rest_;
  bool is_valid_ = true;
};

}  // namespace

std::optional<double> parse_date(std::string_view text) {
  using namespace std::chrono;
  DateScanner scanner(trim(text));
  const year in_year(scanner.digits(4, 4, 9999));
  if (!scanner.take("-/")) return std::nullopt;
  const month in_month(static_cast<unsigned>(scanner.digits(1, 2, 12)));
  if (!scanner.take("-/")) return std::nullopt;
  const year_month_day date = in_year / in_month / scanner.digits(1, 2, 31);
  double time = scanner.take("T ") ? scanner.time_of_day() : 0;
  time -= scanner.offset();
  if (!scanner.is_whole() || !date.ok()) return std::nullopt;
  return static_cast<double>(sys_seconds(sys_days(date)).time_since_epoch().count()) + time;
}

std::string format_date(double seconds) {
  using namespace std::chrono;
  const sys_time<milliseconds> moment(milliseconds(std::llround(1000 * seconds)));
  const sys_days day = floor<days>(moment);
  const year_month_day date(day);
  const hh_mm_ss clock(moment - day);
  const auto fraction = clock.subseconds().count();
  return fmt::format("{:04}-{:02}-{:02} {:02}:{:02}:{:02}{}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     clock.hours().count(), clock.minutes().count(), clock.seconds().count(),
                     fraction > 0 ? fmt::format(".{:03}", fraction) : "");
}

}  // namespace ballast::text
