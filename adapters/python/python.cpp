#include "ballast/adapters/python/python.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/external/external.h"
#include "ballast/adapters/points.h"
#include "ballast/adapters/python/interpreter.h"
#include "ballast/adapters/python/returned_values.h"
#include "ballast/adapters/workers/workers.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

constexpr std::string_view kFunctionWorker = "ballast_function.py";

std::vector<evaluate::JobFile> function_worker_files() {
  return worker_files({kFunctionWorker, "ballast_serving.py", "ballast_values.py"});
}

nlohmann::json argument_of(const study::Variable& variable, double value) {
  const auto is_truth = [](const std::string& label) {
    return text::equal_ignoring_case(label, "true") || text::equal_ignoring_case(label, "false");
  };
  if (!variable.labels.empty()) {
    // As text, "false" would count as true.
    if (std::ranges::all_of(variable.labels, is_truth))
      return text::equal_ignoring_case(variable.text(value), "true");
    return variable.text(value);
  }
  const bool is_whole = value == std::floor(value) && std::abs(value) <= 0x1p53;
  if ((variable.is_integer || variable.is_written_whole) && is_whole)
    return static_cast<std::int64_t>(value);
  return value;
}

class PythonSimulator : public ExternalSimulator {
 public:
  explicit PythonSimulator(const study::Study& study)
      : ExternalSimulator(study, {"file", "function", "python", "fork", "random"}, {"input"}),
        file_(std::filesystem::absolute(study.model.path("file")).lexically_normal()),
        function_(text::trim(study.model.text("function"))),
        interpreter_(find_interpreter(study)),
        may_fork_(study.model.flag("fork", true)) {
    if (std::filesystem::is_directory(file_) || file_.extension() == ".ipynb")
      study.model.fail("file must name the .py file that has the function", "file");
    source_name_ = function_ + "()";
    read_inputs();
    read_outputs();
    choose_arguments();
  }

  evaluate::Job job(const evaluate::Point& point, const evaluate::Folders& folders) const override {
    evaluate::Job job = recipe_.job(point, folders);
    job.script.commands.push_back(command(folders.study));
    job.dependencies.push_back(file_);
    // Two environments may have the same interpreter, so its name is a part of the key too.
    job.files.push_back({"ballast.arguments.json",
                         json_text({{"arguments", arguments(point)},
                                    {"python", study_.model.find("python").value_or("")}})});
    return job;
  }

  void prepare(evaluate::Script& script) override {
    if (!may_fork_) script.commands[0].arguments.emplace_back("--no-fork");
    script.service = {function_worker_files()};
  }

  void mark_inputs(std::vector<bool>& used) const override {
    ExternalSimulator::mark_inputs(used);
    for (const std::size_t variable : passed_) used[variable] = true;
  }

  std::string advice_on_unused(const std::string& name) const override {
    const auto near = text::nearest(name, parameters_);
    return fmt::format("{} has no parameter of that name{}", source_name_,
                       near ? fmt::format(", but it has \"{}\"", *near) : "");
  }

  std::vector<std::string> describe_commands(const evaluate::Point& point) const override {
    std::vector<std::string> given;
    for (const std::size_t i : passed_) {
      const nlohmann::json value = argument_of(study_.variables.all[i], point[i]);
      given.push_back(fmt::format("{}={}", study_.variables.all[i].name,
                                  !value.is_boolean() ? json_text(value)
                                  : value.get<bool>() ? "True"
                                                      : "False"));
    }
    return {
        fmt::format("{}({})", function_, text::join(given)),
        fmt::format("from {}, in {}", study_.model.text("file"), interpreter_.generic_string())};
  }

 private:
  evaluate::Command command(const std::string& study_folder) const {
    return {
        .program = interpreter_,
        .arguments = {std::string(kFunctionWorker), study_folder,
                      (study_folder / file_.lexically_relative(folder_of(study_))).generic_string(),
                      function_},
        .name = source_name_};
  }

  nlohmann::json arguments(const evaluate::Point& point) const {
    nlohmann::json all = nlohmann::json::object();
    for (const std::size_t i : passed_) {
      const study::Variable& variable = study_.variables.all[i];
      all[variable.name] = argument_of(variable, finite_value(study_.variables, point, i));
    }
    return all;
  }

  void read_outputs() {
    add_check(
        {.file = kReturnedFile, .fingerprint = "warning", .read = [](evaluate::Document& document) {
           return evaluate::Reading{.warning = worker_results(document).value("warning", "")};
         }});
    const auto of_returned = [&](const study::Element& element, ReadFunction read) {
      return evaluate::Reader{.file = kReturnedFile,
                              .fingerprint = element.text("name") + ' ' + fingerprint_of(element),
                              .read = std::move(read)};
    };
    for (const study::Element* output : study_.model.all("output")) {
      if (says_how_to_read(*output) || output->has("file")) {
        read_output(*output);
      } else {
        add_output(output_of(*output),
                   of_returned(*output, returned_output_reader(*output, source_name_)),
                   output->place);
      }
    }
    for (const study::Element* series : study_.model.all("series")) {
      add_series(*series, series->has("column") ? column_series_reader(*series)
                                                : of_returned(*series, returned_series_reader(
                                                                           *series, source_name_)));
    }
    finish_outputs(R"(name="cost")");
  }

  /// Only the variables that the function names reach it, and so the key.
  void choose_arguments() {
    const study::Variables& variables = study_.variables;
    const std::string folder = folder_of(study_).generic_string();
    evaluate::Job question{.script = recipe_.settings(variables.nominal_point(), {folder, folder}),
                           .files = function_worker_files()};
    question.script.timeout_seconds.reset();
    question.script.commands = {command(folder)};
    question.script.commands[0].arguments.emplace_back("--signature");
    const nlohmann::json signature = ask_worker(question, kReturnedFile, study_.model.place);

    parameters_ = signature.at("names");
    for (const std::string name : signature.at("needed")) {
      if (!text::position_of(parameters_, name)) {
        study_.model.fail(
            fmt::format("{} takes \"{}\" by position only; remove the / from its "
                        "parameters",
                        source_name_, name));
      }
      if (variables.find(name)) continue;
      if (name == "seed")
        study_.model.fail(source_name_ + " needs a seed; to give it one, add random=\"true\"");
      const auto near = text::nearest(name, variables.names());
      study_.model.fail(fmt::format(
          "{} needs \"{}\", which is not a variable; {}", source_name_, name,
          near
              ? fmt::format("did you mean \"{}\"?", *near)
              : fmt::format("add <fixed name=\"{}\" value=\"...\"/>, or give it a default", name)));
    }
    for (std::size_t i = 0; i < variables.all.size(); ++i) {
      if (signature.at("takes_all").get<bool>() ||
          text::position_of(parameters_, variables.all[i].name))
        passed_.push_back(i);
    }
    if (study_.model.flag("random") && std::ranges::count(passed_, variables.find("seed")) == 0)
      study_.model.fail(source_name_ + " has no parameter \"seed\"; give it one", "random");
  }

  std::filesystem::path file_;
  std::string function_;
  std::filesystem::path interpreter_;
  bool may_fork_;
  std::vector<std::string> parameters_;
  std::vector<std::size_t> passed_;
};

}  // namespace

std::unique_ptr<Adapter> make_python_adapter(const Setup& setup) {
  return adapt(std::make_unique<PythonSimulator>(setup.study), setup);
}

}  // namespace ballast::adapters
