#include "ballast/text/numbers/units.h"

#include <cmath>
#include <map>

#include "ballast/text/numbers/number_token.h"
#include "ballast/text/strings.h"

namespace ballast::text {
namespace {

constexpr double kSecondsPerHour = 3600;
constexpr double kZeroCelsiusKelvin = 273.15;
constexpr double kJoulesPerBtu = 1055.05585262;  // International Table
constexpr double kJoulesPerCalorie = 4.1868;     // International Table

using UnitTable = std::map<std::string, Unit, std::less<>>;

Unit unit_of(double factor, Unit::Base base, int per_time = 0) {
  Unit unit{.factor = factor};
  unit.powers[base] = 1;
  unit.powers[Unit::time] -= per_time;
  return unit;
}

/// In lower case, as headings come in any. So "mw" is a megawatt; only "mW" is a milliwatt.
UnitTable known_units() {
  UnitTable units;
  const auto add = [&](std::initializer_list<const char*> names, const Unit& unit) {
    for (const char* name : names) units[name] = unit;
  };
  double scale = 1;
  for (const std::string prefix : {"", "k", "m", "g", "t", "p"}) {
    units[prefix + "w"] = unit_of(scale, Unit::energy, 1);
    units[prefix + "wh"] = unit_of(scale * kSecondsPerHour, Unit::energy);
    units[prefix + "j"] = unit_of(scale, Unit::energy);
    for (const char* kind : {"p", "e", "el", "th"}) {
      units[prefix + "w" + kind] = units[prefix + "w"];
      units[prefix + "wh" + kind] = units[prefix + "wh"];
    }
    scale *= 1000;
  }
  add({"watt", "watts"}, units["w"]);
  add({"kilowatt", "kilowatts"}, units["kw"]);
  add({"megawatt", "megawatts"}, units["mw"]);
  add({"joule", "joules"}, units["j"]);
  add({"btu"}, unit_of(kJoulesPerBtu, Unit::energy));
  add({"kbtu"}, unit_of(1e3 * kJoulesPerBtu, Unit::energy));
  add({"mmbtu"}, unit_of(1e6 * kJoulesPerBtu, Unit::energy));
  add({"therm", "therms"}, unit_of(1e5 * kJoulesPerBtu, Unit::energy));
  add({"cal"}, unit_of(kJoulesPerCalorie, Unit::energy));
  add({"kcal"}, unit_of(1e3 * kJoulesPerCalorie, Unit::energy));
  add({"s", "sec"}, unit_of(1, Unit::time));
  add({"min"}, unit_of(60, Unit::time));
  add({"h", "hr", "hour", "hours"}, unit_of(kSecondsPerHour, Unit::time));
  add({"d", "day", "days"}, unit_of(24 * kSecondsPerHour, Unit::time));
  add({"a", "y", "yr", "year", "years"}, unit_of(8760 * kSecondsPerHour, Unit::time));
  add({"m"}, unit_of(1, Unit::length));
  add({"cm"}, unit_of(0.01, Unit::length));
  add({"mm"}, unit_of(0.001, Unit::length));
  add({"km"}, unit_of(1000, Unit::length));
  add({"ft"}, unit_of(0.3048, Unit::length));
  add({"mph"}, unit_of(0.44704, Unit::length, 1));
  add({"kph", "kmh"}, unit_of(1 / 3.6, Unit::length, 1));
  add({"kn", "knot", "knots", "kts"}, unit_of(1852 / kSecondsPerHour, Unit::length, 1));
  add({"g"}, unit_of(0.001, Unit::mass));
  add({"kg"}, unit_of(1, Unit::mass));
  add({"t", "tonne", "tonnes"}, unit_of(1000, Unit::mass));
  add({"lb"}, unit_of(0.45359237, Unit::mass));
  Unit hundredth = unit_of(0.01, Unit::money);
  hundredth.currency = "EUR";
  add({"ct", "cent", "cents"}, hundredth);
  hundredth.currency = "GBP";
  add({"pence"}, hundredth);
  add({"%"}, {.factor = 0.01});
  add({"-"}, {});
  Unit degrees = unit_of(1, Unit::temperature);
  add({"k", "kelvin"}, degrees);
  degrees.offset = kZeroCelsiusKelvin;
  add({"c", "celsius"}, degrees);
  degrees.factor = 1 / 1.8;
  degrees.offset -= 32 / 1.8;
  add({"f", "fahrenheit"}, degrees);
  return units;
}

std::optional<Unit> money_unit(std::string_view name) {
  const double scale = name.starts_with('k') ? 1e3 : name.starts_with('M') ? 1e6 : 1;
  const bool scaled = scale != 1 && currency_length(name) != name.size();
  const std::string_view sign = name.substr(scaled ? 1 : 0);
  if (sign.empty() || currency_length(sign) != sign.size()) return std::nullopt;
  Unit unit = unit_of(scaled ? scale : 1, Unit::money);
  unit.currency = sign == "€" ? "EUR" : sign == "£" ? "GBP" : sign == "$" ? "USD" : sign;
  return unit;
}

std::optional<Unit> simple_unit(std::string_view name) {
  static const UnitTable kUnits = known_units();
  if (auto money = money_unit(name)) return money;
  const auto found = kUnits.find(lower(name));
  if (found == kUnits.end()) return std::nullopt;
  Unit unit = found->second;
  if (name == "mW" || name == "mWh" || name == "mJ") unit.factor *= 1e-9;
  return unit;
}

/// Multiplies `unit` by a factor such as "m2" or "s-1", or divides it.
bool combine(Unit& unit, std::string_view factor, int direction) {
  int power = 1;
  if (factor.size() > 1 && factor.back() >= '1' && factor.back() <= '3') {
    power = factor.back() - '0';
    factor.remove_suffix(1);
    if (factor.ends_with('-')) power = -power;
    if (power < 0) factor.remove_suffix(1);
  }
  const auto part = simple_unit(factor);
  if (!part) return false;
  power *= direction;
  unit.factor *= std::pow(part->factor, power);
  for (std::size_t base = 0; base < Unit::kBases; ++base)
    unit.powers[base] += power * part->powers[base];
  unit.currency += part->currency;
  return true;
}

}  // namespace

double Unit::convert(double value, const Unit& to) const {
  if (factor == to.factor && offset == to.offset) return value;
  // Dividing by 1000 gives the nearest number to the decimal, which multiplying by 0.001 may not.
  const double scaled =
      factor >= to.factor ? value * (factor / to.factor) : value / (to.factor / factor);
  return scaled + (offset - to.offset) / to.factor;
}

std::string with_prefixes_joined(std::string_view text) {
  std::string joined(text);
  for (std::size_t at = 0; at + 2 < joined.size(); ++at) {
    const bool is_prefix = std::string_view("kKMG").find(joined[at]) != std::string_view::npos &&
                           (at == 0 || !is_letter(joined[at - 1]));
    if (is_prefix && (joined[at + 1] == ' ' || joined[at + 1] == '_') &&
        (joined[at + 2] == 'W' || joined[at + 2] == 'w' || joined[at + 2] == 'J'))
      joined.erase(at + 1, 1);
  }
  return joined;
}

std::optional<Unit> parse_unit(std::string_view written) {
  constexpr std::size_t kLongestUnit = 40;
  if (written.size() > kLongestUnit) return std::nullopt;
  std::string plain = with_prefixes_joined(trim(written));
  static const std::initializer_list<std::pair<const char*, const char*>> kSpellings{
      {"²", "2"},     {"³", "3"},     {"¹", "1"},         {"⁻", "-"},    {"−", "-"},
      {"**", ""},     {"^", ""},      {"(", ""},          {")", ""},     {"[", ""},
      {"]", ""},      {"°", ""},      {"º", ""},          {"·", " "},    {"*", " "},
      {"_", " "},     {".", " "},     {"degrees", ""},    {"deg", ""},   {"Deg", ""},
      {" per ", "/"}, {"W-hr", "Wh"}, {"W-h", "Wh"},      {"W h", "Wh"}, {"Whr", "Wh"},
      {"（", ""},     {"）", ""},     {"-hour", " hour"},
  };
  for (const auto& [from, to] : kSpellings) plain = replace_all(plain, from, to);
  if (auto simple = simple_unit(trim(plain))) return simple;
  Unit unit;
  int direction = 1;
  for (const std::string_view side : split(plain, '/')) {
    if (side.empty()) return std::nullopt;
    for (const std::string_view factor : words(side)) {
      if (!(side == "1" && direction == 1 && plain != "1") && !combine(unit, factor, direction))
        return std::nullopt;
    }
    direction = -1;
  }
  return unit;
}

Heading split_heading(std::string_view heading) {
  const std::size_t open = heading.find_first_of("([");
  if (open != std::string_view::npos && open > 0 &&
      (heading.ends_with(')') || heading.ends_with(']'))) {
    const std::size_t close = heading.find_last_of(heading[open] == '(' ? ')' : ']');
    if (close != std::string_view::npos && close > open)
      return {trim(heading.substr(0, open)), trim(heading.substr(open + 1, close - open - 1))};
  }
  const std::size_t in = heading.rfind(" in ");
  if (in != std::string_view::npos && parse_unit(heading.substr(in + 4)))
    return {trim(heading.substr(0, in)), heading.substr(in + 4)};
  return {heading, {}};
}

}  // namespace ballast::text
