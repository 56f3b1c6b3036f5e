#include "ballast/adapters/fmu/fmu.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/chain/received.h"
#include "ballast/adapters/external/external.h"
#include "ballast/adapters/fmu/input_signal.h"
#include "ballast/adapters/fmu/package.h"
#include "ballast/adapters/fmu/python_host.h"
#include "ballast/adapters/fmu/results.h"
#include "ballast/adapters/fmu/settings.h"
#include "ballast/adapters/fmu/simulation.h"
#include "ballast/adapters/python/interpreter.h"
#include "ballast/adapters/workers/workers.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

constexpr double kMostFmuSteps = 1e9;
constexpr double kMostStepsOfSeries = 1'100'000;
/// As many intervals as Modelica's tools take unless they are told otherwise.
constexpr double kDefaultFmuSteps = 500;

std::optional<double> model_time(const study::Element& model, const char* attribute) {
  const std::optional<std::string> written = model.find(attribute);
  if (!written) return std::nullopt;
  if (const auto seconds = text::parse_number(*written)) return seconds;
  if (const auto seconds = text::parse_duration(*written)) return seconds;
  model.fail(fmt::format("{} must be in seconds, or a duration such as 15min or 365d", attribute),
             attribute);
}

class FmuSimulator : public ExternalSimulator {
 public:
  explicit FmuSimulator(const Setup& setup)
      : ExternalSimulator(setup.study, {"file", "start", "stop", "step", "may-end-early", "python"},
                          {"set", "series-in", "input"}),
        own_program_(setup.own_program),
        scratch_(setup.facilities.folders.own()),
        file_(std::filesystem::absolute(study_.model.path("file")).lexically_normal()),
        fmu_(examine_fmu(text::read_bytes(file_, study_.model.place),
                         study_.model.path("file").lexically_normal().generic_string())),
        settings_(study_, fmu_),
        results_(fmu_) {
    source_name_ = study_.model.text("file");
    if (own_program_.empty()) {
      study_.model.fail(
          "the ballast program runs an FMU; put it on PATH, or set ballast_program in the options");
    }
    read_times(setup.facilities.warn);
    read_inputs();
    request_["series"] = nlohmann::json::object();
    for (const study::Element* series : study_.model.all("series-in")) read_series_in(*series);
    read_outputs();
    if (!fmu_.expects_python) return;
    const std::string folder = folder_of(study_).generic_string();
    interpreter_ = find_interpreter(study_);
    python_ = environment_of_python(
        study_, interpreter_,
        recipe_.settings(study_.variables.nominal_point(), {folder, folder}).environment);
  }

  /// Ballast's own program is no part of the model, so a new version of it repeats no run.
  evaluate::Job job(const evaluate::Point& point, const evaluate::Folders& folders) const override {
    evaluate::Job job = recipe_.job(point, folders);
    job.script.commands.push_back({.program = "ballast", .arguments = {"fmu"}});
    // It is never started, but a run is made in its environment, so the cache must know it.
    if (!interpreter_.empty()) job.script.commands.push_back({.program = interpreter_});
    job.dependencies.push_back(file_);
    nlohmann::json request = request_;
    request["set"] = settings_.at(point, folders);
    job.files.push_back({kFmuRequestFile, json_text(request)});
    for (const Template* value : settings_.templates()) recipe_.depend_on(*value, point, job);
    return job;
  }

  void prepare(evaluate::Script& script) override {
    if (unpacked_.empty()) unpack();
    script.commands = {{.program = own_program_,
                        .arguments = {"fmu", file_.generic_string(), unpacked_.generic_string(),
                                      json_text(results_.wanted())},
                        .name = file_.filename().string()}};
    for (const auto& setting : python_) {
      std::erase_if(script.environment,
                    [&](const auto& other) { return other.first == setting.first; });
      script.environment.push_back(setting);
    }
  }

  std::vector<std::string> helper_programs() const override {
    return {own_program_.generic_string()};
  }
  bool refuses_unused() const override { return true; }

  std::string advice_on_unused(const std::string& name) const override {
    const FmuVariable* variable = fmu_.find(name);
    if (variable == nullptr) return "the FMU has no parameter of that name" + fmu_.suggest(name);
    const std::string why = variable->why_not_settable();
    return why.empty() ? fmt::format(
                             "to give it a start value, write <set key=\"{0}\" "
                             "value=\"{{{{{0}}}}}\"/>",
                             name)
                       : "in the FMU, " + why;
  }

  std::vector<std::string> describe_commands(const evaluate::Point& /*point*/) const override {
    const auto seconds = [&](const char* name) { return text::format_number(request_.at(name)); };
    return {fmt::format("{} (FMI {}.0{}{}) from {} to {} s, in steps of {} s", source_name_,
                        fmu_.version, fmu_.tool.empty() ? "" : ", ", text::excerpt(fmu_.tool, 50),
                        seconds("start"), seconds("stop"), seconds("step"))};
  }

 private:
  std::vector<const Template*> templates() const override {
    std::vector<const Template*> all = settings_.templates();
    for (const Template* other : recipe_.templates()) all.push_back(other);
    return all;
  }

