#include "ballast/study/sections/reference.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "ballast/text/numbers/number.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::study {
namespace {

double reference_coordinate(const Element& element, const Design& axis, std::string_view written) {
  if (axis.kind == Design::Kind::choice) {
    if (const auto choice = axis.parse(written)) return *choice;
    element.fail(fmt::format("{} has no choice \"{}\"{}", axis.name, text::excerpt(written),
                             text::did_you_mean(written, axis.choices)),
                 "design");
  }
  const bool is_whole = axis.kind == Design::Kind::integer;
  const double value = text::parse_number(written).value_or(NAN);
  if (!std::isfinite(value) || (is_whole && value != std::floor(value))) {
    element.fail(fmt::format("{} needs a {}number, not \"{}\"", axis.name, is_whole ? "whole " : "",
                             text::excerpt(written)),
                 "design");
  }
  return value;
}

Reference parse_reference(const Element& element, const Variables& variables) {
  element.allow({"name", "design"});
  Reference reference{element.text("name")};
  std::vector<std::optional<double>> given(variables.design.size());
  const std::vector<std::string> names = text::names_of(variables.design);
  const std::string settings = element.find("design").value_or("");
  for (const std::string_view setting : text::split(settings, ',')) {
    if (setting.empty()) continue;
    const std::size_t equals = setting.find('=');
    if (equals == std::string_view::npos) {
      element.fail(
          fmt::format(
              "write \"{}\" as name=value, with commas between the variables and points in numbers",
              text::excerpt(setting)),
          "design");
    }
    const std::string_view name = text::trim(setting.substr(0, equals));
    const std::string_view value = text::trim(setting.substr(equals + 1));
    if (const auto axis = text::position_of(names, name)) {
      if (given[*axis]) element.fail(fmt::format("{} is given twice; keep one", name), "design");
      given[*axis] = reference_coordinate(element, variables.design[*axis], value);
    } else if (const auto other = variables.find(name); other && variables.all[*other].is_set) {
      const Variable& fixed = variables.all[*other];
      if (fixed.text(fixed.value) != value && text::parse_number(value) != fixed.value)
        reference.overruled = name;
    } else {
      element.fail(fmt::format("no design variable named \"{}\"{}", text::excerpt(name),
                               text::did_you_mean(name, names)),
                   "design");
    }
  }
  for (std::size_t k = 0; k < given.size(); ++k) {
    const Design& axis = variables.design[k];
    if (!given[k] && !axis.has_value) {
      element.fail(fmt::format(
          "it leaves out {0}, which has no value of its own; add {0}=... to design", axis.name));
    }
    reference.coordinates.push_back(given[k].value_or(axis.nominal));
  }
  return reference;
}

}  // namespace

std::vector<Reference> parse_references(const Element& optimize, const Variables& variables) {
  std::vector<Reference> references;
  std::set<std::string> names;
  for (const Element* element : optimize.all("reference")) {
    references.push_back(parse_reference(*element, variables));
    if (!names.insert(references.back().name).second)
      element->fail("another <reference> has this name; change one", "name");
  }
  return references;
}

}  // namespace ballast::study
