#pragma once

// The pieces of a study file. pugixml writes every tag and comment that holds a user's text, so
// that text cannot become markup. Callers join the pieces, because pugixml's indentation has no
// blank lines and no comments at the end of a line. Control characters become spaces.

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ballast::starter {

using Attributes = std::vector<std::pair<std::string, std::string>>;

/// `text` for use in an attribute or between tags.
std::string xml_escaped(std::string_view text);

/// `<tag a="b"/>`, leaving out empty attributes. `end` can be ">" to open the element.
std::string xml_tag(std::string_view tag, const Attributes& attributes,
                    std::string_view end = "/>");

/// A comment that keeps the line breaks of `text`, with "--" written as "- -".
std::string xml_comment(std::string_view text);

/// An <optimize> that minimises the output: its mean and its sd if it is `robust`.
std::string optimize_element(const std::string& output, bool robust);

/// A <uq> that suits this number of uncertain variables.
std::string uq_element(std::size_t uncertain);

/// "Capital Cost" for "CapitalCost".
std::string words_apart(std::string_view name);

/// A regex that matches just this text.
std::string regex_literal(std::string_view text);

/// Any text as a name that is valid in expressions.
std::string plain_name(std::string_view text);

/// Turns any text into a unique name that is valid in expressions.
class Namer {
 public:
  std::string operator()(std::string_view text);
  bool has(const std::string& name) const { return taken_.contains(name); }

 private:
  std::set<std::string> taken_{"study_dir", "run_dir", "pi", "status", "reason", "seed"};
  std::map<std::string, int> last_numbers_;
};

/// Formats a number without round-off error: 0.15 for 0.15000000000000002.
std::string tidy_number(double value);

}  // namespace ballast::starter
