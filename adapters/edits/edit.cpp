#include "ballast/adapters/edits/edit.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/inputs/placeholder_syntax.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

struct SelectorKind {
  std::string name;
  std::vector<std::string> options;
  std::vector<Slot> (*pick)(const study::Element&, EditSource&);
};

const std::vector<SelectorKind>& selector_kinds() {
  static const std::vector<SelectorKind> kinds{
      {"column", {"where", "sheet", "after", "until"}, pick_by_column},
      {"path", {}, pick_by_path},
      {"xpath", {}, pick_by_xpath},
      {"label", {"after", "until", "field", "below", "occurrence"}, pick_in_text},
      {"regex", {"after", "until", "occurrence"}, pick_by_regex},
      {"line", {"field"}, pick_in_text},
      {"cell", {}, nullptr},
      {"after", {"until", "field"}, pick_in_text}};
  return kinds;
}

}  // namespace

Edit::Edit(study::Element element, const study::Variables& variables)
    : element_(std::move(element)),
      kind_(element_.tag == "set"     ? Kind::set
            : element_.tag == "scale" ? Kind::scale
                                      : Kind::shift),
      operand_(variables) {
  read_selector();
  if (kind_ == Kind::set && !element_.has("value")) element_.fail("needs value=\"...\"");
  const char* attribute = kind_ == Kind::set ? "value" : "by";
  const std::string written =
      kind_ == Kind::set ? element_.find("value").value_or("") : element_.text("by");
  operand_ = Template::parse(written, element_.place, variables);
  const std::vector<Placeholder>& gaps = operand_.placeholders();
  if (gaps.empty() && !text::parse_number(written) &&
      (kind_ != Kind::set || variables.find(text::trim(written)))) {
    element_.fail(fmt::format("a variable or an expression goes in braces: {}=\"{{{{{}}}}}\"",
                              attribute, written),
                  attribute);
  }
  is_one_placeholder_ = gaps.size() == 1 && gaps[0].source == text::trim(written);
  if (const auto format = element_.find("format")) {
    format_ = parse_placeholder("0:" + *format, element_.place, variables);
  } else if (kind_ == Kind::set && is_one_placeholder_ && gaps[0].write_number) {
    format_ = gaps[0];
  }
}

void Edit::read_selector() {
  std::vector<std::string> own{kind_ == Kind::set ? "value" : "by", "format"};
  std::vector<std::string> all = own;
  const SelectorKind* chosen = nullptr;
  for (const SelectorKind& kind : selector_kinds()) {
    all.push_back(kind.name);
    all.insert(all.end(), kind.options.begin(), kind.options.end());
    if (!element_.has(kind.name) || (chosen != nullptr && kind.name == "after")) continue;
    if (chosen != nullptr)
      element_.fail(fmt::format("give {} or {}, not both", chosen->name, kind.name));
    chosen = &kind;
  }
  element_.allow(all);
  if (chosen == nullptr) {
    element_.fail(
        "say which values it changes, with one of: column, path, xpath, label, regex, line, cell, "
        "or after and until");
  }
  selector_ = chosen->name;
  own.push_back(selector_);
  own.insert(own.end(), chosen->options.begin(), chosen->options.end());
  for (const study::Element::Attribute& attribute : element_.attributes) {
    if (!text::position_of(own, attribute.name))
      element_.fail(fmt::format("{} does not go with {}; remove it", attribute.name, selector_),
                    attribute.name);
  }
}

Edit::Operand Edit::operand(const evaluate::Point& point, const evaluate::Folders& folders) const {
  Operand operand{operand_.render(point, folders)};
  operand.number = text::parse_number(operand.text, {.decimal = '.'});
  operand.is_spelt = !is_one_placeholder_ || !operand_.holds_numbers();
  if (!operand.number && kind_ != Kind::set) {
    fail(fmt::format("by is \"{}\", not a number; arithmetic goes inside the braces",
                     text::excerpt(operand.text)));
  }
  return operand;
}

std::vector<Slot> Edit::pick(EditSource& source) const {
  const auto kind = std::ranges::find(selector_kinds(), selector_, &SelectorKind::name);
  if (kind->pick == nullptr)
    throw InputError({source.file},
                     "it is not an xlsx workbook; pick its values by column or label");
  return kind->pick(element_, source);
}

std::string Edit::title() const {
  std::string title = '<' + element_.tag;
  for (const study::Element::Attribute& attribute : element_.attributes) {
    if (attribute.name != "by" && attribute.name != "value" && attribute.name != "format")
      title += fmt::format(" {}=\"{}\"", attribute.name, text::excerpt(attribute.value));
  }
  return title + '>';
}

void Edit::fail(const std::string& message) const {
  throw InputError(element_.place, title() + ": " + message);
}

}  // namespace ballast::adapters
