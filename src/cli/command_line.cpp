#include "ballast/cli/command_line.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <memory>

#include "ballast/cli/help_pages.h"
#include "ballast/cli/terminal.h"
#include "ballast/text/error.h"
#include "ballast/text/spelling.h"

namespace ballast::cli {
namespace {

CLI::Validator whole_number(std::uint64_t least, std::uint64_t most = 1ULL << 53) {
  return {[=](std::string& written) {
            std::uint64_t value = 0;
            const char* end = written.data() + written.size();
            const auto [stop, error] = std::from_chars(written.data(), end, value);
            if (error != std::errc() || stop != end || value < least || value > most) {
              return fmt::format("needs a whole number from {}{}, not \"{}\"", least,
                                 most < 1ULL << 53 ? fmt::format(" to {}", most) : " up", written);
            }
            written = std::to_string(value);  // CLI11 reads 010 as octal.
            return std::string();
          },
          ""};
}

/// A command under construction, with the options that its flags fill.
template <typename Options>
class Subcommand {
 public:
  template <typename Function>
  Subcommand(CLI::App& parent, Exit& status, const char* name, const char* job, Function function)
      : app_(*parent.add_subcommand(name, job)) {
    app_.callback([&status, function, options = options_] { status = function(*options); });
  }

  Options* operator->() const { return options_.get(); }
  Options& operator*() const { return *options_; }
  CLI::App& app() const { return app_; }

  template <typename Value>
  CLI::Option* option(const char* name, Value& value, const char* kind, const char* help) const {
    return app_.add_option(name, value, help)->type_name(kind);
  }
  /// An option that can be repeated, with one value each time.
  void list(const char* name, std::vector<std::string>& values, const char* kind,
            const char* help) const {
    option(name, values, kind, help)->allow_extra_args(false);
  }
  CLI::Option* flag(const char* name, bool& value, const char* help) const {
    return app_.add_flag(name, value, help);
  }

