#include "ballast/adapters/fmu/simulation.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "ballast/adapters/fmu/input_signal.h"
#include "ballast/adapters/fmu/instance.h"
#include "ballast/adapters/fmu/package.h"
#include "ballast/adapters/fmu/python_host.h"
#include "ballast/adapters/fmu/settings.h"
#include "ballast/adapters/workers/workers.h"
#include "ballast/evaluate/stop.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/number.h"

namespace ballast::adapters {
namespace {

/// One variable through a simulation. The integral follows the trapezoid rule.
class Course {
 public:
  Course(std::string name, const FmuDescription& fmu, bool keeps_values)
      : name_(std::move(name)), source_(fmu.number_named(name_)), keeps_values_(keeps_values) {}

  void sample(FmuInstance& instance, double time) {
    const double value = instance.get(source_);
    if (!std::isfinite(value) && problem_.empty())
      problem_ = fmt::format("{} is {} at {} s", name_, value, text::format_number(time));
    if (count_++ == 0) {
      first_ = min_ = max_ = value;
      start_ = time;
    } else {
      integral_ += (time - time_) * (value + last_) / 2;
    }
    min_ = std::min(min_, value);
    max_ = std::max(max_, value);
    last_ = value;
    time_ = time;
    if (!keeps_values_) return;
    times_.push_back(time);
    values_.push_back(value);
  }

  void write() const {
    nlohmann::json course = {{"problem", problem_}};
    if (keeps_values_) {
      course.update({{"at", times_}, {"values", values_}});
    } else {
      course.update({{"first", first_},
                     {"last", last_},
                     {"min", min_},
                     {"max", max_},
                     {"integral", integral_},
                     {"mean", time_ > start_ ? integral_ / (time_ - start_) : last_}});
    }
    text::write_bytes(keeps_values_ ? series_file(name_) : summary_file(name_), json_text(course));
  }

 private:
  std::string name_;
  FmuValue source_;
  bool keeps_values_;
  std::size_t count_ = 0;
  double start_ = 0, time_ = 0;
  double first_ = 0, last_ = 0, min_ = 0, max_ = 0, integral_ = 0;
  std::vector<double> times_, values_;
  std::string problem_;
};

class Simulation {
 public:
  Simulation(const std::filesystem::path& folder, const nlohmann::json& wanted)
      : fmu_(parse_fmu_description(text::read_bytes(folder / kFmuDescriptionFile),
                                   kFmuDescriptionFile)),
        request_(nlohmann::json::parse(text::read_bytes(kFmuRequestFile))),
        start_(request_.at("start")),
        stop_(request_.at("stop")),
        instance_(fmu_, folder) {
    for (const auto& [name, source] : request_.at("series").items()) {
      signals_.emplace_back(InputSignal::Source{source.at("file").get<std::string>(),
                                                source.at("column"), source.at("over")},
                            *fmu_.number_named(name).variable, start_, stop_);
    }
    for (const std::string name : wanted.at("summaries")) courses_.emplace_back(name, fmu_, false);
    for (const std::string name : wanted.at("series")) courses_.emplace_back(name, fmu_, true);
  }

  void run() {
    initialise();
    step_to_stop();
    instance_.terminate();
    for (const Course& course : courses_) course.write();
  }

 private:
  std::vector<const FmuVariable*> to_set(std::string_view causality, bool is_of_it) const {
    std::vector<const FmuVariable*> variables;
    for (const auto& setting : request_.at("set").items()) {
      const FmuVariable* variable = fmu_.find(setting.key());
      if (variable == nullptr) throw InputError("it has no variable " + setting.key());
      if ((variable->causality == causality) == is_of_it) variables.push_back(variable);
    }
    return variables;
  }

  void set(const FmuVariable& variable) {
    const std::string written = request_.at("set").at(variable.name);
    variable.is_text() ? instance_.set_text(variable, written)
                       : instance_.set(variable, values_for(variable, written));
  }

  void initialise() {
    constexpr std::string_view kStructural = "structuralParameter";
    if (const auto structural = to_set(kStructural, true); !structural.empty()) {
      instance_.enter_configuration();
      for (const FmuVariable* variable : structural) set(*variable);
      instance_.exit_configuration();
    }
    instance_.set_up(start_, stop_);
    for (const FmuVariable* variable : to_set("input", false)) {
      if (variable->causality != kStructural) set(*variable);
    }
    instance_.enter_initialization();
    for (const FmuVariable* variable : to_set("input", true)) set(*variable);
    follow_signals(start_);
    instance_.exit_initialization();
  }

  void follow_signals(double time) {
    for (const InputSignal& signal : signals_)
      instance_.set(signal.variable(), std::array{signal.at(time)});
  }

  void sample(double time) {
    for (Course& course : courses_) course.sample(instance_, time);
  }

  /// Times are multiples of the step, so that round-off does not build up. If the FMU allows it, a
  /// step also ends where an input jumps.
  void step_to_stop() {
    std::set<double> jumps;
    for (const InputSignal& signal : signals_) {
      for (const double time : fmu_.has_variable_step ? signal.jumps() : std::vector<double>())
        jumps.insert(time);
    }
    const double step = request_.at("step");
    const auto is_before = [](double a, double b) { return a < b && !is_same_time(a, b); };
    sample(start_);
    double steps = 1;
    for (double time = start_; is_before(time, stop_);) {
      while (!jumps.empty() && !is_before(time, *jumps.begin())) jumps.erase(jumps.begin());
      const double regular = start_ + steps * step;
      double next = is_before(stop_, regular) ? stop_ : regular;
      if (!jumps.empty() && is_before(*jumps.begin(), next)) next = *jumps.begin();
      follow_signals(time);
      const std::optional<double> ended = instance_.step(time, next);
      sample(time = ended.value_or(next));
      if (ended && is_before(time, stop_) && !request_.at("may_end_early").get<bool>()) {
        throw evaluate::ModelError(
            fmt::format("it ended the simulation itself at {} s, before stop; if that is no "
                        "failure, give <model> may-end-early=\"true\"",
                        text::format_rounded(time, 6)));
      }
      if (ended) return;
      if (next == regular) ++steps;
    }
  }

  FmuDescription fmu_;
  nlohmann::json request_;
  double start_;
  double stop_;
  FmuInstance instance_;
  std::vector<InputSignal> signals_;
  std::vector<Course> courses_;
};

}  // namespace

std::string summary_file(const std::string& name) { return values_file("summary " + name); }
std::string series_file(const std::string& name) { return values_file("series " + name); }

bool simulate_fmu(const FmuRun& run) {
  const std::filesystem::path reason = std::filesystem::absolute(evaluate::kReasonFile);
  try {
    const std::filesystem::path folder = std::filesystem::exists(run.unpacked)
                                             ? run.unpacked
                                             : std::filesystem::absolute("ballast.fmu");
    if (!std::filesystem::exists(folder)) unpack_fmu(run.fmu, folder);
    load_python_of_environment();
    Simulation(folder, nlohmann::json::parse(run.wanted)).run();
    return true;
  } catch (const std::exception& error) {
    text::write_bytes(reason, fmt::format("{}: {}", run.fmu.filename().string(), error.what()));
    return false;
  }
}

}  // namespace ballast::adapters
