#include "ballast/text/expression.h"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::text {
namespace {

constexpr std::size_t kLongestExpression = 10000;
constexpr int kDeepestExpression = 200;

bool assigns(std::string_view text) {
  std::string rest(text);
  for (const char* comparison : {"==", "<=", ">=", "!="}) rest = replace_all(rest, comparison, " ");
  return rest.find('=') != std::string::npos;
}

void define_language(mu::Parser& parser, const std::vector<std::string>& names) {
  parser.EnableOptimizer(false);  // It regroups arithmetic, which changes the last digit.
  parser.DefineNameChars("0123456789_.abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
  parser.ClearConst();
  if (std::find(names.begin(), names.end(), "pi") == names.end()) {
    parser.DefineConst("pi", std::numbers::pi);
  }
  parser.DefineFun(
      "floor", +[](double x) { return std::floor(x); });
  parser.DefineFun(
      "ceil", +[](double x) { return std::ceil(x); });
  parser.DefineFun(
      "round", +[](double x) { return std::round(x); });
  parser.DefineFun(
      "pow", +[](double x, double y) { return std::pow(x, y); });
  parser.DefineFun(
      "mod", +[](double x, double y) { return std::fmod(x, y); });
}

}  // namespace

struct Expression::Parsed {
  mu::Parser parser;
  std::vector<double> arguments;
  std::string text;
  std::vector<std::string> names;  ///< empty where they are not used
};

Expression::Expression(std::string_view text, const std::vector<std::string>& names,
                       const Place& place)
    : parsed_(std::make_shared<Parsed>()) {
  const auto malformed = [&](const std::string& why) {
    return InputError(place,
                      fmt::format("cannot read the expression \"{}\": {}", excerpt(text), why));
  };
  int depth = 0;
  for (const char c : text) {
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if (depth > kDeepestExpression)
      throw malformed(fmt::format("its brackets are nested more than {} deep; split it up",
                                  kDeepestExpression));
  }
  if (text.size() > kLongestExpression) {
    throw malformed(
        fmt::format("it is longer than {} characters; split it up", kLongestExpression));
  }
  if (assigns(text)) throw malformed("write == to compare");
  mu::Parser& parser = parsed_->parser;
  try {
    define_language(parser, names);
    parser.SetExpr(replace_all(text, "**", "^"));
    const mu::varmap_type mentioned = parser.GetUsedVar();
    parsed_->arguments.resize(mentioned.size());
    for (const auto& [name, unused] : mentioned) {
      const auto found = std::find(names.begin(), names.end(), name);
      if (found == names.end()) {
        throw InputError(
            place, fmt::format("no variable named \"{}\"{}", name, did_you_mean(name, names)));
      }
      parser.DefineVar(name, &parsed_->arguments[used_.size()]);
      used_.push_back(static_cast<std::size_t>(found - names.begin()));
    }
    parser.Eval();
  } catch (const mu::ParserError& error) {
    throw malformed(error.GetMsg());
  }
  if (parser.GetNumResults() != 1) throw malformed("write decimals with a point, not a comma");
  parsed_->text = text;
  parsed_->names.resize(names.size());
  for (const std::size_t name : used_) parsed_->names[name] = names[name];
}

Expression Expression::separate() const { return {parsed_->text, parsed_->names, {}}; }

double Expression::operator()(std::span<const double> values) const {
  for (std::size_t i = 0; i < used_.size(); ++i) parsed_->arguments[i] = values[used_[i]];
  return parsed_->parser.Eval();
}

}  // namespace ballast::text
