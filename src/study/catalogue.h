#pragma once

#include <string>
#include <vector>

#include "ballast/study/element.h"

namespace ballast::study {

/// A table with a row for each thing that can be bought.
struct Catalogue {
  struct Column {
    std::string name;
    std::vector<double> values;       ///< by row; positions in `labels` if the column is text
    std::vector<std::string> labels;  ///< empty if the column holds numbers
    std::string unit;                 ///< if the table states one
  };
  std::vector<std::string> names;  ///< by row
  std::vector<Column> columns;     ///< all but the names
  Place header;
  std::vector<int> lines;  ///< by row
};

/// Reads the file that `design` names in `catalogue`. Rows are named by the column in `key`,
/// else by the column "name", else by the first. `columns` lists the columns to take, if not all.
Catalogue read_catalogue(const Element& design);

}  // namespace ballast::study
