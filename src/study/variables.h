#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ballast/study/condition.h"
#include "ballast/study/element.h"
#include "ballast/study/uncertainty.h"
#include "ballast/text/expression.h"
#include "ballast/text/tables/table.h"

namespace ballast::study {

/// A named value that reaches the model. A point holds one number for each.
struct Variable {
  enum class Role { design, uncertain, fixed, derived, catalogue_column, seed, earlier_output };
  std::string name;
  Role role = Role::fixed;
  std::string unit;
  Place place;
  double value = 0;  ///< if it is fixed
  /// If there are any, the variable is text, and its number is a position in this list.
  std::vector<std::string> labels;
  bool is_integer = false;  ///< for formats that write counts and reals differently
  bool is_set = false;      ///< by `Variables::fix`, so the study file does not show its value
  bool is_count = false;    ///< the study says type="integer"
  /// Where each label is written, if that is not at `place`.
  std::vector<int> label_lines;
  /// It is fixed at a number in an input file, which `session::load_study` looks up.
  bool is_from_input = false;
  bool is_written_whole = false;  ///< it is fixed at a number with no point, such as 24

  /// The label, or the number in full precision.
  std::string text(double number) const;
  /// The inverse of `text`; nothing if `written` is neither a label nor a number.
  std::optional<double> parse(std::string_view written) const;
  /// Its value in a table's cell. Throws InputError with the line if that is neither.
  double read(const text::Table& table, const text::Record& row, std::size_t column) const;
};

/// One axis of the design space. Its coordinate lies in [min, max] and is whole unless the kind
/// is real. A choice's coordinate is a position in `choices`, so min is 0.
struct Design {
  enum class Kind { real, integer, choice };
  std::string name;
  std::string unit;
  Kind kind = Kind::real;
  double min = 0;
  double max = 0;
  double nominal = 0;      ///< the coordinate that <uq> alone and `eval` use
  bool has_value = false;  ///< false if `nominal` is only the middle of the range
  std::vector<std::string> choices;

  /// A variable that a choice sets, with its value for each choice: the design variable itself,
  /// and the columns of its catalogue.
  struct Setting {
    std::size_t variable = 0;
    std::vector<double> values;
  };
  std::vector<Setting> settings;
  std::size_t variable = 0;
  bool is_logarithmic = false;  ///< whether searches spread evenly over its logarithm
  double step = 0;              ///< if above 0, it takes only min, min + step, ...

  /// Whether it takes every value of its range.
  bool is_continuous() const { return kind == Kind::real && step == 0 && min < max; }
  /// How many steps from min lie within the range, and the value after some of them. Without a
  /// step, an integer's steps are of 1.
  double count_steps() const;
  double after_steps(double steps) const;
  /// The nearest coordinate that it takes.
  double nearest(double coordinate) const;
  /// "whole numbers from 0 to 5", for messages. Not for a choice.
  std::string range_text() const;

  /// The coordinate as users know it: the choice, or the number in full precision.
  std::string text(double coordinate) const;
  /// The inverse of `text`; nothing if `written` is not a point of this axis.
  std::optional<double> parse(std::string_view written) const;
};

/// One axis of the uncertain space: an <uncertain> variable, or the <tolerance> of a design one.
struct Uncertain {
  enum class Effect {
    replaces,  ///< the draw is the value
    adds,      ///< value + draw
    scales,    ///< value * (1 + draw)
  };
  std::string name;  ///< a tolerance has the name of its design variable
  std::size_t variable = 0;
  Effect effect = Effect::replaces;
  Uncertainty uncertainty;
  /// For an uncertain choice, whose draw is a position in these: each as it is written, and the
  /// variable's value for it. They are sorted, so that the order in the study changes no result.
  std::vector<std::string> choices;
  std::vector<double> values;
  std::string group;  ///< empty if it is in none
};

/// Positions in Variables::uncertain that get Sobol' indices together.
struct Group {
  std::string name;
  std::vector<std::size_t> inputs;
};

/// A rank correlation between two positions in Variables::uncertain.
struct Correlation {
  std::size_t a = 0;
  std::size_t b = 0;
  double value = 0;
  Place place;
};

struct Derived {
  std::size_t variable = 0;
  text::Expression expression;
};

struct Variables {
  std::vector<Variable> all;
  std::vector<Design> design;
  std::vector<Uncertain> uncertain;
  std::vector<Correlation> correlations;
  std::vector<Derived> derived;  ///< each after those that it uses
  /// Variables that `fix` may have made unused, such as a fixed catalogue's columns.
  std::vector<std::size_t> orphans;
  std::vector<Condition> conditions;
  /// The variable behind {{seed}}, if the simulator is random. Its `value` is the nominal seed.
  std::optional<std::size_t> seed;

  /// In the order in which they are first named.
  std::vector<Group> groups() const;

  std::vector<std::string> names() const;
  std::optional<std::size_t> find(std::string_view name) const;

  /// An expression of the variables, and of `other_names` after them. Throws InputError if it
  /// does arithmetic on one that is text.
  text::Expression expression(std::string_view formula, const Place& place,
                              const std::vector<std::string>& other_names = {}) const;

  /// Adds to `used`, which follows `all`, the variables that count only through derived ones or
  /// through a catalogue's columns.
  void follow_derived(std::vector<bool>& used) const;

  std::vector<double> nominal_design() const;
  std::vector<double> nominal_draw() const;

  /// The model's point for coordinates along `design` and a draw along `uncertain`, in the
  /// variables' own units.
  std::vector<double> point(std::span<const double> coordinates,
                            std::span<const double> draw) const;
  std::vector<double> nominal_point() const { return point(nominal_design(), nominal_draw()); }
  /// That point with each value of each uncertain choice in turn.
  std::vector<std::vector<double>> points_of_choices() const;

  /// How far a design, without its tolerances, is from meeting every <require>: 0 if it does.
  double violation(std::span<const double> coordinates) const;
  /// If the design breaks a <require>, a message that says which and where.
  std::optional<std::string> find_breach(std::span<const double> coordinates) const;

  /// Makes a variable a constant, as --set and <sweep> do: it leaves `design` or `uncertain`, but
  /// keeps its place in `all`, so the same model can be used. A design variable keeps its
  /// tolerance.
  void fix(std::string_view name, std::string_view value, const Place& place);
};

/// Reads <variables>.
Variables parse_variables(const Element& element);

/// Throws InputError if the nominal design breaks a <require>, and so cannot be run.
void require_nominal_design(const Variables& variables);

/// If the middle of the design space breaks a <require>, gives the variables without a `value`
/// nominal values that meet it, where it finds any.
void settle_nominal_design(Variables& variables);

}  // namespace ballast::study
