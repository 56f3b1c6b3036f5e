#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ballast/evaluate/simulator/reader.h"
#include "ballast/text/error.h"

namespace ballast::adapters {

/// One item of a PEST instruction file. Columns count from 1.
struct Instruction {
  enum class Kind { advance, marker, whitespace, tab, fixed, semi_fixed, non_fixed };
  Kind kind = Kind::advance;
  std::string text;       ///< the marker, or the observation's name; empty for "dum"
  std::size_t first = 0;  ///< a column, or the lines to advance
  std::size_t last = 0;
  int line = 0;

  bool is_observation() const { return kind >= Kind::fixed; }
};

struct InstructionFile {
  std::string file;
  /// Each starts with a line advance or a primary marker. Continuations are joined.
  std::vector<std::vector<Instruction>> lines;
  std::vector<std::string> observations;
};

/// Throws InputError with the line.
InstructionFile parse_instructions(std::string_view text, const std::string& file);

/// A reading for each observation. As in PEST++, a comma separates numbers as a blank does, unless
/// it is the `decimal` mark. Fixed columns may cut through digits only if the fields are `packed`.
/// Throws InputError, naming the lines of both files.
std::vector<evaluate::Reading> follow_instructions(const InstructionFile& instructions,
                                                   evaluate::Document& document, char decimal,
                                                   bool is_packed = false);

}  // namespace ballast::adapters
