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
ReadFunction path_reader(const study::Element& output);
ReadFunction cell_reader(const study::Element& output);

/// For <series>. The reading's value is the mean over time.
ReadFunction series_reader(const study::Element& element);
evaluate::Reading series_reading(evaluate::Series series, int line);

/// For <fail-if>: the reading is an error if the pattern occurs.
ReadFunction failure_reader(const study::Element& fail_if);

/// Refuses attributes other than `own` and those that every reader has.
inline void allow_reader(const study::Element& output, std::vector<std::string> own) {
  own.insert(own.end(),
             {"name", "unit", "file", "occurrence", "reduce", "decimal", "thousands", "brackets"});
  output.allow(own);
}

/// The document's lines, split once.
const std::vector<std::string_view>& lines_of(evaluate::Document& document);

/// A part of a document's plain text, and the line that it starts on.
struct Passage {
  std::string_view text;
  int line = 1;
};

/// What follows the first line of `text` that holds `marker`; all of it for no marker.
Passage passage_after(std::string_view text, const std::optional<std::string>& marker,
                      const std::string& file);

/// The index of the line after the first that holds `marker`; 0 for no marker.
std::size_t first_line_after(evaluate::Document& document,
                             const std::optional<std::string>& marker);

}  // namespace ballast::adapters