 private:
  CLI::App& app_;
  std::shared_ptr<Options> options_ = std::make_shared<Options>();
};

template <typename Options>
void add_study_options(const Subcommand<Options>& c) {
  c.option("STUDY", c->study, "", "The study file, or its folder (default: study.xml)");
  c.list("--set", c->settings, "NAME=VALUE", "Fix a variable; can be repeated");
  c.option("-j,--jobs", c->jobs, "N", "Runs at a time (default: the cores available)")
      ->transform(whole_number(1, 4096));
  c.flag("--no-cache", c->no_cache, "Neither read nor write a cache");
  c.option("--cache", c->cache, "FILE", "The cache (default: .ballast/cache.db beside the study)")
      ->excludes("--no-cache");
  c.flag("--retry-failed", c->retry_failed, "Run again what the cache holds as failed");
  c.flag("--trust-cache", c->trust_cache,
         "Use cached runs although a file that they read has changed")
      ->excludes("--no-cache");
  c.flag("--keep-runs", c->keep_runs, "Keep the folder of every run that is made");
  c.option("--scratch", c->scratch, "DIR", "Where runs are made (default: beside the study)");
}

void add_run(CLI::App& app, Exit& status) {
  const Subcommand<RunOptions> c(app, status, "run", "Run a study, or resume it", run_command);
  add_study_options(c);
  c.option("-o,--out", c->out, "DIR", "The results folder (default: results/ beside the study)");
  c.option("--seed", c->seed, "N", "Replace the study's seed")->transform(whole_number(0));
  c.option("--max-runs", c->max_runs, "N", "Stop before run N + 1, cached runs included")
      ->transform(whole_number(1));
  c.flag("--reuse", c->reuse, "Start the surrogate from every cached run that is still valid")
      ->excludes("--no-cache");
  c.flag("--evaluations", c->evaluations,
         "Write evaluations.csv also in a nested study of a built-in model");
  c.flag("-q,--quiet", c->quiet, "Show no progress");
  c.option("--executor", c->executor, "local|slurm", "Where runs are made (default: local)");
  c.option("--partition", c->slurm.partition, "NAME", "Slurm: the partition");
  c.option("--account", c->slurm.account, "NAME", "Slurm: the account to charge");
  c.option("--time", c->slurm.time, "TIME", "Slurm: the time limit of a task, such as 2h");
  c.option("--memory", c->slurm.memory, "SIZE", "Slurm: the memory of a task, such as 4G");
  c.list("--setup", c->slurm.setup, "LINE", "Slurm: a line of bash that each task runs first");
}

void add_check(CLI::App& app, Exit& status) {
  add_study_options(Subcommand<StudyOptions>(
      app, status, "check", "Validate a study, try its model and estimate the cost",
      check_command));
}

void add_eval(CLI::App& app, Exit& status) {
  const Subcommand<EvalOptions> c(app, status, "eval", "Run the model once, or at given points",
                                  eval_command);
  add_study_options(c);
  c.flag("--json", c->json, "Print JSON");
  c.option("--points", c->points, "FILE", "Run each row of a CSV file, and print a CSV");
  c.option("--trace", c->trace, "FILE", "Write the hourly flows of a built-in model as CSV")
      ->excludes("--points");
}

void add_predict(CLI::App& app, Exit& status) {
  const Subcommand<PredictOptions> c(app, status, "predict",
                                     "Predict other designs from a surrogate study, with no run",
                                     predict_command);
  c.option("DIR", c->folder, "", "The results folder")->required();
  c.option("--points", c->points, "FILE", "A CSV file with a row for each design")->required();
  c.option("-j,--jobs", c->jobs, "N", "Threads (default: the cores available)")
      ->transform(whole_number(1, 4096));
}

void add_models(CLI::App& app, Exit& status) {
  const Subcommand<std::string> c(app, status, "models",
                                  "List the built-in models, or describe one", models_command);
  c.option("NAME", *c, "", "The model whose inputs and outputs to show");
}

void add_model(CLI::App& app, Exit& status) {
  const Subcommand<ModelOptions> c(app, status, "model",
                                   "Run a built-in model as a file-based simulator", model_command);
  c.option("NAME", c->name, "", "The model")->required();
  c.option("IN", c->in, "", "A file of name = value lines")->required();
  c.option("OUT", c->out, "", "The file to write, or - for standard output")->required();
  c.option("--trace", c->trace, "FILE", "Write the hourly flows as CSV");
  c.option("--program", c->program, "FILE", "Write the linear program that the model solves");
}

void add_report(CLI::App& app, Exit& status) {
  const Subcommand<std::string> c(app, status, "report",
                                  "Write report.html again from a results folder", report_command);
  c.option("DIR", *c, "", "The results folder")->required();
}

void add_init(CLI::App& app, Exit& status) {
  const Subcommand<InitOptions> c(app, status, "init", "Write a starter study", init_command);
  c.option("NAME", c->name, "",
           "An example or a starter (default: quickstart), an FMU, or a workbook");
  c.flag("--list", c->list, "List the examples and starters");
  c.option("-c,--command", c->command, "LINE", "The command that runs your simulator");
  c.list("-i,--input", c->inputs, "FILE", "A working input file or folder; can be repeated");
  c.list("--folder", c->run_folders, "DIR", "An empty folder that it needs; can be repeated");
  c.list("--find", c->words, "WORD", "List only the numbers whose names hold this word");
  c.list("--output", c->outputs, "FILE",
         "A file that it writes, stdout, or a listed number; can be repeated");
  c.list("--uncertain", c->uncertain, "NAME[=LOW..HIGH]", "Make a number of the input uncertain");
  c.list("--design", c->design, "NAME[=LOW..HIGH]", "Make a number a design variable");
  c.option("-o,--out", c->folder, "DIR", "Where to write an example (default: here)");
  c.flag("--force", c->force, "Replace files that exist");
}

void add_import(CLI::App& app, Exit& status) {
  const Subcommand<ImportOptions> c(app, status, "import", "Turn a RHEIA case into a study",
                                    import_command);
  c.option("FORMAT", c->format, "rheia", "The tool that the case is from")->required();
  c.option("DIR", c->source, "", "The case's folder")->required();
  c.option("--design-space", c->design_space, "FILE", "In place of design_space.csv");
  c.option("--samples", c->samples, "FILE", "Earlier runs, in place of samples.csv");
  c.option("--outputs", c->outputs, "A,B", "Names for the values that the case returns");
  c.option("-o,--out", c->folder, "DIR", "Where to write the study (default: here)");
  c.flag("--force", c->force, "Replace files that exist");
}

void add_cache(CLI::App& app, Exit& status) {
  CLI::App& group = *app.add_subcommand("cache", "Manage a cache")->require_subcommand(1);
  using Action = Subcommand<CacheOptions>;
  const Action stats(group, status, "stats", "Count its runs", cache_stats_command);
  stats.flag("--json", stats->json, "Print JSON");
  const Action out(group, status, "export", "Write its runs as CSV, or as a cache to pass on",
                   cache_export_command);
  const Action in(group, status, "import", "Merge another cache into it", cache_import_command);
  in.option("FILE", in->other, "", "The cache to take runs from")->required();
  const Action prune(group, status, "prune", "Remove runs from it", cache_prune_command);
  prune.option("--max-size", prune->max_size, "SIZE",
               "Remove the oldest until it fits, say, 500MB");
  prune.option("--older-than", prune->older_than, "TIME", "Remove those older than, say, 90d");
  prune.flag("--failed", prune->failed, "Remove the failed ones");
  for (const Action* c : {&stats, &out, &in, &prune}) {
    c->option("STUDY", (*c)->target, "", "A study, its folder or a cache (default: this folder)");
    c->option("--cache", (*c)->cache, "FILE", "The cache, whatever its name");
  }
  out.option("OUT,-o,--out", out->other, "FILE",
             "A .csv or .db file (default: CSV on standard output)");
}

void add_worker(CLI::App& app, Exit& status) {
  const Subcommand<std::string> c(app, status, "worker", "Run a Slurm task", worker_command);
  c.option("TASK", *c, "", "The task's file")->required();
  c.app().group("");
}

void add_fmu(CLI::App& app, Exit& status) {
  const Subcommand<FmuOptions> c(app, status, "fmu", "Make one run of an FMU", fmu_command);
  c.option("FMU", c->fmu, "", "The FMU")->required();
  c.option("FOLDER", c->unpacked, "", "Where it is unpacked")->required();
  c.option("WANTED", c->wanted, "", "The variables to read")->required();
  c.app().group("");
}

CommandHelp help_of(const CLI::App& app) {
  CommandHelp help{app.get_name(), app.get_description()};
  for (const CLI::Option* option : app.get_options()) {
    CommandHelp::Option shown{
        .value = option->nonpositional() ? option->get_type_name() : option->get_name(true),
        .help = option->get_description(),
        .required = option->get_required()};
    for (const std::string& name : option->get_snames()) shown.flags.push_back("-" + name);
    for (const std::string& name : option->get_lnames()) shown.flags.push_back("--" + name);
    if (option->get_expected_max() == 0) shown.value.clear();
    if (option != app.get_help_ptr()) help.options.push_back(std::move(shown));
  }
  for (const CLI::App* command : app.get_subcommands({})) {
    if (!command->get_group().empty()) help.commands.push_back(help_of(*command));
  }
  return help;
}

void add_generate(CLI::App& app, Exit& status) {
  const Subcommand<std::string> c(
      app, status, "generate", "Print the man page, a shell's completion or the XML Schema",
      [&app](const std::string& what) { return generate_command(what, help_of(app)); });
  c.option("WHAT", *c, "man|bash|zsh|schema", "What to print")->required();
}

void add_climate(CLI::App& app, Exit& status) {
  const Subcommand<ClimateOptions> c(
      app, status, "climate", "Cluster sites by climate, and size a micro-grid for each cluster",
      climate_command);
  const auto list = [&](const char* name, auto& values, const char* help) {
    return c.option(name, values, "A,B", help)->delimiter(',')->allow_extra_args(false);
  };
  c.option("FOLDER", c->folder, "", "The weather files, one for each site (default: here)");
  c.option("-o,--out", c->out, "DIR", "The results folder (default: results)");
  list("--by", c->by, "Any of sun, wind, temperature (default: sun, and wind if most have it)");
  c.list("--set", c->settings, "NAME=VALUE", "An input or a file of microgrid-sizing");
  c.flag("--every-site", c->every_site, "Size every site, not only each cluster's representative");
  c.option("--min-clusters", c->min_clusters, "N", "Reject trials with fewer (default: 2)")
      ->transform(whole_number(2));
  list("--metric", c->metrics, "Try euclidean (the default), manhattan or chebyshev");
  list("--neighbours", c->neighbours, "Try these in UMAP")->transform(whole_number(2, 5000));
  list("--min-distance", c->min_distances, "Try these in UMAP")
      ->check(CLI::Range(0.0, 1.0).description(""));
  list("--min-samples", c->min_samples, "Try these in HDBSCAN")->transform(whole_number(1, 5000));
  list("--min-cluster-size", c->min_cluster_sizes, "Try these in HDBSCAN")
      ->transform(whole_number(2));
  c.option("--seed", c->seed, "N", "Of the embedding (default: 1)")->transform(whole_number(0));
  c.option("-j,--jobs", c->jobs, "N", "Threads (default: the cores available)")
      ->transform(whole_number(1, 4096));
}

void add_scenarios(CLI::App& app, Exit& status) {
  const Subcommand<ScenariosOptions> c(app, status, "scenarios",
                                       "Write years of PV, wind and load with a forecast error",
                                       scenarios_command);
  c.option("OUT", c->out, "", "The CSV file to write, or with --count the folder")->required();
  c.option("--count", c->count, "N", "Write so many scenarios, from the one that is set")
      ->transform(whole_number(1, 100'000));
  c.list("--set", c->settings, "NAME=VALUE", "An input or a file of off-grid, as in scenario=7");
}

/// CLI11 says only that an argument was not expected.
std::string explain(const CLI::App& app, const std::string& command, const CLI::ParseError& error) {
  if (const auto chosen = app.get_subcommands(); !chosen.empty())
    return explain(*chosen[0], command + " " + chosen[0]->get_name(), error);
  std::string message = error.what();
  if (const std::vector<std::string> left = app.remaining(); !left.empty()) {
    const std::string word = left[0].substr(0, left[0].find('='));
    std::vector<std::string> known;
    for (const CLI::Option* option : app.get_options()) {
      for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
    }
    if (!word.starts_with('-')) known.clear();
    for (const CLI::App* sub : app.get_subcommands({})) {
      if (!sub->get_group().empty()) known.push_back(sub->get_name());
    }
    message = known.empty()
                  ? fmt::format("\"{}\" is one argument too many", left[0])
                  : fmt::format("no {} \"{}\"{}", word.starts_with('-') ? "option" : "command",
                                word, text::did_you_mean(word, known));
  }
  return fmt::format("{0}: {1}\nSee `{0} --help`.", command, message);
}

}  // namespace

Exit run_command_line(int argc, char** argv) {
  CLI::App app("Finds designs that are cheap and robust, around any simulator.", "ballast");
  app.allow_windows_style_options(false);  // A path may start with a slash there too.
  app.set_version_flag("--version", "ballast " BALLAST_VERSION);
  app.add_flag_callback("--driven", be_driven,
                        "Write messages as JSON, and stop when standard input is closed")
      ->trigger_on_parse();
  app.require_subcommand(1);
  app.get_formatter()->column_width(28);

  Exit status = Exit::done;
  for (const auto add :
       {add_run, add_check, add_eval, add_predict, add_init, add_import, add_models, add_model,
        add_report, add_climate, add_scenarios, add_cache, add_generate, add_worker, add_fmu})
    add(app, status);
  if (argc < 2) throw InputError(app.help());
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& success) {
    app.exit(success);
  } catch (const CLI::ParseError& error) {
    throw InputError(explain(app, "ballast", error));
  }
  return status;
}

}  // namespace ballast::cli
