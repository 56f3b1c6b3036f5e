#include "ballast/session/session.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/builtin/binding.h"
#include "ballast/adapters/edits/edited_input.h"
#include "ballast/adapters/external/recipe.h"
#include "ballast/analysis/series/with_series.h"
#include "ballast/analysis/uq/formulas/formula_fit.h"
#include "ballast/evaluate/local/local_executor.h"
#include "ballast/evaluate/local/tools.h"
#include "ballast/evaluate/slurm/executor.h"
#include "ballast/platform/machine.h"
#include "ballast/platform/paths.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::session {
namespace {

constexpr const char* kOwnFolder = ".ballast";

bool has_model_of_type(const study::Study& study, std::string_view type) {
  return study.model_type == type ||
         std::ranges::any_of(study.model.all("stage"), [&](const study::Element* stage) {
           return text::equal_ignoring_case(text::trim(stage->find("type").value_or("")), type);
         });
}

/// cmd.exe cannot work in a folder like \\server\share, and std::filesystem takes such paths apart.
void require_drive(const std::filesystem::path& path) {
  if (path.empty() || platform::root_length(std::filesystem::absolute(path).generic_string()) > 0)
    return;
  throw InputError({std::filesystem::absolute(path).string()},
                   "this is on a network share; give the share a drive letter, with `pushd` or "
                   "`net use`, and work from there");
}

evaluate::RunFolders::Options folder_options(const study::Study& study, const StudyOptions& options,
                                             const std::filesystem::path& records, bool remote) {
  const std::filesystem::path own = study.file.parent_path() / kOwnFolder;
  for (const std::filesystem::path& path :
       {study.file, std::filesystem::path(options.scratch), records})
    require_drive(path);
  const std::filesystem::path home = records.empty() ? own : records;
  std::filesystem::path scratch = options.scratch;
  if (scratch.empty()) {
    scratch = options.keep_runs ? home / "runs" : remote ? home / ".slurm" : own / "scratch";
  } else if (remote) {
    // A restarted study must find its jobs, and no other study may. It alone holds `records`.
    scratch /=
        "ballast-slurm-" +
        evaluate::digest_of(
            std::filesystem::weakly_canonical(std::filesystem::absolute(records)).generic_string())
            .hex()
            .substr(0, 12);
  }
  return {.scratch = scratch,
          .failed = home / "failed",
          .keep = options.keep_runs,
          .lasting = remote,
          .avoids_hyphens = has_model_of_type(study, "energyplan")};
}

study::Settings parse_settings(const std::vector<std::string>& written) {
  study::Settings settings;
  for (const std::string_view setting : written) {
    const std::size_t equals = setting.find('=');
    if (equals == std::string_view::npos)
      throw InputError(fmt::format("--set {}: write it as NAME=VALUE", setting));
    settings.emplace_back(text::trim(setting.substr(0, equals)),
                          text::trim(setting.substr(equals + 1)));
  }
  return settings;
}

study::Study completed(study::Study study) {
  adapters::take_units_from_system(study);
  adapters::take_values_from_inputs(study);
  return study;
}

}  // namespace

study::Study load_study(const StudyOptions& options) {
  return completed(study::read_study(options.study, parse_settings(options.settings)));
}

study::Study load_study(std::string source, const std::filesystem::path& file,
                        const std::vector<std::string>& settings) {
  return completed(study::parse_study(std::move(source), file, parse_settings(settings)));
}

std::filesystem::path default_cache(const std::filesystem::path& study_folder) {
  return study_folder / kOwnFolder / "cache.db";
}

