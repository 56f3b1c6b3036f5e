#include "ballast/adapters/energyplan/energyplan.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/energyplan/case_settings.h"
#include "ballast/adapters/energyplan/launcher.h"
#include "ballast/adapters/energyplan/result_file.h"
#include "ballast/adapters/external/external.h"
#include "ballast/text/file.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

constexpr const char* kCaseName = "case.txt";
constexpr const char* kResultName = "result.txt";
/// EnergyPLAN takes seconds, and answers bad input with a dialog that nobody will close.
constexpr double kDefaultTimeoutSeconds = 600;
constexpr double kDefaultIdleSeconds = 8;

std::filesystem::path program_of(const study::Element& model) {
  std::filesystem::path path = std::filesystem::absolute(model.path("program")).lexically_normal();
  if (std::filesystem::is_directory(path))
    model.fail("program is a folder; name energyPLAN.exe in it", "program");
  return path;
}

/// The case that EnergyPLAN opens with, and the distributions that it names.
std::vector<evaluate::StagedFile> start_up_files(const Distributions& distributions) try {
  constexpr const char* kStartUpCase = "Data/initalize.txt";  // EnergyPLAN's spelling.
  const std::filesystem::path path = distributions.installed().parent_path() / kStartUpCase;
  if (!std::filesystem::exists(path)) return {};
  std::vector<evaluate::StagedFile> files{{path, fmt::format("energyPlan Data/{}", kStartUpCase)}};
  const CaseFile start_up(read_encoded(path, {}), path.generic_string());
  for (const CaseFile::Entry& entry : start_up.entries()) {
    const auto found =
        entry.names_distribution() ? distributions.find_installed(entry.value) : std::nullopt;
    if (found)
      files.push_back(
          {*found, fmt::format("{}/{}", kDistributionsFolder, found->filename().generic_string())});
  }
  return files;
} catch (const InputError&) {
  return {};
}

class EnergyPlan : public ExternalSimulator {
 public:
  explicit EnergyPlan(const Setup& setup)
      : ExternalSimulator(setup.study, {"program", "case", "launcher", "spool", "decimal"},
                          {"set", "input"}),
        program_(program_of(study_.model)),
        case_(study_, program_.parent_path(), setup.facilities.warn),
        spool_(static_cast<std::size_t>(study_.model.find_integer("spool", 1, 200).value_or(1))),
        launcher_(setup, program_) {
    for (const auto& entry : std::filesystem::directory_iterator(program_.parent_path())) {
      const std::string extension = text::lower(entry.path().extension().string());
      if (extension == ".dll") libraries_.push_back(entry.path());
      if (extension == ".ini" && entry.is_regular_file())
        settings_.push_back({entry.path().filename().string(), text::read_bytes(entry.path())});
    }
    add_check({.file = kResultName, .fingerprint = "warnings", .read = energyplan_warnings});
    for (const study::Element* output : study_.model.all("output")) {
      if (output->has("expr") || output->has("regex") || output->has("file")) {
        read_output(with_result_file(*output));
      } else {
        add_output(output_of(*output),
                   {.file = kResultName,
                    .fingerprint = "energyplan " + fingerprint_of(*output),
                    .read = energyplan_reader(*output)},
                   output->place);
      }
    }
    for (const study::Element* series : study_.model.all("series")) {
      add_series(*series, {.file = kResultName,
                           .fingerprint = "energyplan " + fingerprint_of(*series),
                           .read = energyplan_series_reader(*series)});
    }
    finish_outputs();
  }

  evaluate::Job job(const evaluate::Point& point, const evaluate::Folders& folders) const override {
    if (folders.are_for_key()) return job_for_key(point, folders);
    const FilledCase filled = case_.fill(point, '_');
    // EnergyPLAN is said to refuse a path with a hyphen, which a user's folder may have.
    const std::string folder = folders.run.find('-') == std::string::npos ? folders.run + "/" : "";
    return ready_to_run(single_job(point, folders, folder, filled), filled);
  }

  std::size_t largest_bundle() const override {
    // The cases of a bundle share one folder, and so the files that stages pass.
    const auto& stage = study_.stage;
    return stage && !(stage->received.empty() && stage->passed_on.empty()) ? 1 : spool_;
  }

  evaluate::Job bundle(std::span<const evaluate::Point> points,
                       const evaluate::Folders& folders) const override {
    evaluate::Job job = start_job(points[0], folders, points.size());
    evaluate::Command command{program_, {"-spool", std::to_string(points.size())}};
    FilledCase all;
    for (std::size_t member = 0; member < points.size(); ++member) {
      FilledCase filled = case_.fill(points[member], '_');
      command.arguments.push_back(fmt::format("case{}.txt", member + 1));
      job.files.push_back({"spool/" + command.arguments.back(), std::move(filled.bytes)});
      all.distributions.merge(filled.distributions);
    }
    command.arguments.insert(command.arguments.end(), {"-ascii", "run"});
    job.script.commands.push_back(std::move(command));
    job.files.push_back({"spool/results/.keep"});
    return ready_to_run(std::move(job), all);
  }

