#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/adapters/adapter.h"
#include "ballast/evaluate/simulator/simulator.h"
#include "ballast/study/variables.h"
#include "ballast/text/expression.h"

namespace ballast::adapters {

struct TemplateSyntax {
  std::string open = "{{";
  std::string close = "}}";
  char decimal = '.';
};

/// A gap in a template, and how it is filled.
struct Placeholder {
  enum class Kind { variable, expression, study_dir, run_dir };
  Kind kind = Kind::variable;
  std::string source;  ///< as the user wrote it
  Place place;
  std::size_t variable = 0;
  std::optional<text::Expression> expression;
  /// Writes a number; empty for the shortest text that reads back the same. May throw InputError.
  std::function<std::string(double)> write_number;
  std::string text_format;  ///< an fmt format for a word or a path
  std::size_t width = 0;    ///< longer text is an error; 0 for any length
  char decimal = '.';
};

/// UTF-8 text with gaps for a study's variables, which must outlive it.
class Template {
 public:
  explicit Template(const study::Variables& variables) : variables_(&variables) {}

  /// Finds the placeholders in `source`, whose first line is at `start`.
  static Template parse(std::string_view source, const Place& start,
                        const study::Variables& variables, const TemplateSyntax& syntax = {});

  void append(std::string_view literal) { literals_.back() += literal; }
  void append(Placeholder placeholder);
  void append(const Template& other);

  /// Throws InputError if a value is too wide for its field, or is not a number.
  std::string render(const evaluate::Point& point, const evaluate::Folders& folders = {}) const;

  const std::vector<Placeholder>& placeholders() const { return placeholders_; }
  /// Whether a number is written anywhere in it.
  bool holds_numbers() const;
  void mark_used(std::vector<bool>& used) const;
  void list_substitutions(const evaluate::Point& point, std::vector<Substitution>& list) const;

  /// Warns where a format's rounding loses a visible part of a value, or of its spread.
  void review(const evaluate::Batch& batch, const Warn& warn) const;

 private:
  bool is_number(const Placeholder& placeholder) const;
  std::string fill(const Placeholder& placeholder, const evaluate::Point& point,
                   const evaluate::Folders& folders) const;
  std::optional<std::string> find_loss(const Placeholder& placeholder,
                                       std::span<const evaluate::Point> points) const;

  const study::Variables* variables_;
  std::vector<std::string> literals_{""};  ///< the text before, between and after the placeholders
  std::vector<Placeholder> placeholders_;
  mutable std::vector<bool> warned_;
};

}  // namespace ballast::adapters
