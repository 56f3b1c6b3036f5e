#pragma once

#include <span>
#include <string>
#include <vector>

#include "ballast/adapters/edits/edit.h"

namespace ballast::adapters {

/// A text, with the values that edits have picked in it. Picking is done once, and each run then
/// only writes numbers.
class EditedText {
 public:
  /// `picks` has the slots of each edit. Edits of one value apply in their order. `edits` must
  /// outlive it. Throws InputError if an edit cannot apply to what it picked.
  EditedText(std::string text, std::string file, std::span<const Edit> edits,
             const std::vector<std::vector<Slot>>& picks);

  const std::string& text() const { return text_; }
  /// An operand for each edit.
  std::string render(std::span<const Edit::Operand> operands) const;

  /// The first few values of an edit, as they are after all the edits.
  Difference difference(std::size_t edit, std::span<const Edit::Operand> operands) const;
  /// The values that an edit picked.
  std::vector<Slot> slots_of(std::size_t edit) const;

 private:
  /// A slot, with its edits at these positions of `steps_`.
  struct Target {
    Slot slot;
    Manner manner;
    std::size_t first_step = 0;
    std::size_t end_step = 0;
  };

  Place place_of(const Slot& slot) const;
  std::string_view written(const Slot& slot) const;
  void check(const Edit& edit, std::span<const Slot> slots) const;
  void append(std::string& into, const Target& target,
              std::span<const Edit::Operand> operands) const;
  void append_in_format(std::string& into, double value, const Slot& slot, const Edit& edit) const;

  std::string text_;
  std::string file_;
  std::span<const Edit> edits_;
  std::vector<Target> targets_;  ///< in the text's order
  std::vector<std::size_t> steps_;
};

}  // namespace ballast::adapters
