#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ballast/text/tables/table.h"

namespace ballast::starter {

/// A row of RHEIA's design space, with its row of the stochastic space if it has one.
struct RheiaVariable {
  std::string name;
  double value = 0;                   ///< the lower bound of a design variable
  std::optional<double> upper_bound;  ///< of a design variable

  struct Deviation {
    bool relative = false;
    bool gaussian = false;
    double size = 0;  ///< half the width of a uniform distribution, or a Gaussian's sd
  };
  std::optional<Deviation> deviation;

  /// Its indented element in <variables>.
  std::string element() const;
};

/// Reads a space as CSV with a header, or in RHEIA 1's format, which has no header.
text::Table parse_rheia_space(std::string_view utf8, const std::string& file);

std::vector<RheiaVariable> read_design_space(const text::Table& table);
void read_stochastic_space(const text::Table& table, std::vector<RheiaVariable>& variables);

}  // namespace ballast::starter
