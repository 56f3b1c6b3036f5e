#include "ballast/report/files/series_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/report/files/index_rows.h"
#include "ballast/text/numbers/dates.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"
#include "ballast/text/tables/csv.h"

namespace ballast::report {
namespace {

/// The first, where several are as wide but for round-off.
const analysis::SeriesPoint& widest_point(const analysis::SeriesBand& band) {
  constexpr double kWider = 1 + 1e-9;
  const analysis::SeriesPoint* widest = &band.points.front();
  for (const analysis::SeriesPoint& point : band.points) {
    if (point.q95 - point.q05 > kWider * (widest->q95 - widest->q05)) widest = &point;
  }
  return *widest;
}

}  // namespace

std::string series_csv(const study::Variables& variables,
                       const std::vector<analysis::SeriesBand>& bands) {
  const bool has_indices = std::ranges::any_of(
      bands, [](const analysis::SeriesBand& band) { return !band.points[0].indices.empty(); });
  const std::vector<IndexSubject> subjects =
      has_indices ? index_subjects(variables) : std::vector<IndexSubject>();
  text::CsvWriter csv;
  for (const char* name : {"design", "series", "at", "mean", "sd", "q05", "q50", "q95"})
    csv.cell(name);
  if (has_indices) csv.cell("loo");
  for (const IndexSubject& subject : subjects)
    csv.cell("first_" + subject.name).cell("total_" + subject.name);
  csv.end_row();
  for (const analysis::SeriesBand& band : bands) {
    for (const analysis::SeriesPoint& point : band.points) {
      csv.cell(static_cast<double>(band.design)).cell(band.output.name);
      band.is_dated ? csv.cell(text::format_date(point.at)) : csv.cell(point.at);
      csv.cell(point.mean).cell(point.sd).cell(point.q05).cell(point.q50).cell(point.q95);
      if (has_indices) csv.cell(point.loo);
      for (std::size_t i = 0; i < subjects.size(); ++i) {
        const uq::SobolIndex index =
            i < point.indices.size() ? point.indices[i] : uq::SobolIndex{NAN, NAN};
        csv.cell(index.first).cell(index.total);
      }
      csv.end_row();
    }
  }
  return csv.take();
}

std::string series_in_words(const study::Variables& variables,
                            const std::vector<analysis::SeriesBand>& bands) {
  std::vector<std::string> names;
  std::string words;
  for (const analysis::SeriesBand& band : bands) {
    if (text::position_of(names, band.output.name)) continue;
    names.push_back(band.output.name);
    const analysis::SeriesPoint& widest = widest_point(band);
    if (bands.back().design != bands.front().design || widest.q95 == widest.q05) continue;
    words += fmt::format(
        "The series {} varies most at {}, where 90% of outcomes lie between {} and {}",
        text::excerpt(band.output.name),
        band.is_dated
            ? text::format_date(widest.at)
            : fmt::format("{} {}",
                          band.output.over.empty() ? "step" : text::excerpt(band.output.over),
                          text::format_rounded(widest.at, 6)),
        text::format_rounded(widest.q05), text::format_rounded(widest.q95));
    const auto inputs = std::span(widest.indices)
                            .first(std::min(widest.indices.size(), variables.uncertain.size()));
    const auto main = std::ranges::max_element(inputs, {}, &uq::SobolIndex::total);
    if (main != inputs.end() && main->total > 0.5)
      words +=
          ", mostly because of " +
          text::excerpt(variables.uncertain[static_cast<std::size_t>(main - inputs.begin())].name);
    words += ". ";
  }
  return fmt::format("{}series.csv has {} along time.", words,
                     text::excerpt(text::join(names), 200));
}

}  // namespace ballast::report
