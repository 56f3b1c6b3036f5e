#include "ballast/climate/results.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ballast/text/file.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/csv.h"

namespace ballast::climate {
namespace {

constexpr std::array<std::string_view, 3> kClimateColumns = {"irradiance", "wind_speed",
                                                             "temperature"};

void add_yearly_means(text::CsvWriter& csv, const DailyClimate& climate) {
  for (const std::vector<double>& days : climate) csv.cell(yearly_mean(days));
}

/// Over the sites of these groups.
double mean_silhouette(const Climates& climates, std::span<const ClimateGroup> groups) {
  double sum = 0, count = 0;
  for (const ClimateGroup& group : groups) {
    for (const std::size_t site : group.sites) sum += climates.silhouettes[site];
    count += static_cast<double>(group.sites.size());
  }
  return sum / count;
}

std::string sites_csv(const ClimateResults& results) {
  const cluster::Clustering& clustering = results.climates.clustering;
  text::CsvWriter csv;
  csv.cells(std::array{"site", "cluster", "nearest_cluster", "latitude", "longitude", "x", "y"});
  csv.cells(kClimateColumns).cell("silhouette");
  if (!results.site_sizes.empty()) csv.cells(results.size_names).cell("remark");
  csv.end_row();
  for (std::size_t i = 0; const Site& site : results.sites) {
    const int label = clustering.labels[i];
    csv.cell(site.name).cell(label == cluster::kNoise ? NAN : label + 1.0);
    csv.cell(results.climates.nearest_group[i] + 1.0);
    csv.cell(site.latitude_deg).cell(site.longitude_deg).cells(clustering.embedding[i]);
    add_yearly_means(csv, site.daily);
    csv.cell(results.climates.silhouettes[i]);
    if (!results.site_sizes.empty())
      csv.cells(results.site_sizes[i].values).cell(results.site_sizes[i].remark);
    csv.end_row();
    ++i;
  }
  return csv.take();
}

std::string clusters_csv(const ClimateResults& results) {
  text::CsvWriter csv;
  csv.cells(std::array{"cluster", "sites", "representative", "latitude", "longitude"});
  csv.cells(kClimateColumns).cells(results.size_names).cell("remark").cell("silhouette").end_row();
  for (std::size_t i = 0; const ClimateGroup& group : results.climates.groups) {
    const Site& site = results.sites[group.representative];
    csv.cell(i + 1.0).cell(static_cast<double>(group.sites.size())).cell(site.name);
    csv.cell(site.latitude_deg).cell(site.longitude_deg);
    add_yearly_means(csv, group.mean);
    csv.cells(results.sizes[i].values).cell(results.sizes[i].remark);
    csv.cell(mean_silhouette(results.climates, {&group, 1})).end_row();
    ++i;
  }
  return csv.take();
}

std::string trials_csv(const cluster::Clustering& clustering) {
  text::CsvWriter csv;
  csv.cells(std::array{"metric", "neighbours", "min_distance", "min_samples", "min_cluster_size",
                       "clusters", "unassigned", "dbcv", "chosen"});
  csv.end_row();
  for (std::size_t i = 0; const cluster::Trial& trial : clustering.trials) {
    csv.cell(kMetricNames[static_cast<int>(trial.metric)]);
    csv.cell(static_cast<double>(trial.neighbours)).cell(trial.min_distance);
    for (const double count :
         {trial.min_samples, trial.min_cluster_size, trial.clusters, trial.noise}) {
      csv.cell(count);
    }
    csv.cell(trial.dbcv).cell(clustering.chosen == i++ ? 1.0 : 0.0).end_row();
  }
  return csv.take();
}

}  // namespace

double yearly_mean(const std::vector<double>& days) {
  return days.empty() ? NAN : std::accumulate(days.begin(), days.end(), 0.0) / days.size();
}

text::TextRows cluster_rows(const ClimateResults& results) {
  const auto rounded = [](double value) {
    return std::isnan(value) ? "-" : text::format_rounded(value, 3);
  };
  text::TextRows rows{{"Cluster", "Representative", "Sites", "W/m²", "m/s", "°C"}};
  for (const auto& [name, heading] : kShownSizes) rows[0].emplace_back(heading);
  for (std::size_t i = 0; const ClimateGroup& group : results.climates.groups) {
    std::vector<std::string> row = {std::to_string(i + 1),
                                    text::excerpt(results.sites[group.representative].name, 60),
                                    std::to_string(group.sites.size())};
    for (const std::vector<double>& days : group.mean) row.push_back(rounded(yearly_mean(days)));
    for (const auto& [name, heading] : kShownSizes) {
      const auto column = text::position_of(results.size_names, name);
      row.push_back(rounded(column ? results.sizes[i].values[*column] : NAN));
    }
    rows.push_back(std::move(row));
    ++i;
  }
  return rows;
}

std::string describe_method(const ClimateResults& results) {
  const cluster::Clustering& clustering = results.climates.clustering;
  std::vector<std::string> quantities;
  quantities.reserve(results.by.size());
  for (const auto quantity : results.by) {
    quantities.emplace_back(kClimateQuantityNames[quantity]);
  }
  const std::string start = fmt::format(
      "{} in {} by {}", text::count_of(results.sites.size(), "site"),
      text::count_of(results.climates.groups.size(), "cluster"), text::join(quantities, " and "));
  if (!clustering.chosen) return start + ".";
  const cluster::Trial& trial = clustering.trials[*clustering.chosen];
  return fmt::format(
      "{}, with {} unassigned.\nDBCV {:.2f}, the best of {}: {}, {} neighbours, min distance {}, "
      "min samples {}, min cluster size {}.\nMean silhouette {:.2f}.",
      start, trial.noise, trial.dbcv, text::count_of(clustering.trials.size(), "trial"),
      kMetricNames[static_cast<int>(trial.metric)], trial.neighbours, trial.min_distance,
      trial.min_samples, trial.min_cluster_size,
      mean_silhouette(results.climates, results.climates.groups));
}

void write_climate_results(const ClimateResults& results, const std::filesystem::path& folder) {
  const std::array contents = {sites_csv(results), clusters_csv(results),
                               trials_csv(results.climates.clustering), climate_page(results)};
  for (std::size_t i = 0; i < contents.size(); ++i) {
    text::write_file(folder / kClimateFiles[i], contents[i]);
  }
}

bool is_climate_result(const std::filesystem::path& file) {
  constexpr std::array<std::string_view, kClimateFiles.size()> kSignatures = {
      "site,cluster,nearest_cluster,", "cluster,sites,representative,", "metric,neighbours,",
      "<title>Climate clusters"};
  const auto* const name = std::ranges::find(kClimateFiles, file.filename().string());
  if (name == kClimateFiles.end()) return false;
  const std::string start = text::read_start(file, 400);
  return start.find(kSignatures[name - kClimateFiles.begin()]) != std::string::npos;
}

std::vector<std::string> climate_warnings(const ClimateResults& results, std::size_t min_clusters) {
  // Shim (2023), section 3.3.1, discards clusterings below this.
  constexpr double kMinDbcv = 0.5;
  constexpr std::size_t kMinSites = 20;
  std::vector<std::string> warnings;
  const cluster::Clustering& clustering = results.climates.clustering;
  if (!clustering.chosen) {
    warnings.push_back(
        fmt::format("no trial found {} or more, so all sites are taken as one; trials.csv shows "
                    "what each found",
                    text::count_of(min_clusters, "cluster")));
  } else if (results.sites.size() < kMinSites) {
    warnings.push_back(
        fmt::format("with fewer than {} sites the embedding separates even similar climates, so "
                    "DBCV says little",
                    kMinSites));
  } else if (clustering.trials[*clustering.chosen].dbcv < kMinDbcv) {
    warnings.push_back(fmt::format(
        "DBCV is below {}: these climates overlap, so the borders are uncertain", kMinDbcv));
  }
  for (std::size_t i = 0; i < results.sizes.size(); ++i) {
    const std::string& remark = results.sizes[i].remark;
    if (!remark.empty()) warnings.push_back(fmt::format("cluster {}: {}", i + 1, remark));
  }
  const auto has_remark = [](const SizedSite& sized) { return !sized.remark.empty(); };
  if (const auto count = std::ranges::count_if(results.site_sizes, has_remark); count > 0) {
    warnings.push_back(
        fmt::format("the sizing of {} has a remark; see sites.csv", text::count_of(count, "site")));
  }
  return warnings;
}

void prepare_results_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error)
    throw InputError({folder.generic_string()}, "cannot make this folder: " + error.message());
  for (const std::string_view name : kClimateFiles) {
    if (std::filesystem::exists(folder / name) && !is_climate_result(folder / name)) {
      throw InputError({(folder / name).generic_string()},
                       "the results would replace this file; choose another folder with --out");
    }
  }
}

}  // namespace ballast::climate
