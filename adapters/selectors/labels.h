#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ballast::adapters {

/// A label's words, for `find_label_end`.
std::vector<std::string> words_of_label(std::string_view label);

/// Where the next whole-word occurrence of a label ends. Any white space may separate its words.
/// `begin`, if given, is set to where it starts.
std::size_t find_label_end(std::string_view line, const std::vector<std::string>& words,
                           std::size_t from, std::size_t* begin = nullptr);

/// The text before the first number of each line: the labels that the user could have meant.
std::vector<std::string> labels_in(std::string_view all);

}  // namespace ballast::adapters
