#include "ballast/starter/wrap.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "ballast/adapters/energyplan/case_file.h"
#include "ballast/adapters/external/command_words.h"
#include "ballast/starter/output_numbers.h"
#include "ballast/starter/trial_run.h"
#include "ballast/starter/variable_drafts.h"
#include "ballast/text/file.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

constexpr std::size_t kMostOfferedVariables = 50;
constexpr std::size_t kMostActiveOutputs = 12;
constexpr std::size_t kMostOfferedOutputs = 100;

class Drafter {
 public:
  using Role = VariableDraft::Role;

  explicit Drafter(const SimulatorFiles& simulator) : simulator_(simulator) {
    for (const std::string& input : simulator.inputs) read_input(input);
    if (variables_.size() <= kMostOfferedVariables) {
      for (VariableDraft& draft : variables_) draft.role = Role::fixed;
    }
    for (const std::string& choice : simulator.uncertain)
      choose_variable(variables_, choice, Role::uncertain);
    for (const std::string& choice : simulator.design)
      choose_variable(variables_, choice, Role::design);
  }

  Wrapping draft(const std::function<void(std::string_view)>& say) {
    wrapping_.listing = "Numbers in the input\n" + list_variables(variables_);
    const std::string model = is_energyplan() ? energyplan_model() : command_model(say);
    const std::string name = simulator_.name.empty()
                                 ? std::filesystem::current_path().filename().string()
                                 : simulator_.name;
    wrapping_.files["study.xml"] = fmt::format(
        "{}\n{}\n{}\n{}</study>\n", xml_tag("study", {{"version", "1"}, {"name", name}}, ">"),
        model, variables_section(), methods());
    wrapping_.next_step =
        count(Role::uncertain) + count(Role::design) > 0
            ? "Next: check the ranges and outputs in study.xml, then `ballast check` and `ballast "
              "run`."
        : count(Role::fixed) > 0
            ? "Next: in study.xml, make some numbers <uncertain> or <design>; then `ballast check`."
            : "Next: choose numbers from the list, by running this again with --force and\n"
              "--uncertain NAME=LOW..HIGH or --design NAME=LOW..HIGH for each.";
    return std::move(wrapping_);
  }

 private:
  struct Input {
    std::string file;
    adapters::EncodedText source;
    char decimal = '.';
  };

  bool is_energyplan() const {
    return inputs_.size() == 1 && adapters::is_energyplan_case(inputs_[0].source.utf8);
  }

  std::size_t count(Role role) const {
    return static_cast<std::size_t>(
        std::count_if(variables_.begin(), variables_.end(),
                      [&](const VariableDraft& draft) { return draft.role == role; }));
  }

  void read_input(const std::string& written) {
    const std::filesystem::path path =
        std::filesystem::absolute(written).lexically_normal().lexically_relative(
            std::filesystem::current_path());
    if (*path.begin() == "..")
      throw InputError({written},
                       "an input file must be in this folder or a subfolder; copy it here");
    Input& input = inputs_.emplace_back(Input{path});
    if (std::filesystem::is_directory(path)) return;
    input.source = adapters::read_encoded(path, {});
    if (input.source.utf8.find('\0') != std::string::npos) return;
    if (adapters::is_energyplan_case(input.source.utf8)) return read_case(input);
    InputNumbers found = find_input_numbers(input.source.utf8);
    input.decimal = found.decimal;
    for (InputNumber& number : found.numbers)
      variables_.push_back({namer_(number.label), input.file, std::move(number)});
  }

  /// Each variable is named after the key of the EnergyPLAN case that it sets.
  void read_case(const Input& input) {
    const adapters::CaseFile file(input.source, input.file);
    for (std::size_t i = 0; i < file.entries().size(); ++i) {
      const adapters::CaseFile::Entry& entry = file.entries()[i];
      const auto number = adapters::energyplan_number(entry.value);
      if (number && file.find(entry.key)[0] == i)
        variables_.push_back(
            {entry.key,
             input.file,
             {.line = entry.line, .begin = entry.begin, .end = entry.end, .value = number->value}});
    }
  }

