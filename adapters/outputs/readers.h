#pragma once

#include "ballast/adapters/outputs/selection.h"

namespace ballast::adapters {

/// Each makes the function that reads one kind of <output>, and refuses attributes that the kind
/// does not have. The function throws InputError, or returns an error, to fail the run.
ReadFunction label_reader(const study::Element& output);
ReadFunction line_reader(const study::Element& output);
ReadFunction regex_reader(const study::Element& output);
ReadFunction column_reader(const study::Element& output);
ReadFunction json_reader(const study::Element& output);
ReadFunction xpath_reader(const study::Element& output);
ReadFunction sql_reader(const study::Element& output);

/// For <fail-if>: the reading is an error if the pattern occurs.
ReadFunction failure_reader(const study::Element& fail_if);

/// Refuses attributes other than `own` and those that every reader has.
inline void allow_reader(const study::Element& output, std::vector<std::string> own) {
  own.insert(own.end(), {"name", "unit", "file", "occurrence", "reduce", "decimal", "thousands"});
  output.allow(own);
}

/// The document's lines, split once.
const std::vector<std::string_view>& lines_of(evaluate::Document& document);

/// The index of the line after the first that holds `marker`; 0 for no marker.
std::size_t first_line_after(evaluate::Document& document,
                             const std::optional<std::string>& marker);

}  // namespace ballast::adapters