  void read_times(const Warn& warn) {
    const study::Element& model = study_.model;
    const double start = model_time(model, "start").value_or(fmu_.start.value_or(0));
    if (!model.has("stop") && !fmu_.stop) model.fail("needs stop=\"...\", such as stop=\"1d\"");
    const double stop = model_time(model, "stop").value_or(fmu_.stop.value_or(0));
    if (stop <= start)
      model.fail(fmt::format("stop must be after start, which is {} s", start), "stop");
    const double step =
        model_time(model, "step").value_or(fmu_.step.value_or((stop - start) / kDefaultFmuSteps));
    const double steps = (stop - start) / step;
    const double most = model.all("series").empty() ? kMostFmuSteps : kMostStepsOfSeries;
    if (step <= 0 || steps > most) {
      model.fail(fmt::format("in steps of {} s it would take over {} steps; give a longer step",
                             step, most),
                 "step");
    }
    if (!fmu_.has_variable_step && !is_same_time(start + std::round(steps) * step, stop)) {
      model.fail(
          fmt::format("this FMU takes only steps of one length, and steps of {} s do not end "
                      "at stop; change one of the two",
                      step),
          "step");
    }
    if (!model.has("step") && !fmu_.step) {
      warn(located(model.place,
                   fmt::format("the FMU suggests no step, so it takes 500 of {} s. Results can "
                               "depend on that; give step=\"...\", and check it by halving it",
                               text::format_rounded(step))));
    }
    request_ = {{"start", start},
                {"stop", stop},
                {"step", step},
                {"may_end_early", model.flag("may-end-early")}};
    if (model.has("python")) request_["python"] = model.text("python");
  }

  const FmuVariable& input_of(const study::Element& series) const {
    const std::string key(text::trim(series.text("key")));
    const FmuVariable* input = fmu_.find(key);
    if (input == nullptr)
      series.fail(fmt::format("the FMU has no variable \"{}\"{}", key, fmu_.suggest(key)), "key");
    if ((!input->is_input() && !(input->is_parameter() && input->variability == "tunable")) ||
        !input->is_number() || input->is_array || input->causality == "structuralParameter") {
      series.fail(key + " cannot follow a series, since it is not an input of one number", "key");
    }
    if (request_["series"].contains(key) || settings_.sets(*input))
      series.fail(key + " is set twice; keep one", "key");
    return *input;
  }

  void read_series_in(const study::Element& series) {
    series.allow({"key", "file", "column", "over", "stage"});
    const FmuVariable& input = input_of(series);
    const std::string column = series.text("column");
    const std::string over = series.find("over").value_or("");
    const std::string name =
        fmt::format("series-in/{}/{}", request_["series"].size() + 1,
                    std::filesystem::path(series.text("file")).filename().string());
    if (const auto received = received_file(study_, series)) {
      recipe_.add_received(*received, name);
    } else {
      // What is wrong with the table is reported here, and not by every run.
      const InputSignal checked({series.path("file"), column, over}, input, request_.at("start"),
                                request_.at("stop"));
      recipe_.add_link(series.path("file"), name);
    }
    request_["series"][input.name] = {{"file", name}, {"column", column}, {"over", over}};
  }

  void read_outputs() {
    for (const study::Element* output : study_.model.all("output")) {
      if (says_how_to_read(*output)) {
        read_output(*output);
        continue;
      }
      FmuResults::Read read = results_.output(*output);
      add_output({output_of(*output).name, read.unit}, std::move(read.reader), output->place);
    }
    for (const study::Element* element : study_.model.all("series")) {
      if (element->has("column")) {
        add_series(*element, column_series_reader(*element));
        continue;
      }
      FmuResults::Read read = results_.series(*element);
      study::Element series = *element;
      series.attributes.push_back({"over", "time (s)"});
      if (!series.has("unit") && !read.unit.empty())
        series.attributes.push_back({"unit", read.unit});
      add_series(series, std::move(read.reader));
    }
    finish_outputs(R"(name="energy" key="power" reduce="integral")");
  }

  void unpack() {
    // A study that resumes on a cluster may find the folder that its earlier tasks still use.
    const std::filesystem::path folder =
        scratch_ / ("fmu-" + evaluate::digest_of_file(file_).hex());
    if (!std::filesystem::exists(folder)) unpack_fmu(file_, folder);
    unpacked_ = folder;
  }

  std::filesystem::path own_program_;
  std::filesystem::path scratch_;
  std::filesystem::path file_;
  FmuDescription fmu_;
  FmuSettings settings_;
  FmuResults results_;
  nlohmann::json request_;             ///< all but what is set
  std::filesystem::path unpacked_;     ///< from the first run on
  std::filesystem::path interpreter_;  ///< for an FMU that runs Python inside it
  evaluate::Environment python_;
};

}  // namespace

std::unique_ptr<Adapter> make_fmu_adapter(const Setup& setup) {
  return adapt(std::make_unique<FmuSimulator>(setup), setup);
}

}  // namespace ballast::adapters