  std::string energyplan_model() {
    first_output_ = "cost";
    const std::string program = adapters::split_command(simulator_.command, {"--command"}).at(0);
    return fmt::format(
        R"xml(  {}
    <output name="cost" label="TOTAL ANNUAL COSTS"/>
    <output name="co2" label="CO2-emission (corrected)"/>
    <output name="imports" column="Import Electr." row="Annual"/>
  </model>
)xml",
        xml_tag("model", {{"type", "energyplan"}, {"program", program}, {"case", inputs_[0].file}},
                ">"));
  }

  std::string command_model(const std::function<void(std::string_view)>& say) {
    std::string model = fmt::format(
        "  <!-- Each run gets a fresh folder. Bring other files in with <copy from=\"...\"/>. -->\n"
        "  <model type=\"command\" timeout=\"1h\">\n    <command>{}</command>\n",
        xml_escaped(simulator_.command));
    for (const Input& input : inputs_) model += "    " + input_element(input) + "\n";
    return model + output_elements(outputs_written(say)) + "  </model>\n";
  }

  /// Returns the <input> or <copy> element, and adds the input's template to the new files.
  std::string input_element(const Input& input) {
    const std::string& source = input.source.utf8;
    constexpr std::array<std::pair<std::string_view, std::string_view>, 4> kDelimiters{
        {{"{{", "}}"}, {"<%", "%>"}, {"@[", "]@"}, {"@@{", "}@@"}}};
    const auto marks = *std::find_if(
        kDelimiters.begin(), kDelimiters.end() - 1,
        [&](const auto& pair) { return source.find(pair.first) == std::string::npos; });
    std::string content;
    std::size_t copied = 0;
    bool has_numbers = false;
    for (const VariableDraft& draft : variables_) {
      has_numbers = has_numbers || draft.file == input.file;
      if (draft.file != input.file || draft.role == Role::left_alone) continue;
      content += fmt::format("{}{}{}{}{}{}", source.substr(copied, draft.number.begin - copied),
                             marks.first, draft.name, draft.number.format.empty() ? "" : ":",
                             draft.number.format, marks.second);
      copied = draft.number.end;
    }
    if (!has_numbers) return xml_tag("copy", {{"from", input.file}, {"to", input.file}});
    wrapping_.files[input.file + ".template"] =
        text::encode(content.append(source, copied), input.source.encoding);
    return xml_tag(
        "input", {{"template", input.file + ".template"},
                  {"file", input.file},
                  {"delimiters",
                   marks == kDelimiters[0] ? "" : fmt::format("{} {}", marks.first, marks.second)},
                  {"decimal", input.decimal == ',' ? "," : ""}});
  }

  NewFiles outputs_written(const std::function<void(std::string_view)>& say) const {
    const std::vector<std::string>& wanted = simulator_.outputs;
    NewFiles files;
    if (wanted.empty() || !std::all_of(wanted.begin(), wanted.end(), [](const std::string& name) {
          return std::filesystem::exists(name);
        })) {
      say("Running the command once, to see what it writes.");
      std::vector<std::string> inputs;
      for (const Input& input : inputs_) inputs.push_back(input.file);
      files = run_once(simulator_.command, inputs,
                       std::any_of(inputs_.begin(), inputs_.end(),
                                   [](const Input& input) { return input.decimal == ','; }));
    } else {
      for (const std::string& name : wanted)
        files[std::filesystem::proximate(name)] = text::read_bytes(name);
      return files;
    }
    NewFiles chosen;
    for (const std::string& name : wanted) {
      if (chosen.insert(files.extract(std::filesystem::path(name).lexically_normal())).inserted)
        continue;
      std::vector<std::string> names;
      for (const auto& file : files) names.push_back(file.first);
      throw InputError({"--output " + name},
                       "the run did not write this file" + text::did_you_mean(name, names));
    }
    return wanted.empty() ? files : chosen;
  }

  std::string output_elements(const NewFiles& files) {
    std::string elements;
    text::TextRows rows;
    for (const auto& [file, bytes] : files) {
      for (const OutputNumber& number : find_output_numbers(bytes)) {
        if (rows.size() == kMostOfferedOutputs) break;
        const std::size_t unit = number.label.find_first_of("([");
        const std::string name =
            namer_(number.label.substr(0, unit > 0 ? unit : std::string::npos));
        Attributes attributes{{"name", name}, {"file", file}};
        attributes.insert(attributes.end(), number.reading.begin(), number.reading.end());
        const std::string element = xml_tag("output", attributes);
        elements +=
            "    " + (rows.size() < kMostActiveOutputs ? element : xml_comment(element)) + "\n";
        rows.push_back({file, fmt::format("{} = {}", name, text::format_number(number.value)),
                        text::excerpt(number.label)});
        if (first_output_.empty()) first_output_ = name;
      }
    }
    wrapping_.listing +=
        "\nNumbers in the output\n" +
        (rows.empty() ? "  no labelled numbers were found\n" : text::align_columns(rows));
    if (!rows.empty())
      return "    <!-- Keep the outputs that you need: a run fails if one is missing. -->\n" +
             elements;
    first_output_ = "result";
    return "    <!-- No named number was found. Say where the result stands. -->\n    " +
           xml_tag("output", {{"name", "result"},
                              {"file", files.empty() ? "stdout" : files.begin()->first},
                              {"line", "last"}}) +
           "\n";
  }

  std::string variables_section() const {
    std::string section = R"(  <!-- To vary a number, make its element one of these:
         <uncertain name="..." distribution="uniform" min="1" max="2"/>
         <uncertain name="..." distribution="normal" mean="1" sd="0.1"/>
         <design name="..." min="0" max="10"/>, with type="integer" for a count -->
  <variables>
)";
    for (const VariableDraft& draft : variables_) {
      if (draft.role == Role::left_alone) continue;
      section += fmt::format("    {} {}\n", draft.element(),
                             xml_comment(fmt::format("{}:{}", draft.file, draft.number.line)));
    }
    return section + "  </variables>\n";
  }

  std::string methods() const {
    const bool uncertain = count(Role::uncertain) > 0;
    const std::string uq = uq_element(count(Role::uncertain));
    const std::string optimize =
        optimize_element(first_output_, uncertain || count(Role::design) == 0);
    return fmt::format(
        "  <!-- With uncertain variables, this finds each output's spread and what causes it. "
        "-->\n  {}\n\n"
        "  <!-- With design variables, this finds the best designs. Name the output that counts. "
        "-->\n  {}\n",
        uncertain ? uq : xml_comment(uq),
        count(Role::design) > 0 ? optimize : xml_comment(optimize));
  }

  const SimulatorFiles& simulator_;
  Namer namer_;
  std::vector<Input> inputs_;
  std::vector<VariableDraft> variables_;
  std::string first_output_;
  Wrapping wrapping_;
};

}  // namespace

Wrapping wrap_simulator(const SimulatorFiles& simulator,
                        const std::function<void(std::string_view)>& say) {
  return Drafter(simulator).draft(say);
}

}  // namespace ballast::starter
