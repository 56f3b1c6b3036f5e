#include "ballast/starter/wrap.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/energyplan/case_file.h"
#include "ballast/adapters/external/command_words.h"
#include "ballast/starter/models/study_text.h"
#include "ballast/starter/offers/input_offers.h"
#include "ballast/starter/offers/listing.h"
#include "ballast/starter/offers/templates.h"
#include "ballast/starter/proof.h"
#include "ballast/starter/trial_run.h"
#include "ballast/text/file.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

std::string name_in_this_folder(const std::string& written) {
  std::filesystem::path path =
      std::filesystem::absolute(written).lexically_normal().lexically_relative(
          std::filesystem::current_path());
  if (path.empty() || *path.begin() == "..")
    throw InputError({written},
                     "an input file must be in this folder or a subfolder; copy it here");
  return (path.has_filename() ? path : path.parent_path()).generic_string();
}

class Drafter {
 public:
  using Role = VariableDraft::Role;
  using Say = std::function<void(std::string_view)>;

  explicit Drafter(const SimulatorFiles& simulator) : simulator_(simulator) {
    for (const std::string& folder : simulator.folders)
      folders_.push_back(name_in_this_folder(folder));
    for (const std::string& input : simulator.inputs) {
      const std::string name = name_in_this_folder(input);
      text::require_path(name, {});
      // Ballast writes to results/ itself, so copying that would change every run's key.
      const bool is_empty = std::filesystem::is_directory(name) &&
                            (std::filesystem::is_empty(name) || name == "results");
      (is_empty ? folders_ : inputs_).push_back(name);
    }
    if (inputs_.size() == 1 &&
        adapters::is_energyplan_case(text::decode(text::read_start(inputs_[0])))) {
      read_case(inputs_[0]);
    } else {
      variables_ = offer_variables(inputs_, namer_, [&](const std::string& warning) {
        wrapping_.warnings.push_back(warning);
      });
    }
    choose();
  }

  Wrapping draft(const Say& say) {
    const bool is_search = !simulator_.words.empty() && !has_choices(variables_);
    wrapping_.listing = "Numbers in the input\n" + list_offers(variables_, simulator_.words);
    if (!is_energyplan_ && !simulator_.command.empty()) {
      find_outputs(say);
      wrapping_.listing += "\nNumbers in the output\n" + list_outputs(outputs_, simulator_.words);
    }
    if (!is_energyplan_ && !is_search) prove(say);
    if (!is_search) wrapping_.files["study.xml"] = study_text();
    for (const std::string& input : inputs_) {
      const auto content =
          is_search || is_energyplan_ ? std::nullopt : template_of(input, variables_);
      if (content) wrapping_.files[input + ".template"] = *content;
    }
    wrapping_.next_step = next_step_after(variables_, is_search);
    return std::move(wrapping_);
  }

 private:
  void choose() {
    for (const std::string& choice : simulator_.uncertain)
      choose_variable(variables_, choice, Role::uncertain);
    for (const std::string& choice : simulator_.design)
      choose_variable(variables_, choice, Role::design);
    const bool is_short = variables_.size() <= kMostOfferedVariables;
    for (VariableDraft& draft : variables_) {
      const bool is_chosen = draft.role != Role::left_alone;
      // Rows of a table come and go, so an edit for each would soon pick nothing.
      const bool is_setting = draft.scaled_values == 0 && text::position_of(inputs_, draft.file) &&
                              (draft.selector.empty() || draft.selector[0].first != "column");
      if (!is_chosen && !(is_short && is_setting)) continue;
      if (!is_energyplan_) complete_selector(draft);
      if (!is_chosen && (is_energyplan_ || !draft.selector.empty())) draft.role = Role::fixed;
      if (is_chosen && !is_energyplan_ && draft.selector.empty()) {
        throw InputError(
            {draft.file, draft.number.line},
            fmt::format(
                "no selector picks {} alone; write its edit in the study by hand, with a regex",
                draft.name));
      }
      for (const std::string& doubt : draft.doubts)
        wrapping_.warnings.push_back(located({draft.file, draft.number.line}, doubt));
    }
  }

