#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ballast/adapters/builtin/system_inputs.h"
#include "ballast/cli/commands/commands.h"
#include "ballast/cli/terminal.h"
#include "ballast/cli/watchdog.h"
#include "ballast/climate/results.h"
#include "ballast/climate/site_folder.h"
#include "ballast/climate/sizing.h"
#include "ballast/platform/machine.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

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

}  // namespace

Exit climate_command(const ClimateOptions& options) {
  const Watchdog watchdog;
  const int threads =
      static_cast<int>(options.jobs > 0 ? options.jobs : platform::available_cores());
  const models::SystemSpec& system = adapters::find_system("microgrid-sizing", {});
  const adapters::SystemCase given = shared_case(system, options.settings);
  const cluster::Grid grid{
      chosen_words<cluster::Metric>(options.metrics, climate::kMetricNames, "--metric"),
      options.neighbours,
      options.min_distances,
      options.min_samples,
      options.min_cluster_sizes,
      options.min_clusters,
      options.seed};
  auto by =
      chosen_words<climate::ClimateQuantity>(options.by, climate::kClimateQuantityNames, "--by");

  climate::SiteFolder folder =
      climate::read_sites(options.folder, threads, [](std::size_t done, std::size_t total) {
        if (can_redraw()) show_status(fmt::format("reading {} of {} files", done, total));
      });
  show_status("");
  if (by.empty()) by = climate::usual_quantities(folder.sites);
  climate::keep_sites_with(by, folder);
  std::ranges::for_each(folder.warnings, warn);
  for (const std::string& why : folder.skipped) warn("left out " + why);
  if (folder.sites.empty()) throw InputError({options.folder}, "no weather file here can be used");
  climate::prepare_results_folder(options.out);

  climate::ClimateResults results{
      .sites = std::move(folder.sites), .by = by, .skipped = std::move(folder.skipped)};
  const auto progress = [](std::size_t done, std::size_t total) {
    if (can_redraw()) show_status(fmt::format("clustering: {} of {} embeddings", done, total));
  };
  if (can_redraw()) show_status("finding each site's neighbours");
  results.climates = climate::group_climates(results.sites, by, grid, threads, progress);
  if (options.every_site) {
    const auto sizing = [](std::size_t done, std::size_t total) {
      if (can_redraw()) show_status(fmt::format("sizing {} of {} sites", done, total));
    };
    climate::size_every_site(system, given.files, given.inputs, threads, sizing, results);
  } else {
    if (can_redraw()) show_status("sizing a micro-grid for each cluster");
    climate::size_representatives(system, given.files, given.inputs, threads, results);
  }
  show_status("");
  results.warnings = climate::climate_warnings(results, options.min_clusters);
  climate::write_climate_results(results, options.out);

  std::ranges::for_each(results.warnings, warn);
  print(fmt::format("{}\n\n{}\nResults: {}\n", climate::describe_method(results),
                    text::align_table(climate::cluster_rows(results), 2, output_width()),
                    (std::filesystem::path(options.out) / "climate.html").generic_string()));
  const bool any_sized = std::ranges::any_of(
      results.sizes, [](const climate::SizedSite& sized) { return !std::isnan(sized.values[0]); });
  return any_sized ? Exit::done : Exit::model_failed;
}

}  // namespace ballast::cli
