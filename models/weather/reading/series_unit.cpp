#include "ballast/models/weather/reading/series_unit.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "ballast/models/weather/reading/headings.h"
#include "ballast/text/strings.h"

namespace ballast::models {
namespace {

using Accepted = std::vector<std::string_view>;

/// Between the marks that sentences and cells have.
std::vector<std::string_view> terms_in(std::string_view line) {
  constexpr std::string_view kMarks = " \t,;:=|\"()[]_#";
  std::vector<std::string_view> terms;
  for (auto at = line.find_first_not_of(kMarks); at != std::string_view::npos;
       at = line.find_first_not_of(kMarks)) {
    line.remove_prefix(at);
    terms.push_back(line.substr(0, line.find_first_of(kMarks)));
    line.remove_prefix(terms.back().size());
  }
  return terms;
}

std::optional<text::Unit> as_accepted(std::string_view written, const Accepted& accepted) {
  // Names of columns have no room for slashes, and NASA leaves out the square metre.
  static const std::map<std::string, std::string_view> kRunTogether{{"wm2", "W/m2"},
                                                                    {"kwm2", "kW/m2"},
                                                                    {"whm2", "Wh/m2"},
                                                                    {"kwhm2", "kWh/m2"},
                                                                    {"jm2", "J/m2"},
                                                                    {"kjm2", "kJ/m2"},
                                                                    {"mjm2", "MJ/m2"},
                                                                    {"jcm2", "J/cm2"},
                                                                    {"ms", "m/s"},
                                                                    {"kgh", "kg/h"},
                                                                    {"kghr", "kg/h"},
                                                                    {"mjhr", "MJ/m2/h"},
                                                                    {"kwhm2day", "kWh/m2/day"},
                                                                    {"kwhm2month", "kWh/m2"},
                                                                    {"kwhm2mo", "kWh/m2"},
                                                                    {"eurmwh", "EUR/MWh"},
                                                                    {"eurpermwh", "EUR/MWh"},
                                                                    {"eurkwh", "EUR/kWh"},
                                                                    {"eurperkwh", "EUR/kWh"},
                                                                    {"ctkwh", "ct/kWh"},
                                                                    {"ckwh", "ct/kWh"},
                                                                    {"pkwh", "pence/kWh"}};
  const auto joined = kRunTogether.find(letters_and_digits(written));
  // In kWh/15min and kWh/hh, what follows the slash is the step.
  const std::size_t slash = written.rfind('/');
  const std::string_view last = written.substr(slash + 1);
  const bool names_step =
      slash != std::string_view::npos && (last.find_first_of("0123456789") == 0 || last == "hh" ||
                                          last == "step" || last == "interval");
  for (const std::string_view spelling :
       {written, joined == kRunTogether.end() ? written : joined->second,
        names_step ? written.substr(0, slash) : written}) {
    auto unit = text::parse_unit(spelling);
    const auto is_like = [&](std::string_view name) {
      return unit->measures_same_as(unit_named(name));
    };
    if (unit && std::ranges::any_of(accepted, is_like)) return unit;
  }
  return std::nullopt;
}

bool is_same(const text::Unit& a, const text::Unit& b) {
  return a.measures_same_as(b) && a.factor == b.factor && a.offset == b.offset;
}

/// The units that a line of text gives for values. "A plant of 5 kW" and "Total (kWh): 4380" give
/// none, and a lone letter is a unit only after "in" or "unit".
void add_units_in(std::string_view line, const Accepted& accepted, std::vector<text::Unit>& units) {
  const std::string joined = text::with_prefixes_joined(line);
  const std::vector<std::string_view> terms = terms_in(joined);
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const std::string before = i > 0 ? text::lower(terms[i - 1]) : "";
    const bool is_introduced =
        before == "in" || before.starts_with("unit") || before.starts_with("deg") ||
        line.find('(' + std::string(terms[i]) + ')') != std::string_view::npos;
    const auto after = i + 2 == terms.size() ? bare_number(terms[i + 1]) : std::nullopt;
    const bool is_of_one_figure =
        (bare_number(before) && !is_introduced) || (after && (*after < 1900 || *after > 2100));
    if (is_of_one_figure || (terms[i].size() == 1 && !is_introduced)) continue;
    // A unit in words may take two of them, as "kilowatt hours" does.
    auto unit =
        i + 1 < terms.size() && text::lower(terms[i + 1]).starts_with("hour")
            ? as_accepted(fmt::format("{} hour", terms[i].size() > 3 ? terms[i] : ""), accepted)
            : std::nullopt;
    if (!unit) unit = as_accepted(terms[i].substr(0, terms[i].find_last_not_of('.') + 1), accepted);
    if (unit &&
        std::ranges::none_of(units, [&](const text::Unit& other) { return is_same(*unit, other); }))
      units.push_back(*unit);
  }
}

class UnitSearch {
 public:
  UnitSearch(const text::Table& table, std::size_t column, const Accepted& accepted,
             const Warn& warn)
      : table_(table),
        column_(column),
        accepted_(accepted),
        warn_(warn),
        heading_(column < table.header.cells.size() ? table.header.cells[column]
                                                    : std::string_view()) {}

