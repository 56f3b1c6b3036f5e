#include "ballast/adapters/builtin/through_files.h"

#include <fmt/format.h>

#include "ballast/adapters/builtin/binding.h"
#include "ballast/adapters/external/external.h"
#include "ballast/adapters/outputs/readers.h"

namespace ballast::adapters {
namespace {

/// Reads the line `name = value`, which is written in full precision.
ReadFunction system_output_reader(const std::string& name) {
  return [start = name + " = "](evaluate::Document& document) {
    const std::vector<std::string_view>& lines = lines_of(document);
    for (std::size_t i = 0; i < lines.size(); ++i) {
      if (!lines[i].starts_with(start)) continue;
      evaluate::Reading reading = reading_of_cell(lines[i].substr(start.size()), {}, lines[i],
                                                  {document.name(), static_cast<int>(i + 1)});
      reading.resolution = 0;
      return reading;
    }
    throw InputError({document.name()}, "the output is missing");
  };
}

class BuiltinProcess : public ExternalSimulator {
 public:
  explicit BuiltinProcess(const Setup& setup)
      : ExternalSimulator(setup.study, {"name", "process", setup.study.stage ? "model" : "name"},
                          {"file"}) {
    const Binding binding = bind(study_);
    // Errors in the files are reported once, here.
    if (binding.received.empty()) binding.system.load(binding.files, setup.facilities.warn);
    if (setup.own_program.empty()) {
      study_.model.fail(
          "this runs the ballast program; put it on PATH, or set ballast_program in the options",
          "process");
    }
    recipe_.add_command(setup.own_program, {"model", binding.system.name, "in.txt", "out.txt"});
    recipe_.add_input(case_file(binding), study_.model.place);
    for (const auto& [output, shown] : binding.outputs) {
      if (output.name == kProofOutput) proof_reader_ = readers().size();
      if (!shown && !is_in_an_expression(output.name) && output.name != kProofOutput) continue;
      add_output(output,
                 {.file = "out.txt",
                  .fingerprint = output.name,
                  .read = system_output_reader(output.name)},
                 study_.model.place, shown);
    }
    for (const study::Element* output : study_.model.all("output")) {
      if (output->has("expr")) read_output(*output);
    }
    finish_outputs();
    std::vector<bool> used(study_.variables.all.size());
    output_set().mark_used(used);
    refuse_strangers(study_, binding, used);
  }

  bool is_final(const std::vector<evaluate::Reading>& readings) const override {
    return !proof_reader_ || readings[*proof_reader_].value != 0;
  }

 private:
  InputFile case_file(const Binding& binding) {
    Template content(study_.variables);
    for (const auto& [slot, path] : binding.files) {
      const std::string name = slot + path.extension().string();
      recipe_.add_link(path, name);
      content.append(fmt::format("{} = {}\n", slot, name));
    }
    for (const Binding::Received& file : binding.received) {
      recipe_.add_received(file.first, file.name);
      content.append(fmt::format("{} = {}\n", file.slot, file.name));
    }
    for (const Binding::Link& link : binding.links) {
      const study::Variable& variable = study_.variables.all[link.variable];
      content.append(variable.name + " = ");
      content.append(
          Placeholder{.source = variable.name, .place = variable.place, .variable = link.variable});
      content.append("\n");
    }
    return {.name = "in.txt", .content = std::move(content)};
  }

  std::optional<std::size_t> proof_reader_;
};

}  // namespace

std::unique_ptr<Adapter> make_builtin_process_adapter(const Setup& setup) {
  return adapt(std::make_unique<BuiltinProcess>(setup), setup);
}

}  // namespace ballast::adapters
