#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/adapters/inputs/input_file.h"
#include "ballast/text/numbers/number.h"

namespace ballast::adapters {

/// An EnergyPLAN case: pairs of lines, `key=` and its value.
class CaseFile {
 public:
  struct Entry {
    std::string key;
    std::string value;
    int line = 0;           ///< of the value
    std::size_t begin = 0;  ///< where the value's line lies in the text, without its ending
    std::size_t end = 0;

    bool names_distribution() const;
  };

  /// Throws InputError unless it is a case.
  CaseFile(EncodedText source, std::string file);

  const std::string& file() const { return file_; }
  const std::vector<Entry>& entries() const { return entries_; }
  std::vector<std::string> keys() const;

  /// The positions of every entry with that key, without regard to case.
  std::vector<std::size_t> find(std::string_view key) const;

  /// The mark that most of its numbers have.
  char decimal() const { return decimal_; }

  /// The file's bytes, with the entries at these positions set and everything else unchanged.
  std::string with(const std::map<std::size_t, std::string>& values) const;

 private:
  EncodedText source_;
  std::string file_;
  std::vector<Entry> entries_;
  char decimal_ = '.';
};

bool is_energyplan_case(std::string_view utf8);

/// A number as EnergyPLAN writes one: either decimal mark, and no mark for thousands.
std::optional<text::Number> energyplan_number(std::string_view cell);

}  // namespace ballast::adapters
