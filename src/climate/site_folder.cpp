#include "ballast/climate/site_folder.h"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>

#include "ballast/climate/results.h"
#include "ballast/models/components/generation/wind.h"
#include "ballast/models/weather/weather.h"
#include "ballast/text/file.h"
#include "ballast/threads/parallel_for.h"

namespace ballast::climate {
namespace {

std::vector<std::filesystem::path> files_under(const std::filesystem::path& folder) {
  namespace fs = std::filesystem;
  text::require_path(folder, {});
  if (!fs::is_directory(folder)) {
    throw InputError({folder.generic_string()}, "this is a file; name the folder of weather files");
  }
  std::vector<fs::path> files;
  for (fs::recursive_directory_iterator entry(folder,
                                              fs::directory_options::skip_permission_denied);
       entry != fs::end(entry); ++entry) {
    std::error_code broken_link;
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if ((entry->is_regular_file(broken_link) || broken_link) &&
               !is_climate_result(entry->path())) {
      files.push_back(entry->path());
    }
  }
  std::ranges::sort(files);
  return files;
}

/// Of each day of the year, over all the years.
std::vector<double> daily_means(const std::vector<double>& hourly, double scale = 1) {
  if (hourly.empty()) return {};
  std::vector<double> days(models::kDaysPerYear);
  const double weight = scale * days.size() / hourly.size();
  for (std::size_t hour = 0; hour < hourly.size(); ++hour) {
    days[hour / models::kHoursPerDay % days.size()] += weight * hourly[hour];
  }
  return days;
}

Site read_site(const std::filesystem::path& file, const std::filesystem::path& folder,
               const Warn& warn) {
  const models::Weather weather = models::read_weather(file, warn);
  Site site{
      .name = file.lexically_relative(folder).generic_string(),
      .file = file,
      .daily = {daily_means(weather.irradiance),
                daily_means(weather.wind_speed, models::wind_shear(weather.wind_height_m, 10)),
                daily_means(weather.temperature)}};
  if (weather.location) {
    site.latitude_deg = weather.location->latitude_deg;
    site.longitude_deg = weather.location->longitude_deg;
  }
  return site;
}

}  // namespace

SiteFolder read_sites(const std::filesystem::path& folder, int threads,
                      const cluster::GridProgress& progress) {
  const std::vector<std::filesystem::path> files = files_under(folder);
  std::vector<SiteFolder> parts(files.size());
  std::mutex counting;
  std::size_t done = 0;
  parallel_for(files.size(), threads, [&](std::size_t i) {
    SiteFolder& part = parts[i];
    try {
      part.sites.push_back(read_site(
          files[i], folder, [&](const std::string& warning) { part.warnings.push_back(warning); }));
    } catch (const InputError& error) {
      const std::string why = error.what();
      const bool named = why.find(files[i].filename().string()) != std::string::npos;
      part = {.skipped = {named ? why : located({files[i].generic_string()}, why)}};
    }
    const std::scoped_lock lock(counting);
    progress(++done, files.size());
  });

  SiteFolder all;
  for (SiteFolder& part : parts) {
    std::ranges::move(part.sites, std::back_inserter(all.sites));
    std::ranges::move(part.skipped, std::back_inserter(all.skipped));
    std::ranges::move(part.warnings, std::back_inserter(all.warnings));
  }
  return all;
}

void keep_sites_with(const std::vector<ClimateQuantity>& quantities, SiteFolder& folder) {
  for (const ClimateQuantity quantity : quantities) {
    std::erase_if(folder.sites, [&](const Site& site) {
      if (!site.daily[quantity].empty()) return false;
      folder.skipped.push_back(located({site.file.generic_string()},
                                       fmt::format("it has no {}; `--by sun` would include it",
                                                   kClimateQuantityNames[quantity])));
      return true;
    });
  }
}

std::vector<ClimateQuantity> usual_quantities(const std::vector<Site>& sites) {
  const std::size_t windy =
      std::ranges::count_if(sites, [](const Site& site) { return !site.daily[kWind].empty(); });
  if (2 * windy > sites.size()) return {kSun, kWind};
  return {kSun};
}

}  // namespace ballast::climate
