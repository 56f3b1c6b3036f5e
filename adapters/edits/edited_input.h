#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ballast/adapters/inputs/template.h"
#include "ballast/study/study.h"
#include "ballast/text/workbooks/references.h"

namespace ballast::adapters {

/// An <input from>: a file of the user's, of which each run gets a copy with the edits made. The
/// file is read when it is first needed, and only then.
class EditedInput {
 public:
  /// The study must outlive it.
  EditedInput(const study::Element& element, const study::Study& study);

  /// Of the copy, in the run's folder.
  const std::string& name() const { return name_; }
  std::filesystem::path source(const evaluate::Point& point) const;
  /// False for a file of an earlier stage, or one whose name such a stage gives.
  bool is_known_before_runs() const;

  /// These throw InputError if the file does not parse, or an edit picks nothing.
  evaluate::JobFile render(const evaluate::Point& point, const evaluate::Folders& folders) const;
  std::vector<Difference> differences(const evaluate::Point& point) const;
  /// Of a workbook: each cell that is edited, with its new value.
  std::vector<std::pair<text::CellAddress, std::string>> cell_values(
      const evaluate::Point& point, const evaluate::Folders& folders) const;
  /// The numbers in the file that each edit picks.
  std::vector<std::vector<double>> numbers(const evaluate::Point& point) const;

  /// The attribute `from`, and the `value` or `by` of each edit.
  const Template& from() const;
  std::vector<const Template*> operands() const;
  /// Those that have not been taken before.
  std::vector<std::string> take_warnings() const;

 private:
  struct State;
  std::string name_;
  std::shared_ptr<State> state_;
};

/// The edits of a <model type="workbook">, as the element that an EditedInput takes.
study::Element edits_of_workbook(const study::Element& model);

/// Gives each <fixed from="input"> the number in the user's file that a <set> replaces with it.
void take_values_from_inputs(study::Study& study);

}  // namespace ballast::adapters