  /// Each variable is named after the key of the EnergyPLAN case that it sets.
  void read_case(const std::string& name) {
    is_energyplan_ = true;
    const adapters::CaseFile file(adapters::read_encoded(name, {}), name);
    for (std::size_t i = 0; i < file.entries().size(); ++i) {
      const adapters::CaseFile::Entry& entry = file.entries()[i];
      const auto number = adapters::energyplan_number(entry.value);
      if (!number || file.find(entry.key)[0] != i) continue;
      variables_.push_back(
          {.name = entry.key,
           .file = name,
           .number =
               {.line = entry.line, .begin = entry.begin, .end = entry.end, .value = number->value},
           .group = entry.key.substr(0, entry.key.find('_', entry.key.find('_') + 1))});
    }
  }

  void find_outputs(const Say& say) {
    const std::vector<std::string>& wanted = simulator_.outputs;
    if (!wanted.empty() && std::ranges::all_of(wanted, [](const std::string& name) {
          return std::filesystem::is_regular_file(name);
        })) {
      NewFiles files;
      for (const std::string& name : wanted)
        files[std::filesystem::proximate(name).generic_string()] = text::read_bytes(name);
      outputs_ = draft_outputs(files, namer_);
      return;
    }
    say("Running the command once, to see what it writes.");
    plain_run_ = run_once(study::parse_study(
        fmt::format("<study><model>{}</model></study>", command_and_files(false)), "--command"));
    outputs_ = draft_outputs(plain_run_, namer_);
    if (!wanted.empty()) keep_outputs(outputs_, wanted, plain_run_);
  }

  void prove(const Say& say) {
    const study::Study study = study_at_file_values(study_text(), variables_);
    prove_inputs(study, variables_);
    if (study.model.all("input").empty()) return;
    wrapping_.proof = "At the files' own values, the edited inputs equal the originals";
    if (plain_run_.empty()) {
      wrapping_.proof += ". Nothing was run; `ballast check` shows the outputs.";
      return;
    }
    say("Running the draft, to compare the two runs.");
    const RunComparison comparison = compare_runs(plain_run_, run_once(study), outputs_);
    const std::size_t differing = comparison.differences.size();
    wrapping_.proof +=
        differing == 0
            ? fmt::format(", and all that the plain run wrote ({}) is the same.",
                          text::count_of(plain_run_.size(), "file"))
            : fmt::format(
                  ", and {} of the {} of the plain run are the same. The first difference in {}:",
                  plain_run_.size() - differing, text::count_of(plain_run_.size(), "file"),
                  differing == 1 ? "the other" : "each other");
    constexpr std::size_t kMostDifferences = 5;
    for (std::size_t i = 0; i < std::min(differing, kMostDifferences); ++i)
      wrapping_.proof += "\n  " + comparison.differences[i];
    if (comparison.changed_outputs.empty()) return;
    wrapping_.warnings.push_back(
        fmt::format("{} differed between two runs of the same inputs; unless that is a time or a "
                    "date, the simulator is random and needs {{{{seed}}}}, or reads a workbook's "
                    "formulas without recalculating them",
                    text::excerpt(text::join(comparison.changed_outputs), 200)));
    const auto is_steady = [&](const OutputDraft& each) {
      return each.is_active && !text::position_of(comparison.changed_outputs, each.name);
    };
    if (std::ranges::none_of(outputs_, is_steady)) return;
    for (OutputDraft& output : outputs_) output.is_active = is_steady(output);
  }

