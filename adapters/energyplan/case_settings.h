#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ballast/adapters/energyplan/case_file.h"
#include "ballast/adapters/energyplan/distributions.h"
#include "ballast/study/study.h"

namespace ballast::adapters {

class EditedInput;

/// A case at one point, with the distributions that it names.
struct FilledCase {
  struct Named {
    const HourlyDistribution* distribution = nullptr;
    std::optional<double> factor;
    std::optional<std::string> edited;  ///< the file after the study's edits

    bool is_changed() const { return factor || edited; }
    /// The file that a changed one becomes.
    std::string bytes(char decimal) const;
  };
  std::string bytes;
  std::map<std::string, Named> distributions;  ///< by the name that the case gives
};

/// A study's case, and the keys that it sets: by <set>, or by a variable of a key's name. An <input
/// from> edits the case or one of its distributions first.
class CaseSettings {
 public:
  /// Checks the keys, and every distribution that a design could choose.
  CaseSettings(
      const study::Study& study, const std::filesystem::path& installation,
      const Warn& warn = [](const std::string&) {});

  /// A distribution that Ballast makes is named "ballast", the `joiner`, and a hash.
  FilledCase fill(const evaluate::Point& point, char joiner = '-') const;
  const Distributions& distributions() const { return distributions_; }

  std::vector<const Template*> templates() const;
  const std::vector<std::shared_ptr<const EditedInput>>& edited_inputs() const { return edited_; }
  char decimal() const { return decimal_; }

 private:
  struct Setting {
    std::vector<std::size_t> entries;
    Place place;
    std::optional<Template> value;
    std::optional<Template> scale;
  };

  void read_set(const study::Element& element);
  void read_edits(study::Element element, const study::Study& study);
  /// The file at `path` after its edits, if it has any.
  std::optional<std::string> edited(const std::filesystem::path& path,
                                    const evaluate::Point& point) const;
  const Setting* setting_of(std::size_t entry) const;
  std::string value_of(const Setting& setting, const evaluate::Point& point) const;
  void check_choices() const;

  const study::Variables& variables_;
  CaseFile case_;
  Distributions distributions_;
  char decimal_;
  std::vector<Setting> settings_;
  std::vector<std::shared_ptr<const EditedInput>> edited_;
  mutable std::vector<bool> is_edit_used_;
};

}  // namespace ballast::adapters
