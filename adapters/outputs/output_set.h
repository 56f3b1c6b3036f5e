#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ballast/adapters/adapter.h"
#include "ballast/evaluate/simulator/reader.h"
#include "ballast/study/variables.h"
#include "ballast/text/expression.h"

namespace ballast::adapters {

/// A model's outputs. Each is a source, which is a number that the model gives, or an expression
/// of variables and other outputs. Add them all, then call `finish`.
class OutputSet {
 public:
  explicit OutputSet(const study::Variables& variables) : variables_(&variables) {}

  /// The output is position `source` of the numbers that `outcome` is given. One that is not
  /// `shown` is only used by expressions.
  void add_source(evaluate::Output output, std::size_t source, const Place& place,
                  bool shown = true);
  /// Reads <output name expr [unit]>.
  void add_expression(const study::Element& element);
  /// Reads the expressions, now that every name is known.
  void finish();

  const std::vector<evaluate::Output>& outputs() const { return shown_; }
  /// The sources that the outputs need, in ascending order.
  std::vector<std::size_t> needed_sources() const;
  void mark_used(std::vector<bool>& used) const;
  /// `inputs` marks the variables that reach the sources.
  evaluate::Structure structure(const std::vector<bool>& inputs) const;
  /// For each value of that, its source if it is one.
  std::vector<std::optional<std::size_t>> sources_of_values() const;

  /// It fails if an output is not finite.
  evaluate::Outcome outcome(const evaluate::Point& point, std::span<const double> sources) const;
  /// For each output: its expression, or what `of_source` says.
  std::vector<Origin> origins(const std::function<Origin(std::size_t)>& of_source) const;

 private:
  struct Entry {
    evaluate::Output output;
    Place place;
    bool shown = true;
    std::optional<std::size_t> source;
    std::string formula;
    std::optional<text::Expression> expression;
  };
  void add(Entry entry);

  const study::Variables* variables_;
  std::vector<Entry> entries_;
  std::vector<std::size_t> order_;  ///< the expressions, each after those that it uses
  std::vector<evaluate::Output> shown_;
  std::vector<std::size_t> values_;  ///< the entries that are shown, then others that are used
};

/// The name and unit of an <output>.
evaluate::Output output_of(const study::Element& element);

}  // namespace ballast::adapters
