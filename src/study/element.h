#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/text/error.h"

namespace ballast::study {

/// One element of a study file. The accessors validate, and throw InputError in the form
/// `study.xml:14: <uncertain name="price">: min (0.42) is above max (0.15)`.
struct Element {
  struct Attribute {
    std::string name;
    std::string value;
    int line = 0;
  };

  std::string tag;
  Place place;
  std::filesystem::path folder;  ///< of the study file
  std::vector<Attribute> attributes;
  std::vector<Element> children;
  std::string content;  ///< its trimmed text

  /// Refuses any other attribute or child, naming the nearest valid spelling, and refuses text.
  void allow(const std::vector<std::string>& attribute_names,
             const std::vector<std::string>& child_tags = {}) const;
  /// As `allow`, for an element that holds text and no children.
  void allow_with_content(const std::vector<std::string>& attribute_names) const;

  bool has(std::string_view name) const { return find(name).has_value(); }
  std::optional<std::string> find(std::string_view name) const;
  std::optional<double> find_number(std::string_view name) const;
  std::optional<long long> find_integer(std::string_view name, long long min, long long max) const;
  std::optional<double> find_seconds(std::string_view name) const;

  /// These throw if the attribute is missing.
  std::string text(std::string_view name) const;
  double number(std::string_view name) const;
  /// An existing file or folder, relative to the study file.
  std::filesystem::path path(std::string_view name) const;

  bool flag(std::string_view name, bool otherwise = false) const;
  /// One of `options`. Without `otherwise` the attribute is required.
  std::string choice(std::string_view name, const std::vector<std::string>& options,
                     const std::optional<std::string>& otherwise = std::nullopt) const;

  std::vector<const Element*> all(std::string_view child_tag) const;
  /// Null if there is none; an error if there are two.
  const Element* child(std::string_view child_tag) const;

  /// `<uncertain name="price">`
  std::string title() const;
  /// Throws at the line of `attribute`, or of the element.
  [[noreturn]] void fail(const std::string& message, std::string_view attribute = {}) const;
};

/// The root element of UTF-8 `xml`. `file` names it in errors and anchors its paths.
Element parse_xml(std::string_view xml, const std::filesystem::path& file);

}  // namespace ballast::study
