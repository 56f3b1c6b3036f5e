#include "ballast/adapters/inputs/input_file.h"

#include <fmt/format.h>

#include "ballast/platform/files.h"
#include "ballast/text/file.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {

EncodedText read_encoded(const std::filesystem::path& path, const Place& named_at) {
  return encoded_text(text::read_bytes(path, named_at), path.generic_string());
}

EncodedText encoded_text(const std::string& bytes, const std::string& file) {
  const text::Encoding encoding = text::detect_encoding(bytes);
  std::string utf8 = text::decode(bytes, encoding);
  if (text::encode(utf8, encoding) != bytes) {
    throw InputError({file}, "this file starts as UTF-16 or UTF-32 but is damaged; save it again");
  }
  return {std::move(utf8), encoding};
}

std::string name_in_run(const study::Element& element, std::string_view attribute) {
  std::string written = text::replace_all(text::trim(element.text(attribute)), "\\", "/");
  if (written.starts_with("{{run_dir}}/")) written.erase(0, written.find('/') + 1);
  const std::filesystem::path name = std::filesystem::path(written).lexically_normal();
  if (name.has_root_path() || *name.begin() == ".." || written.starts_with("{{study_dir}}")) {
    element.fail(fmt::format("{}=\"{}\" is outside the run's folder, where runs would overwrite "
                             "each other; name a file inside it",
                             attribute, written),
                 attribute);
  }
  return name.has_filename() ? name.generic_string() : name.parent_path().generic_string();
}

char decimal_mark(const study::Element& element) {
  return element.has("decimal") ? element.choice("decimal", {".", ","})[0] : '\0';
}

void allow_template(const study::Element& element, std::vector<std::string> options) {
  if (!element.has("template"))
    options.insert(options.end(), {"from", "thousands", "syntax", "stage"});
  options.insert(options.begin(), {"template", "file"});
  if (element.has("template") && !element.children.empty() &&
      text::position_of({"set", "scale", "shift"}, element.children[0].tag))
    element.fail("a template takes no edits; to edit a file, write from in place of template");
  element.allow(options, element.has("template")
                             ? std::vector<std::string>()
                             : std::vector<std::string>{"set", "scale", "shift"});
  if (!element.has("template"))
    element.fail("needs from=\"...\", a file to edit, or template=\"...\", one with placeholders");
}

InputFile read_input(const study::Element& element, const study::Variables& variables) {
  allow_template(element, {"delimiters", "decimal"});
  TemplateSyntax syntax{.decimal = decimal_mark(element) == ',' ? ',' : '.'};
  if (const auto delimiters = element.find("delimiters")) {
    const std::vector<std::string_view> pair = text::words(*delimiters);
    if (pair.size() != 2)
      element.fail("delimiters needs two marks with a space between, such as \"[[ ]]\"",
                   "delimiters");
    syntax.open = pair[0];
    syntax.close = pair[1];
  }
  const std::filesystem::path path = element.path("template");
  const EncodedText source = read_encoded(path, element.place);
  return {.name = name_in_run(element, "file"),
          .content = Template::parse(source.utf8, {path.generic_string(), 1}, variables, syntax),
          .encoding = source.encoding,
          .executable = platform::may(platform::Access::execute, path)};
}

}  // namespace ballast::adapters
