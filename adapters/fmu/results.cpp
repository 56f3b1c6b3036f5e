#include "ballast/adapters/fmu/results.h"

#include <fmt/format.h>

#include "ballast/adapters/fmu/simulation.h"
#include "ballast/adapters/outputs/readers.h"
#include "ballast/adapters/workers/workers.h"
#include "ballast/text/numbers/units.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// The FMU's variable that an element reads, and how its values become the element's.
struct ReadVariable {
  std::string key;
  std::string unit;
  double factor = 1;
  double offset = 0;
};

ReadVariable variable_to_read(const study::Element& element, const FmuDescription& fmu,
                              bool is_integral) {
  ReadVariable read{.key =
                        std::string(text::trim(element.text(element.has("key") ? "key" : "name")))};
  std::string own;
  try {
    own = fmu.number_named(read.key).variable->unit;
  } catch (const InputError& error) {
    element.fail(error.what(), element.has("key") ? "key" : "name");
  }
  const std::string whole = !is_integral || own.empty() ? own : own == "W" ? "J" : own + " s";
  read.unit = element.find("unit").value_or(whole);
  auto from = text::parse_unit(own);
  const auto to = text::parse_unit(element.find("unit").value_or(""));
  if (!from || !to) return read;
  if (is_integral) ++from->powers[text::Unit::time];
  if (!from->measures_same_as(*to)) {
    element.fail(fmt::format("the FMU gives it in {}, which cannot be converted to {}; correct the "
                             "unit, or leave it out",
                             whole, read.unit),
                 "unit");
  }
  read.factor = from->factor / to->factor;
  read.offset = is_integral ? 0 : from->convert(0, *to);
  return read;
}

const nlohmann::json& sound_course(evaluate::Document& document) {
  const nlohmann::json& course = worker_results(document);
  if (const std::string problem = course.at("problem"); !problem.empty()) throw InputError(problem);
  return course;
}

}  // namespace

FmuResults::Read FmuResults::output(const study::Element& element) {
  element.allow({"name", "unit", "key", "reduce", "expr"});
  if (element.find("reduce") == "sum")
    element.fail("a sum would depend on the step; write reduce=\"integral\"", "reduce");
  const std::string rule =
      element.choice("reduce", {"last", "first", "min", "max", "mean", "integral"}, "last");
  const ReadVariable read = variable_to_read(element, fmu_, rule == "integral");
  summaries_.insert(read.key);
  return {
      {.file = summary_file(read.key),
       .fingerprint = rule + " in " + read.unit,
       .read =
           [read, rule](evaluate::Document& document) {
             const nlohmann::json& value = sound_course(document).at(rule);
             return evaluate::Reading{
                 .value = value.is_null() ? NAN : value.get<double>() * read.factor + read.offset,
                 .source = fmt::format("the {} of {}", rule, read.key)};
           }},
      read.unit};
}

FmuResults::Read FmuResults::series(const study::Element& element) {
  element.allow({"name", "unit", "key"});
  const ReadVariable read = variable_to_read(element, fmu_, false);
  series_.insert(read.key);
  return {{.file = series_file(read.key),
           .fingerprint = "series",
           .read =
               [read](evaluate::Document& document) {
                 const nlohmann::json& course = sound_course(document);
                 std::vector<double> values = course.at("values");
                 for (double& value : values) value = value * read.factor + read.offset;
                 return series_reading(
                     checked_series(std::move(values), course.at("at").get<std::vector<double>>(),
                                    {}, read.key),
                     0);
               }},
          read.unit};
}

}  // namespace ballast::adapters