  std::optional<text::Unit> in_header() const {
    const bool has_row = column_ < table_.units.size() && !table_.units[column_].empty();
    const std::string_view written = has_row ? table_.units[column_] : unit_text(heading_);
    if (auto unit = as_accepted(written, accepted_)) return unit;
    std::vector<text::Unit> units;
    const std::string_view bracket = written.substr(0, written.find_first_of(")]") + 1);
    if (auto unit = as_accepted(bracket, accepted_)) return unit;
    add_units_in(has_row ? written : heading_, accepted_, units);
    if (units.size() == 1) return units[0];
    if (heading_ == "W") return as_accepted(heading_, accepted_);
    refuse_unless_remark(written);
    return has_row ? as_accepted(unit_text(heading_), accepted_) : std::nullopt;
  }

  std::optional<text::Unit> in_column() const {
    static constexpr std::array<std::string_view, 6> kNames{"unit",          "units",   "uom",
                                                            "unitofmeasure", "einheit", "eenheid"};
    const auto column = find_aliased(table_, kNames);
    std::optional<text::Unit> first;
    std::string_view checked;
    for (auto row = table_.rows.begin(); column && row != table_.rows.end(); ++row) {
      const std::string& cell = row->cells[*column];
      if (cell.empty() || cell == checked) continue;
      const auto unit = as_accepted(checked = cell, accepted_);
      if (!unit) refuse(table_.place(*row), cell);
      if (first && !is_same(*first, *unit)) {
        throw InputError(
            table_.place(*row),
            fmt::format("the unit changes to {} here; give all rows in one unit", cell));
      }
      first = unit;
    }
    return first;
  }

  /// A line or a clause that names the column counts before one that does not.
  std::optional<text::Unit> in_preamble(std::string_view preamble) const {
    std::vector<text::Unit> own;
    std::vector<text::Unit> any;
    const std::string name = heading_name(heading_);
    for (const std::string_view line : text::lines(preamble)) {
      add_units_in(line, accepted_, any);
      for (const std::string_view clause : text::split(line, ',')) {
        if (name.size() > 1 && letters_and_digits(clause).find(name) != std::string::npos)
          add_units_in(clause, accepted_, own);
      }
    }
    const std::vector<text::Unit>& units = own.size() == 1 ? own : any;
    if (units.size() <= 1) return units.empty() ? std::nullopt : std::optional(units[0]);
    throw InputError(table_.place(table_.header),
                     fmt::format("the lines above name several units; put the right one in the "
                                 "heading, as in \"{} ({})\"",
                                 heading_, accepted_[0]));
  }

 private:
  [[noreturn]] void refuse(const Place& place, std::string_view written) const {
    throw InputError(
        place,
        fmt::format("the unit \"{}\" cannot be converted to {}; convert the values, and name their "
                    "unit as in \"{} ({})\"",
                    text::excerpt(written), accepted_[0],
                    text::trim(heading_.substr(0, heading_.size() - unit_text(heading_).size())),
                    accepted_[0]));
  }

  /// Brackets also hold remarks, as in "load (house 1)" and "wind (10m)".
  void refuse_unless_remark(std::string_view written) const {
    static const std::set<std::string> kRemarks{"",         "hourly", "avg",      "average",
                                                "mean",     "total",  "net",      "gross",
                                                "measured", "actual", "estimated"};
    const std::string bare = letters_and_digits(written);
    const bool is_percent = written.find('%') != std::string_view::npos;
    if (!is_percent && (kRemarks.contains(bare) || text::is_digit(bare[0]))) return;
    if (text::parse_unit(written) || text::words(written).size() == 1)
      refuse(table_.place(table_.header), written);
    warn_(located(
        table_.place(table_.header),
        fmt::format(
            "{} is not a known unit; if the values are not in {}, put their unit in the heading",
            text::excerpt(written), accepted_[0])));
  }

  const text::Table& table_;
  std::size_t column_;
  const Accepted& accepted_;
  const Warn& warn_;
  std::string_view heading_;
};

}  // namespace

text::Unit unit_named(std::string_view name) {
  return text::parse_unit(name).value_or(text::Unit());
}

std::optional<text::Unit> stated_unit(const text::Table& table, std::string_view preamble,
                                      std::size_t column, const Accepted& accepted,
                                      const Warn& warn) {
  const UnitSearch search(table, column, accepted, warn);
  if (auto unit = search.in_header()) return unit;
  if (auto unit = search.in_column()) return unit;
  return search.in_preamble(preamble);
}

double factor_to_rate(const text::Unit& unit, std::string_view wanted, int step_minutes) {
  const text::Unit rate = unit_named(wanted);
  if (unit.measures_same_as(rate)) return unit.convert(1, rate);
  constexpr double kSecondsInHour = 3600;
  return unit.factor / kSecondsInHour / rate.factor * (60.0 / step_minutes);
}

}  // namespace ballast::models
