#include "ballast/adapters/python/returned_values.h"

#include <fmt/format.h>

#include "ballast/adapters/outputs/readers.h"
#include "ballast/adapters/outputs/tables/picked_columns.h"
#include "ballast/adapters/workers/workers.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// One entry of what a function has returned. templates/workers/ballast_values.py writes them.
class Returned {
 public:
  Returned(const study::Element& element, const std::string& function)
      : key_(element.find("key").value_or(std::string(text::trim(element.text("name"))))),
        over_(element.find("over")),
        place_{function} {}

  const std::string& key() const { return key_; }
  const Place& place() const { return place_; }
  std::string quoted() const { return '"' + key_ + '"'; }

  /// Null if there is none. Throws InputError if it is neither a number nor an array of numbers.
  const nlohmann::json* find(evaluate::Document& document, const std::string& key) const {
    const nlohmann::json& all = worker_results(document).at("values");
    const auto entry = all.find(key);
    if (entry == all.end()) return nullptr;
    if (entry->contains("problem"))
      throw InputError(place_, fmt::format("\"{}\" {}", key, entry->value("problem", "")));
    return &*entry;
  }

  static std::string absence(evaluate::Document& document, const std::string& key) {
    std::vector<std::string> keys;
    for (const auto& entry : worker_results(document).at("values").items())
      keys.push_back(entry.key());
    return fmt::format("it returned no \"{}\"{}", key, text::did_you_mean(key, keys));
  }

  /// An array along `over`, or else along its own index.
  evaluate::Series series(evaluate::Document& document, const nlohmann::json& entry) const {
    if (entry.is_number()) throw InputError(place_, quoted() + " is one number, not an array");
    const nlohmann::json* time = over_ ? find(document, *over_) : nullptr;
    if (over_ && time == nullptr && *over_ != "index")
      throw InputError(place_, absence(document, *over_));
    if (over_ && (time != nullptr ? time->is_number() : !entry.contains("at"))) {
      throw InputError(place_, fmt::format("over=\"{}\" is not an array of numbers or dates for {}",
                                           *over_, quoted()));
    }
    std::optional<std::vector<double>> at;
    if (time != nullptr || entry.contains("at"))
      at = (time != nullptr ? time->at("values") : entry.at("at")).get<std::vector<double>>();
    evaluate::Series series = checked_series(entry.at("values"), at, place_, quoted());
    series.is_dated = time != nullptr ? time->contains("dated") : entry.value("is_at_dated", false);
    return series;
  }

 private:
  std::string key_;
  std::optional<std::string> over_;
  Place place_;
};

evaluate::Reading reduced(const nlohmann::json& entry, const Returned& returned,
                          const Selection& selection, bool has_rule) {
  const std::vector<double> values = entry.at("values");
  if (values.empty()) throw InputError(returned.place(), returned.quoted() + " is empty");
  if (!has_rule && values.size() > 1) {
    throw InputError(returned.place(),
                     fmt::format("{} is an array of {} values; add reduce=\"...\", or keep it "
                                 "whole with <series>",
                                 returned.quoted(), values.size()));
  }
  Selection::Chooser items(selection);
  for (const double value : values) items.add({.value = value});
  return {.value = items.choice(returned.place().file, returned.quoted()).value,
          .source = fmt::format("{}, an array of {}", returned.quoted(), values.size())};
}

evaluate::Reading reduced_over_time(const evaluate::Series& series, bool integrates) {
  constexpr double kSecondsInHour = 3600;
  return {.value = integrates ? integral_of(series) / (series.is_dated ? kSecondsInHour : 1)
                              : mean_over_time(series),
          .source = fmt::format("the {} of {}", integrates ? "integral" : "mean",
                                describe_series(series))};
}

}  // namespace

ReadFunction returned_output_reader(const study::Element& output, const std::string& function) {
  output.allow({"name", "unit", "key", "reduce", "over", "default"});
  const Selection selection(output);
  const bool is_over_time = output.has("over");
  if (is_over_time && !selection.averages() && !selection.integrates())
    output.fail("over goes with reduce=\"mean\" or reduce=\"integral\"", "over");
  return [=, returned = Returned(output, function), has_rule = output.has("reduce"),
          otherwise = output.find_number("default")](evaluate::Document& document) {
    const nlohmann::json* entry = returned.find(document, returned.key());
    return entry == nullptr ? default_reading(otherwise, returned.place(),
                                              Returned::absence(document, returned.key()))
           : is_over_time
               ? reduced_over_time(returned.series(document, *entry), selection.integrates())
           : entry->is_number() ? evaluate::Reading{.value = *entry, .source = returned.quoted()}
                                : reduced(*entry, returned, selection, has_rule);
  };
}

ReadFunction returned_series_reader(const study::Element& series, const std::string& function) {
  series.allow({"name", "unit", "key", "over"});
  return [returned = Returned(series, function)](evaluate::Document& document) {
    const nlohmann::json* entry = returned.find(document, returned.key());
    if (entry == nullptr)
      throw InputError(returned.place(), Returned::absence(document, returned.key()));
    return series_reading(returned.series(document, *entry), 0);
  };
}

}  // namespace ballast::adapters
