#pragma once

#include <fmt/format.h>

#include <string>

#include "ballast/adapters/edits/edited_input.h"
#include "ballast/text/strings.h"
#include "support/sandbox.h"

namespace ballast::test {

/// The copy that these edits make of a file, or else the error. The variable x is 2.5, `four` is
/// 4, `tiny` is 0.00001, and `word` is text that is full of marks.
inline std::string edited(const std::string& name, std::string_view bytes, const std::string& edits,
                          const std::string& attributes = "", std::string* warnings = nullptr) {
  static const Sandbox box;
  box.write(name, bytes);
  const auto without_folder = [](std::string_view message) {
    return text::replace_all(message, box.path().native(), "");
  };
  try {
    const study::Study study = study::parse_study(
        fmt::format(R"(<study><model><input from="{}" {}>{}</input></model><variables>
          <fixed name="x" value="2.5"/><fixed name="four" value="4"/><fixed name="tiny" value="1e-5"/>
          <fixed name="word" value="a, &quot;b&quot; &lt;&amp;'\"/></variables></study>)",
                    name, attributes, edits),
        box.path("study.xml"));
    const adapters::EditedInput input(study.model.children[0], study);
    std::string copy = input.render(study.variables.nominal_point(), {}).bytes;
    if (warnings != nullptr) *warnings = without_folder(text::join(input.take_warnings()));
    return copy;
  } catch (const InputError& error) {
    return without_folder(error.what());
  }
}

}  // namespace ballast::test
