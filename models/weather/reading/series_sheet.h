#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "ballast/text/tables/table.h"

namespace ballast::models {

/// A file that holds one series.
struct SeriesSheet {
  text::Table table;
  std::string preamble;
  std::size_t column = 0;
};

/// Takes the column with one of the `headings`, or else the only column of numbers. `what` and
/// `example` are for the message if there is neither: "the demand", "load (kW)". Throws InputError.
SeriesSheet read_series_sheet(const std::filesystem::path& path,
                              const std::vector<std::string_view>& headings, std::string_view what,
                              std::string_view example);

}  // namespace ballast::models
