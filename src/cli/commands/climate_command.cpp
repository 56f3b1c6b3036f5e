#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "ballast/adapters/builtin/system_inputs.h"
#include "ballast/cli/commands/commands.h"
#include "ballast/cli/site_folder.h"
#include "ballast/cli/terminal.h"
#include "ballast/cli/watchdog.h"
#include "ballast/climate/results.h"
#include "ballast/evaluate/local/local_executor.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"
#include "ballast/threads/parallel_for.h"

namespace ballast::cli {
namespace {

template <typename Choice>
std::vector<Choice> chosen_words(const std::vector<std::string>& words,
                                 std::span<const std::string_view> choices, const char* option) {
  const std::vector<std::string> names(choices.begin(), choices.end());
  std::vector<Choice> chosen;
  for (const std::string& word : words) {
    const auto position = text::position_of(names, text::trim(word));
    if (!position) {
      throw InputError(
          fmt::format("{} has no choice \"{}\"{}", option, word, text::did_you_mean(word, names)));
    }
    const auto choice = static_cast<Choice>(*position);
    if (std::ranges::count(chosen, choice) == 0) chosen.push_back(choice);
  }
  return chosen;
}

/// The inputs and files that every representative shares, checked before the long work starts.
adapters::SystemCase shared_case(const models::SystemSpec& system,
                                 const std::vector<std::string>& settings) {
  adapters::SystemCase given =
      adapters::parse_system_case(system, text::join(settings, "\n"), "--set");
  if (given.files.contains("weather") || given.files.contains("wind")) {
    throw InputError("--set: each site's weather and wind are those of its own file");
  }
  system.load(given.files, warn);
  return given;
}

void prepare_results_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw InputError({folder.string()}, "cannot make this folder: " + error.message());
  for (const std::string_view name : report::kClimateFiles) {
    if (std::filesystem::exists(folder / name) && !report::is_climate_result(folder / name)) {
      throw InputError({(folder / name).string()},
                       "the results would replace this file; choose another folder with --out");
    }
  }
}

/// Sun, and wind too if most sites have it.
std::vector<analysis::ClimateQuantity> usual_quantities(const std::vector<analysis::Site>& sites) {
  const std::size_t windy = std::ranges::count_if(
      sites, [](const analysis::Site& site) { return !site.daily[analysis::kWind].empty(); });
  if (2 * windy > sites.size()) return {analysis::kSun, analysis::kWind};
  return {analysis::kSun};
}

void size_representatives(const models::SystemSpec& system, const adapters::SystemCase& given,
                          int threads, report::ClimateResults& results) {
  const std::vector<analysis::ClimateGroup>& groups = results.climates.groups;
  results.size_names = text::names_of(system.outputs);
  results.sizes.assign(groups.size(), {std::vector<double>(system.outputs.size(), NAN)});
  parallel_for(groups.size(), threads, [&](std::size_t i) {
    models::Files files = given.files;
    files["weather"] = results.sites[groups[i].representative].file;
    report::SizedSite& sized = results.sizes[i];
    try {
      const auto model = system.load(files, [](const std::string& /*already_given*/) {});
      model->run(given.inputs, sized.values, 1);
      sized.remark = model->remark(given.inputs, sized.values);
    } catch (const InputError& error) {
      sized.remark = error.what();
    }
  });
}

std::vector<std::string> doubts_about(const report::ClimateResults& results,
                                      std::size_t min_clusters) {
  // Shim (2023), section 3.3.1, discards clusterings below this.
  constexpr double kLeastDbcv = 0.5;
  constexpr std::size_t kFewestSites = 20;
  std::vector<std::string> doubts;
  const cluster::Clustering& clustering = results.climates.clustering;
  if (!clustering.chosen) {
    doubts.push_back(
        fmt::format("no trial found {} or more, so all sites are taken as one; trials.csv shows "
                    "what each found",
                    text::count_of(min_clusters, "cluster")));
  } else if (results.sites.size() < kFewestSites) {
    doubts.push_back(fmt::format(
        "with fewer than {} sites the embedding parts even like climates, so DBCV says little",
        kFewestSites));
  } else if (clustering.trials[*clustering.chosen].dbcv < kLeastDbcv) {
    doubts.push_back(fmt::format(
        "DBCV is below {}: these climates shade into one another, so the borders are uncertain",
        kLeastDbcv));
  }
  for (std::size_t i = 0; i < results.sizes.size(); ++i) {
    const std::string& remark = results.sizes[i].remark;
    if (!remark.empty()) doubts.push_back(fmt::format("cluster {}: {}", i + 1, remark));
  }
  return doubts;
}

}  // namespace

Exit climate_command(const ClimateOptions& options) {
  const Watchdog watchdog;
  const int threads =
      static_cast<int>(options.jobs > 0 ? options.jobs : evaluate::available_cores());
  const models::SystemSpec& system = adapters::find_system("microgrid-sizing", {});
  const adapters::SystemCase given = shared_case(system, options.settings);
  const cluster::Grid grid{
      chosen_words<cluster::Metric>(options.metrics, analysis::kMetricNames, "--metric"),
      options.neighbours,
      options.min_distances,
      options.min_samples,
      options.min_cluster_sizes,
      options.min_clusters,
      options.seed};
  auto by =
      chosen_words<analysis::ClimateQuantity>(options.by, analysis::kClimateQuantityNames, "--by");

  SiteFolder folder = read_sites(options.folder, threads);
  if (by.empty()) by = usual_quantities(folder.sites);
  keep_sites_with(by, folder);
  std::ranges::for_each(folder.warnings, warn);
  for (const std::string& why : folder.skipped) warn("left out " + why);
  if (folder.sites.empty()) throw InputError({options.folder}, "no weather file here can be used");
  prepare_results_folder(options.out);

  report::ClimateResults results{
      .sites = std::move(folder.sites), .by = by, .skipped = std::move(folder.skipped)};
  const auto progress = [](std::size_t done, std::size_t total) {
    if (can_redraw()) show_status(fmt::format("clustering: {} of {} embeddings", done, total));
  };
  if (can_redraw()) show_status("finding each site's neighbours");
  results.climates = analysis::group_climates(results.sites, by, grid, threads, progress);
  if (can_redraw()) show_status("sizing a micro-grid for each cluster");
  size_representatives(system, given, threads, results);
  show_status("");
  results.warnings = doubts_about(results, options.min_clusters);
  report::write_climate_results(results, options.out);

  std::ranges::for_each(results.warnings, warn);
  print(fmt::format("{}\n\n{}\nResults: {}\n", report::describe_method(results),
                    text::align_columns(report::cluster_rows(results), 2),
                    (std::filesystem::path(options.out) / "climate.html").string()));
  const bool any_sized = std::ranges::any_of(
      results.sizes, [](const report::SizedSite& sized) { return !std::isnan(sized.values[0]); });
  return any_sized ? Exit::done : Exit::model_failed;
}

}  // namespace ballast::cli