  std::string bundled_file(std::size_t member, const std::string& file) const override {
    return file == kResultName ? fmt::format("spool/results/case{}.txt.txt", member + 1)
                               : fmt::format("{}.{}", file, member + 1);
  }

  void prepare(evaluate::Script& script) override { launcher_.prepare(script); }

  bool has_decimal_commas() const override { return case_.decimal() == ','; }

  std::vector<std::shared_ptr<const EditedInput>> edited_inputs() const override {
    return case_.edited_inputs();
  }

  /// A run that hangs costs a whole timeout.
  std::size_t trial_runs() const override { return 4; }

 private:
  std::vector<const Template*> templates() const override {
    std::vector<const Template*> all = case_.templates();
    for (const Template* other : recipe_.templates()) all.push_back(other);
    return all;
  }

  static study::Element with_result_file(study::Element output) {
    if (output.has("regex") && !output.has("file"))
      output.attributes.push_back({"file", kResultName});
    return output;
  }

  evaluate::Job start_job(const evaluate::Point& point, const evaluate::Folders& folders,
                          std::size_t cases) const {
    evaluate::Job job = recipe_.job(point, folders);
    job.script.timeout_seconds =
        job.script.timeout_seconds.value_or(kDefaultTimeoutSeconds) * static_cast<double>(cases);
    if (!job.script.idle_seconds && launcher_.shows_activity())
      job.script.idle_seconds = kDefaultIdleSeconds;
    return job;
  }

  evaluate::Job single_job(const evaluate::Point& point, const evaluate::Folders& folders,
                           const std::string& folder, const FilledCase& filled) const {
    evaluate::Job job = start_job(point, folders, 1);
    job.script.commands.push_back(
        {program_, {"-i", folder + kCaseName, "-ascii", folder + kResultName}});
    job.files.push_back({kCaseName, filled.bytes});
    return job;
  }

  /// What a run's key is made of: the program, the case and its distributions. Its form is a part
  /// of the cache's format, and does not follow how the run's folder is laid out.
  evaluate::Job job_for_key(const evaluate::Point& point, const evaluate::Folders& folders) const {
    const FilledCase filled = case_.fill(point);
    evaluate::Job job = single_job(point, folders, folders.run + "/", filled);
    const bool all_installed = std::all_of(
        filled.distributions.begin(), filled.distributions.end(), [](const auto& named) {
          return named.second.distribution->is_installed && !named.second.is_changed();
        });
    if (!all_installed) return with_own_installation(std::move(job), filled);
    job.dependencies.insert(job.dependencies.end(), libraries_.begin(), libraries_.end());
    for (const auto& [name, named] : filled.distributions)
      job.dependencies.push_back(named.distribution->path);
    return job;
  }

  evaluate::Job ready_to_run(evaluate::Job job, const FilledCase& filled) const {
    job.files.insert(job.files.end(), settings_.begin(), settings_.end());
    job = with_own_installation(std::move(job), filled);
    for (const evaluate::StagedFile& file : start_up_files_) {
      const auto is_same = [&](const evaluate::StagedFile& other) {
        return text::equal_ignoring_case(other.to, file.to);
      };
      if (std::none_of(job.staged.begin(), job.staged.end(), is_same)) job.staged.push_back(file);
    }
    return job;
  }

  /// EnergyPLAN looks for distributions and for its spool beside itself, and rewrites its settings
  /// there. So each run gets a copy of the program, and the installation is never written to.
  evaluate::Job with_own_installation(evaluate::Job job, const FilledCase& filled) const {
    job.script.commands[0].program = program_.filename();
    job.staged.push_back({program_, program_.filename().string()});
    for (const std::filesystem::path& library : libraries_)
      job.staged.push_back({library, library.filename().string()});
    for (const auto& [name, named] : filled.distributions) {
      const std::string to =
          fmt::format("{}/{}", kDistributionsFolder, text::replace_all(name, "\\", "/"));
      if (named.is_changed()) {
        job.files.push_back({to, named.bytes(case_.decimal())});
      } else {
        job.staged.push_back({named.distribution->path, to});
      }
    }
    return job;
  }

  std::filesystem::path program_;
  CaseSettings case_;
  std::size_t spool_;
  WindowsLauncher launcher_;
  std::vector<std::filesystem::path> libraries_;
  std::vector<evaluate::JobFile> settings_;
  std::vector<evaluate::StagedFile> start_up_files_ = start_up_files(case_.distributions());
};

}  // namespace

std::unique_ptr<Adapter> make_energyplan_adapter(const Setup& setup) {
  return adapt(std::make_unique<EnergyPlan>(setup), setup);
}

}  // namespace ballast::adapters
