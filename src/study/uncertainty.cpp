#include "ballast/study/uncertainty.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

#include "ballast/study/table_attributes.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/table.h"

namespace ballast::study {
namespace {

using uq::Family;
using uq::Parameters;

struct FamilySyntax {
  Family family;
  std::vector<std::string> required;
  std::vector<std::string> optional;
};

const std::map<std::string, FamilySyntax>& family_syntax() {
  static const std::map<std::string, FamilySyntax> kSyntax{
      {"uniform", {Family::uniform, {"min", "max"}}},
      {"loguniform", {Family::loguniform, {"min", "max"}}},
      {"normal", {Family::normal, {"mean", "sd"}, {"min", "max"}}},
      {"lognormal", {Family::lognormal, {"mean", "sd"}, {"min", "max"}}},
      {"triangular", {Family::triangular, {"min", "mode", "max"}}},
      {"beta", {Family::beta, {"alpha", "beta"}, {"min", "max"}}},
      {"gamma", {Family::gamma, {"shape", "scale"}, {"min", "max"}}},
      {"weibull", {Family::weibull, {"shape", "scale"}, {"min", "max"}}},
      {"data", {Family::data, {"file"}, {"column", "sheet", "summary"}}},
      {"interval", {Family::uniform, {"min", "max"}}},
  };
  return kSyntax;
}

double Parameters::*parameter_named(const std::string& name) {
  static const std::map<std::string, double Parameters::*> kMembers{
      {"mean", &Parameters::mean}, {"sd", &Parameters::sd},       {"min", &Parameters::min},
      {"max", &Parameters::max},   {"mode", &Parameters::mode},   {"alpha", &Parameters::alpha},
      {"beta", &Parameters::beta}, {"shape", &Parameters::shape}, {"scale", &Parameters::scale}};
  return kMembers.at(name);
}

/// A number, or a range such as "252..370".
uq::Range read_parameter(const Element& element, const std::string& name) {
  const std::string written = element.text(name);
  const std::size_t dots = written.find("..");
  if (dots == std::string::npos) return {element.number(name), element.number(name)};

  const auto lower = text::parse_number(written.substr(0, dots));
  const auto upper = text::parse_number(written.substr(dots + 2));
  if (!lower || !upper || written.find("...") != std::string::npos) {
    element.fail(
        fmt::format("{}=\"{}\" is not a range; write two numbers with two dots between them, as in "
                    "\"252..370\"",
                    name, written),
        name);
  }
  if (*lower > *upper) {
    element.fail(fmt::format("the range of {} is reversed; write \"{}..{}\"", name,
                             text::format_number(*upper), text::format_number(*lower)),
                 name);
  }
  return {*lower, *upper};
}

uq::Marginal read_data(const Element& element) {
  const std::optional<std::string> heading = element.find("column");
  const text::Table table = read_named_table(
      element, "file", heading ? std::vector{*heading} : std::vector<std::string>());
  if (!heading && table.styles.size() != 1) {
    element.fail(fmt::format("{} has {} columns; name one with column=\"...\"", table.file,
                             table.styles.size()));
  }
  const std::size_t column = heading ? table.column(*heading) : 0;
  const text::PackedTable packed(table);
  const std::vector<std::size_t> left_out =
      text::SummaryFinder(packed, text::RowKind::values).left_out({column}, summary_rule(element));
  const std::string unit = element.find("unit").value_or("");
  std::vector<double> values;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    if (!std::binary_search(left_out.begin(), left_out.end(), row))
      values.push_back(table.converted(table.number(table.rows[row], column), column, unit));
  }
  return uq::Distribution::data(std::move(values));
}

uq::Marginal read_parametric(const Element& element, const FamilySyntax& syntax) {
  Parameters parameters;
  if (syntax.family == Family::beta) parameters = {.min = 0, .max = 1};
  std::vector<std::string> names = syntax.required;
  if (element.tag == "tolerance" && syntax.family == Family::normal && !element.has("mean")) {
    std::erase(names, "mean");
  }
  for (const std::string& name : syntax.optional) {
    if (element.has(name)) names.push_back(name);
  }
  std::vector<uq::ParameterRange> ranges;
  for (const std::string& name : names) {
    const uq::Range range = read_parameter(element, name);
    parameters.*parameter_named(name) = range.lower;
    if (range.lower < range.upper) ranges.push_back({parameter_named(name), range});
  }
  return {syntax.family, parameters, std::move(ranges)};
}

uq::Distribution whole_numbers_of(const Element& element, const uq::Marginal& marginal) {
  if (marginal.is_imprecise()) {
    element.fail(
        "an integer needs one distribution, not an interval or a range of parameters; "
        "or remove type, and write round(...) in the placeholder",
        "type");
  }
  uq::Distribution drawn = marginal.central();
  const double min = drawn.lowest();
  const double max = drawn.highest();
  if (drawn.is_discrete()) {
    if (drawn.takes_whole_numbers()) return drawn;
    element.fail(
        fmt::format("the values of an integer must be whole numbers, and some in {} are not",
                    element.text("file")),
        "file");
  }
  if (min != std::floor(min) || max != std::floor(max))
    element.fail("min and max of an integer must be whole numbers");
  // The two ends would otherwise be half as likely as the rest.
  if (drawn.family() == Family::uniform) drawn = uq::Distribution::uniform(min - 0.5, max + 0.5);
  try {
    return drawn.rounded().value_or(drawn);
  } catch (const std::invalid_argument& error) {
    element.fail(fmt::format("{}; widen the distribution, or make it <fixed>", error.what()));
  }
}

}  // namespace

