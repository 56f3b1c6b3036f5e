#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ballast/adapters/inputs/template.h"

namespace ballast::adapters {

struct PestTemplateText {
  std::string file;
  std::string_view text;  ///< UTF-8, from its line "ptf ~" on
};

/// Reads the template files of one model. Names match without regard to case. A value fills its
/// space, markers included, with as many digits as the narrowest of its spaces holds, so that the
/// model sees one value everywhere.
std::vector<Template> parse_pest_templates(const std::vector<PestTemplateText>& files,
                                           const study::Variables& variables);

/// The text of at most `width` characters that is nearest to `value`. It has a decimal point, since
/// Fortran would otherwise place one. Empty if there is none.
std::string fit_number(double value, std::size_t width);

}  // namespace ballast::adapters