Session::Session(study::Study study, const StudyOptions& options, Hooks hooks,
                 const std::filesystem::path& records,
                 const std::optional<evaluate::SlurmOptions>& slurm)
    : catches_signals_(options.catch_signals),
      hooks_(std::move(hooks)),
      study_(std::move(study)),
      warn_([this](const std::string& message) {
        const Hooks::Pause paused = hooks_.pause();
        if (text::position_of(warnings_, message)) return;
        warnings_.push_back(message);
        hooks_.warn(message);
      }),
      folders_(folder_options(study_, options, records, slurm.has_value())) {
  const std::filesystem::path own_program =
      options.ballast_program.empty() ? evaluate::find_on_path("ballast").value_or("")
                                      : std::filesystem::absolute(options.ballast_program);
  if (slurm) {
    if (platform::is_windows())
      throw InputError(
          "Slurm needs Linux; run the study on the cluster, or here with --executor local");
    if (own_program.empty()) {
      throw InputError(
          "Slurm's tasks run the ballast program; put it on PATH, or set ballast_program in the "
          "options");
    }
    executor_ = std::make_unique<evaluate::SlurmExecutor>(
        *slurm,
        evaluate::SlurmExecutor::Places{folders_.own(), own_program, adapters::folder_of(study_),
                                        options.keep_runs},
        hooks_.warn);
  } else {
    executor_ = std::make_unique<evaluate::LocalExecutor>(
        options.jobs > 0 ? options.jobs : platform::available_cores(),
        options.keep_runs ? "" : folders_.own());
  }
  if (!options.no_cache) cache_file_ = options.cache;
  if (!options.no_cache && options.cache.empty())
    cache_file_ = default_cache(study_.file.parent_path());
  adapter_ = adapters::make_adapter(
      {.study = study_,
       .facilities = {cache_, *executor_, folders_, tally_, warn_, options.retry_failed,
                      options.trust_cache, hooks_.note, cache_file_, records,
                      slurm ? std::optional(text::join(slurm->setup, "\n")) : std::nullopt},
       .own_program = own_program});
  if (slurm && adapter_->is_fast())
    hooks_.warn(
        "a built-in model runs on this machine; give it process=\"true\" to send its runs to "
        "Slurm");
}

Session::~Session() = default;

Session::StopScope::~StopScope() {
  signals.reset();
  platform::clear_stop_request();
}

std::size_t Session::plan_runs() const {
  const bool is_plain_uq =
      study_.uq && !study_.optimize && !study_.compare && !study_.screen && !study_.sweep;
  const auto part = is_plain_uq && spares_formula_inputs()
                        ? analysis::simulated_part(study_, *adapter_)
                        : std::nullopt;
  return analysis::plan_study(part ? *part : study_, adapter_->outputs()) +
         (adapter_->series().empty() ? 0 : analysis::plan_series(study_));
}

void Session::start() {
  // Cache warnings are printed, but not saved with the results.
  if (!cache_file_.empty() && adapter_->finished_runs() == nullptr)
    cache_ = evaluate::Cache(cache_file_, hooks_.warn);
  if (catches_signals_ && !stop_.signals) stop_.signals.emplace();
}

void Session::finish() {
  for (const auto& [remark, runs] : adapter_->remarks())
    warn_(fmt::format("in {}, {}", text::count_of(runs, "run"), remark));
  if (tally_.cached_failures > 0) {
    hooks_.note(
        fmt::format("{} came from the cache. If the cause is gone, --retry-failed makes {} again.",
                    text::count_of(tally_.cached_failures, "failed run"),
                    tally_.cached_failures == 1 ? "it" : "them"));
  }
  if (!folders_.keeps_runs()) return;
  if (tally_.executed > 0 && std::filesystem::exists(folders_.own())) {
    hooks_.note(fmt::format("The runs' folders are in {}.",
                            std::filesystem::proximate(folders_.own()).generic_string()));
  } else if (tally_.cached > 0 && !adapter_->is_fast()) {
    hooks_.note(
        "No folder was kept, since every run came from the cache; add --no-cache to make them.");
  }
}

void Session::discard_leftovers() {
  folders_.remove_stale_failures();
  executor_->discard_leftovers();
}

std::size_t Session::own_threads() const { return std::min(jobs(), platform::available_cores()); }

}  // namespace ballast::session