  std::string study_text() const {
    const std::string name = simulator_.name.empty()
                                 ? std::filesystem::current_path().filename().string()
                                 : simulator_.name;
    const auto first = std::ranges::find_if(
        outputs_, [](const OutputDraft& each) { return each.is_active && !each.number.is_series; });
    return draft_study(name, is_energyplan_ ? energyplan_model() : command_model(), variables_,
                       is_energyplan_            ? "cost"
                       : first != outputs_.end() ? first->name
                                                 : "result");
  }

  std::string energyplan_model() const {
    const std::string program = adapters::split_command(simulator_.command, {"--command"}).at(0);
    return fmt::format(
        R"xml(  {}
    <output name="cost" label="TOTAL ANNUAL COSTS"/>
    <output name="co2" label="CO2-emission (corrected)"/>
    <output name="imports" column="Import Electr." row="Annual"/>
  </model>
)xml",
        xml_tag("model", {{"type", "energyplan"}, {"program", program}, {"case", inputs_[0]}},
                ">"));
  }

  std::string command_model() const {
    const std::string outputs =
        std::ranges::any_of(outputs_, &OutputDraft::is_active)
            ? "    <!-- Keep the outputs that you need: a run fails if one is missing. -->\n"
            : "    <!-- No named number was found. Say where the result stands. -->\n    " +
                  xml_tag("output",
                          {{"name", "result"},
                           {"file", simulator_.outputs.empty() ? "stdout" : simulator_.outputs[0]},
                           {"line", "last"}}) +
                  "\n";
    return fmt::format(
        "  <!-- Each run gets a fresh folder. Bring other files in with <copy from=\"...\"/>. -->\n"
        "  <model type=\"command\" timeout=\"1h\">\n{}{}{}  </model>\n",
        command_and_files(true), outputs, output_elements(outputs_));
  }

  std::string command_and_files(bool with_edits) const {
    std::string lines = fmt::format("    <command>{}</command>\n", xml_escaped(simulator_.command));
    std::vector<std::string> edited;
    for (const VariableDraft& draft : variables_) {
      // Decimal commas decide a run's locale, so the plain run must know of them too.
      if (((with_edits && draft.role != Role::left_alone) ||
           (!with_edits && draft.decimal == ',')) &&
          !text::position_of(edited, draft.file))
        edited.push_back(draft.file);
    }
    for (const std::string& folder : folders_)
      lines += "    " + xml_tag("folder", {{"name", folder}}) + "\n";
    for (const std::string& input : inputs_) {
      if (!text::position_of(edited, input))
        lines += "    " +
                 xml_tag("copy", {{"from", input},
                                  {"to", input.find('/') == std::string::npos ? "" : input}}) +
                 "\n";
    }
    for (const std::string& file : edited) lines += input_element(file, with_edits);
    return lines;
  }

  std::string input_element(const std::string& file, bool with_edits) const {
    const char decimal = std::ranges::find(variables_, file, &VariableDraft::file)->decimal;
    const bool has_commas = decimal != 0 && text::read_bytes(file).find(',') != std::string::npos;
    std::string lines =
        "    " +
        xml_tag("input", {{"from", file}, {"decimal", has_commas ? std::string(1, decimal) : ""}},
                ">") +
        "\n";
    for (const VariableDraft* draft : edits_of_file(variables_, file))
      lines += with_edits ? "      " + draft->edit() + "\n" : "";
    return lines + "    </input>\n";
  }

  const SimulatorFiles& simulator_;
  Namer namer_;
  std::vector<std::string> inputs_;
  std::vector<std::string> folders_;
  bool is_energyplan_ = false;
  std::vector<VariableDraft> variables_;
  std::vector<OutputDraft> outputs_;
  NewFiles plain_run_;  ///< empty if the command was not run
  Wrapping wrapping_;
};

}  // namespace

Wrapping wrap_simulator(const SimulatorFiles& simulator,
                        const std::function<void(std::string_view)>& say) {
  return Drafter(simulator).draft(say);
}

}  // namespace ballast::starter
