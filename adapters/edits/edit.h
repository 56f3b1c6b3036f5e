#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ballast/adapters/edits/pickers.h"
#include "ballast/adapters/inputs/template.h"

namespace ballast::adapters {

/// A <set>, <scale> or <shift> of an <input from>.
class Edit {
 public:
  enum class Kind : std::uint8_t { set, scale, shift };

  /// What it sets, or scales or shifts by, at one point.
  struct Operand {
    std::string text;
    std::optional<double> number;
    /// The text is a number as the user spelt it, to be written so.
    bool is_spelt = false;
  };

  /// Checks the attributes. The variables must outlive it.
  Edit(study::Element element, const study::Variables& variables);

  const study::Element& element() const { return element_; }
  Kind kind() const { return kind_; }
  /// The attribute that picks its values: "column", "path" and so on.
  const std::string& selector() const { return selector_; }
  const Template& operand_template() const { return operand_; }
  /// The attribute `format`, or for a <set> that of its one placeholder. Null if there is none.
  const Placeholder* format() const { return format_ ? &*format_ : nullptr; }

  Operand operand(const evaluate::Point& point, const evaluate::Folders& folders) const;
  /// Its values in a text file.
  std::vector<Slot> pick(EditSource& source) const;

  /// `<scale column="cost" where="carrier=wind">`
  std::string title() const;
  /// Throws InputError at the edit.
  [[noreturn]] void fail(const std::string& message) const;

 private:
  void read_selector();

  study::Element element_;
  Kind kind_;
  std::string selector_;
  Template operand_;
  bool is_one_placeholder_ = false;
  std::optional<Placeholder> format_;
};

}  // namespace ballast::adapters