Uncertainty parse_uncertain_number(const Element& element) {
  Uncertainty read =
      parse_uncertainty(element, {"name", "unit", "type", "value", "group", "choices", "weights"});
  if (element.has("weights"))
    element.fail(
        "weights go with choices; remove them, or list choices in place of the distribution",
        "weights");
  const double lowest = read.marginal.central().lowest();
  const double highest = read.marginal.central().highest();
  const bool is_integer = element.choice("type", {"real", "integer"}, "real") == "integer";
  if (is_integer) {
    read.marginal = whole_numbers_of(element, read.marginal);
    const uq::Distribution& drawn = read.marginal.central();
    // Of two values that are equally near, the lower, as for a design variable.
    read.nominal_draw = std::round(drawn.nearest(drawn.mean() - 1e-9 * drawn.sd()));
  }
  if (const auto value = element.find_number("value")) {
    if (*value < lowest || *value > highest || (is_integer && *value != std::floor(*value))) {
      element.fail(fmt::format("value ({}) must be a {}number from {} to {}", *value,
                               is_integer ? "whole " : "", lowest, highest),
                   "value");
    }
    read.nominal_draw = value;
  }
  return read;
}

bool Uncertainty::can_cross_zero() const {
  const uq::Distribution& distribution = marginal.central();
  return distribution.family() == Family::normal && distribution.lowest() < 0 && nominal() > 0;
}

Uncertainty parse_uncertainty(const Element& element,
                              const std::vector<std::string>& other_attributes) {
  std::vector<std::string> allowed = other_attributes;
  allowed.emplace_back("distribution");
  const auto allow_parameters = [&allowed](const FamilySyntax& syntax) {
    allowed.insert(allowed.end(), syntax.required.begin(), syntax.required.end());
    allowed.insert(allowed.end(), syntax.optional.begin(), syntax.optional.end());
  };
  std::vector<std::string> families;
  for (const auto& entry : family_syntax()) {
    families.push_back(entry.first);
    if (!element.has("distribution")) allow_parameters(entry.second);
  }
  if (!element.has("distribution")) element.allow(allowed);  // It may be there, misspelt.
  const std::string name = element.choice("distribution", families);
  const FamilySyntax& syntax = family_syntax().at(name);
  allow_parameters(syntax);
  element.allow(allowed);

  try {
    if (name == "data") return {read_data(element)};
    if (name == "interval") {
      return {uq::Marginal::interval(element.number("min"), element.number("max"))};
    }
    return {read_parametric(element, syntax)};
  } catch (const std::invalid_argument& error) {
    element.fail(error.what());
  }
}

}  // namespace ballast::study
