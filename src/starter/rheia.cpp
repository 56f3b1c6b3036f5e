#include "ballast/starter/rheia.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "ballast/evaluate/job.h"
#include "ballast/platform/machine.h"
#include "ballast/starter/rheia_spaces.h"
#include "ballast/starter/xml_text.h"
#include "ballast/text/file.h"
#include "ballast/text/strings.h"

namespace ballast::starter {
namespace {

constexpr const char* kCaseModel = "case_description.py";

/// Finds `named` in the current folder or the case's. With no name, it looks for RHEIA's default.
std::filesystem::path case_file(const std::filesystem::path& folder,
                                const std::filesystem::path& named, const std::string& stem) {
  if (!named.empty()) return std::filesystem::exists(named) ? named : folder / named;
  for (const char* extension : {".csv", ".CSV", ""}) {
    if (std::filesystem::is_regular_file(folder / (stem + extension)))
      return folder / (stem + extension);
  }
  return {};
}

class RheiaImporter {
 public:
  RheiaImporter(const RheiaCase& source, const std::filesystem::path& destination)
      : source_(source),
        destination_(destination.empty() ? "." : destination),
        outputs_(source.outputs) {
    text::require_path(source.folder, {});
    const auto space = [](const std::filesystem::path& file) {
      return parse_rheia_space(text::read_text(file), file.generic_string());
    };
    const std::filesystem::path design =
        case_file(source.folder, source.design_space, "design_space");
    if (design.empty())
      throw InputError(
          {source.folder.generic_string()},
          "this folder has no design_space.csv; give a case folder from RHEIA's CASES");
    variables_ = read_design_space(space(design));
    if (const auto stochastic = case_file(source.folder, "", "stochastic_space");
        !stochastic.empty())
      read_stochastic_space(space(stochastic), variables_);

    samples_ = case_file(source.folder, source.samples, "samples");
    if (samples_.empty()) return;
    const std::vector<std::string> names = text::names_of(variables_);
    const text::Table table = text::read_table(samples_, {.headings = names});
    for (const std::string& heading : table.header.cells) {
      if (source.outputs.empty() && !heading.empty() && !text::position_of(names, heading))
        outputs_.push_back(heading);
    }
  }

  NewFiles files(const Warn& warn) {
    const bool has_model = std::filesystem::exists(source_.folder / kCaseModel);
    NewFiles files;
    if (!samples_.empty()) {
      files["samples.csv"] = text::read_bytes(samples_);
      files[has_model ? "samples.xml" : "study.xml"] =
          study("  <model type=\"table\" file=\"samples.csv\"/>\n",
                "  <uq method=\"pce\" order=\"2\"/>\n");
    }
    const char* name = has_model || samples_.empty() ? "study.xml" : "model.xml";
    if (!has_model)
      warn(fmt::format("the case has no {}; {} needs it, or a <model> of your own", kCaseModel,
                       name));
    if (outputs_.empty()) outputs_ = {"objective_1"};
    files[name] = study(model(has_model), methods());
    files["run_case.py"] = embedded_files().at("templates/rheia/run_case.py");
    std::string& values = files["inputs.json.template"];
    for (const RheiaVariable& variable : variables_)
      values += fmt::format("{}\n  {}: {{{{{}:#}}}}", values.empty() ? "{" : ",",
                            nlohmann::json(variable.name).dump(), variable.name);
    values += "\n}\n";
    return files;
  }

 private:
  std::string study(const std::string& model, const std::string& methods) const {
    std::string variables;
    for (const RheiaVariable& variable : variables_) variables += variable.element();
    const std::string name = std::filesystem::canonical(source_.folder).filename().string();
    return fmt::format("{}\n{}\n  <variables>\n{}  </variables>\n\n{}</study>\n",
                       xml_tag("study", {{"version", "1"}, {"name", name}}, ">"), model, variables,
                       methods);
  }

  std::string model(bool has_model) const {
    const std::filesystem::path folder =
        std::filesystem::proximate(source_.folder, std::filesystem::absolute(destination_));
    std::string lines = fmt::format(
        "  <model type=\"command\">\n    <command>{} run_case.py {} inputs.json "
        "outputs.json</command>\n"
        "    <input template=\"inputs.json.template\" file=\"inputs.json\"/>\n"
        "    <!-- List the data files that the case reads too, so that a change is noticed. -->\n",
        platform::is_windows() ? "python" : "python3",
        xml_escaped(
            evaluate::shell_quote(("{{study_dir}}" / folder / kCaseModel).generic_string())));
    std::vector<std::filesystem::path> sources;
    for (const auto& entry : std::filesystem::directory_iterator(source_.folder)) {
      if (has_model && entry.path().extension() == ".py" &&
          entry.path().filename() != "run_case.py")
        sources.push_back(entry.path().filename());
    }
    std::sort(sources.begin(), sources.end());
    for (const std::filesystem::path& source : sources)
      lines += "    " + xml_tag("depends", {{"on", (folder / source).generic_string()}}) + "\n";
    lines +=
        "    <!-- /0 is the first value that evaluate() returns, /1 the second, and so on. -->\n";
    for (std::size_t i = 0; i < outputs_.size(); ++i)
      lines += "    " +
               xml_tag("output", {{"name", outputs_[i]},
                                  {"file", "outputs.json"},
                                  {"json", fmt::format("/{}", i)}}) +
               "\n";
    return lines + "  </model>\n";
  }

  std::string methods() const {
    const auto count = [&](const auto& test) {
      return std::count_if(variables_.begin(), variables_.end(), test);
    };
    const auto uncertain =
        count([](const RheiaVariable& variable) { return variable.deviation.has_value(); });
    std::string lines =
        uncertain == 0 ? "" : "  " + uq_element(static_cast<std::size_t>(uncertain)) + "\n";
    if (count([](const RheiaVariable& variable) { return variable.upper_bound.has_value(); }) == 0)
      return lines;
    return lines +
           "  <!-- RHEIA keeps objectives outside the case. Write <maximize> for a weight of 1. "
           "-->\n  " +
           optimize_element(outputs_[0], uncertain > 0) + "\n";
  }

  const RheiaCase& source_;
  std::filesystem::path destination_;
  std::vector<std::string> outputs_;
  std::vector<RheiaVariable> variables_;
  std::filesystem::path samples_;
};

}  // namespace

NewFiles import_rheia(const RheiaCase& source, const std::filesystem::path& destination,
                      const Warn& warn) {
  return RheiaImporter(source, destination).files(warn);
}

}  // namespace ballast::starter
