#include "ballast/study/sections/model_needs.h"

#include <algorithm>
#include <cmath>

#include "ballast/text/file.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/strings.h"

namespace ballast::study {
namespace {

constexpr std::string_view kSeedName = "seed";

bool has_seed_word(std::string_view formula) {
  const auto is_of_a_name = [](char c) { return text::is_word_character(c) || c == '.'; };
  for (auto at = formula.find(kSeedName); at != std::string_view::npos;
       at = formula.find(kSeedName, at + 1)) {
    const std::size_t end = at + kSeedName.size();
    if ((at == 0 || !is_of_a_name(formula[at - 1])) &&
        (end == formula.size() || !is_of_a_name(formula[end])))
      return true;
  }
  return false;
}

bool has_seed_placeholder(std::string_view source, const Variables& variables,
                          std::string_view open = "{{", std::string_view close = "}}") {
  for (auto at = source.find(open); at != std::string_view::npos; at = source.find(open)) {
    source.remove_prefix(at + open.size());
    const std::size_t end = source.find(close);
    if (end == std::string_view::npos) break;
    // A variable may have a name such as "seed cost".
    const std::string_view inside = source.substr(0, end);
    const bool is_a_name = variables.find(text::trim(inside)) ||
                           variables.find(text::trim(inside.substr(0, inside.rfind(':'))));
    if (!is_a_name && has_seed_word(inside)) return true;
    source.remove_prefix(end + close.size());
  }
  return false;
}

/// Whatever is wrong with a template is for the model's adapter to report.
bool template_reads_seed(const Element& element, const Variables& variables) try {
  const std::string marks = element.find("delimiters").value_or("{{ }}");
  const std::vector<std::string_view> pair = text::words(marks);
  return pair.size() == 2 && has_seed_placeholder(text::read_text(element.path("template")),
                                                  variables, pair[0], pair[1]);
} catch (const InputError&) {
  return false;
}

bool reads_seed(const Element& element, const Variables& variables) {
  const auto in_attribute = [&](const Element::Attribute& each) {
    return has_seed_placeholder(each.value, variables);
  };
  // A Python function has no text to hold a placeholder.
  return element.flag("random") || has_seed_placeholder(element.content, variables) ||
         std::ranges::any_of(element.attributes, in_attribute) ||
         (element.has("template") && template_reads_seed(element, variables)) ||
         std::ranges::any_of(element.children,
                             [&](const Element& child) { return reads_seed(child, variables); });
}

/// Whether some `from` has the input in its path, and names nothing at the input's nominal value.
bool nominal_names_no_file(const Element& element, const Uncertain& input) {
  const std::string from = element.find("from").value_or("");
  std::string path = text::replace_all(from, "{{ ", "{{");
  path = text::replace_all(text::replace_all(path, " }}", "}}"), ":d}}", "}}");
  if (const std::string placeholder = "{{" + input.name + "}}";
      path.find(placeholder) != std::string::npos) {
    path = text::replace_all(path, placeholder, text::format_number(input.uncertainty.nominal()));
    path = text::replace_all(text::replace_all(path, "\\", "/"), "{{study_dir}}/", "");
    // With other placeholders the file is not known here, but only a whole mean is likely to name
    // one.
    const double nominal = input.uncertainty.nominal();
    std::error_code unreadable;
    if (path.find("{{") != std::string::npos
            ? nominal != std::round(nominal)
            : !std::filesystem::exists(element.folder / path, unreadable))
      return true;
  }
  return std::ranges::any_of(
      element.children, [&](const Element& child) { return nominal_names_no_file(child, input); });
}

}  // namespace

void adapt_to_model(const Element& model, Variables& variables) {
  for (Uncertain& input : variables.uncertain) {
    const uq::Distribution& drawn = input.uncertainty.marginal.central();
    if (drawn.family() == uq::Family::data && input.effect == Uncertain::Effect::replaces &&
        !input.uncertainty.nominal_draw && nominal_names_no_file(model, input))
      input.uncertainty.nominal_draw = drawn.nearest(drawn.mean());
  }
  if (variables.find(kSeedName) || !reads_seed(model, variables)) return;
  variables.seed = variables.all.size();
  variables.all.push_back({.name = std::string(kSeedName),
                           .role = Variable::Role::seed,
                           .place = model.place,
                           .value = 1,
                           .is_integer = true,
                           .is_count = true});
}

}  // namespace ballast::study
