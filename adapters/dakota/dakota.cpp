#include "ballast/adapters/dakota/dakota.h"

#include <fmt/format.h>

#include "ballast/adapters/dakota/parameters_file.h"
#include "ballast/adapters/dakota/results_file.h"
#include "ballast/adapters/external/external.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

class DakotaDriver : public ExternalSimulator {
 public:
  explicit DakotaDriver(const study::Study& study)
      : ExternalSimulator(study, {"format", "parameters", "results", "labeled", "verbatim"},
                          {"command", "input", "component"}),
        parameters_(file_name("parameters", "params.in")),
        results_(file_name("results", "results.out")) {
    const study::Element& model = study.model;
    DakotaRequest request{.aprepro = model.choice("format", {"standard", "aprepro"}, "standard") ==
                                     "aprepro"};
    recipe_.read_commands([&](const study::Element& command, std::vector<std::string>& words) {
      request.driver = words[0];
      name_files(command, words);
    });
    recipe_.add_environment("DAKOTA_PARAMETERS_FILE", parameters_);
    recipe_.add_environment("DAKOTA_RESULTS_FILE", results_);
    read_inputs();
    for (const study::Element* component : model.all("component")) {
      component->allow({"value"});
      request.components.push_back(component->text("value"));
    }
    for (const study::Element* output : model.all("output")) {
      if (!says_how_to_read(*output)) request.functions.push_back(output_of(*output).name);
    }
    recipe_.add_input({.name = parameters_, .content = dakota_parameters(study.variables, request)},
                      model.place);
    add_outputs(request.functions);
  }

 private:
  std::string file_name(const char* attribute, const char* otherwise) const {
    return study_.model.has(attribute) ? name_in_run(study_.model, attribute) : otherwise;
  }

  /// Dakota puts the two files' names after the driver's own arguments, and in place of two marks.
  void name_files(const study::Element& command, std::vector<std::string>& words) const {
    const bool names_them =
        words.size() > 2 && words[words.size() - 2] == parameters_ && words.back() == results_;
    for (std::string& word : words)
      word = text::replace_all(text::replace_all(word, "{PARAMETERS}", parameters_), "{RESULTS}",
                               results_);
    if (&command == study_.model.all("command").back() && !names_them &&
        !study_.model.flag("verbatim")) {
      words.insert(words.end(), {parameters_, results_});
    }
  }

  void add_outputs(const std::vector<std::string>& functions) {
    add_check({.file = results_,
               .fingerprint = "dakota fail",
               .read =
                   [](evaluate::Document& document) {
                     return evaluate::Reading{.error = dakota_reports_failure(document)
                                                           ? document.name() +
                                                                 ": the driver wrote \"fail\""
                                                           : ""};
                   },
               .file_is_optional = functions.empty()});
    const bool labeled = study_.model.flag("labeled");
    std::size_t position = 0;
    for (const study::Element* output : study_.model.all("output")) {
      if (says_how_to_read(*output)) {
        read_output(*output);
        continue;
      }
      output->allow({"name", "unit"});
      const auto read = [functions, labeled, position](evaluate::Document& document) {
        return document.once<std::vector<evaluate::Reading>>(
            "dakota", [&] { return read_dakota_results(document, functions, labeled); })[position];
      };
      add_output(output_of(*output),
                 {.file = results_,
                  .fingerprint =
                      fmt::format("dakota {} {} {}", position++, labeled, text::join(functions)),
                  .read = read},
                 output->place);
    }
    if (study_.model.all("output").empty())
      study_.model.fail("needs an <output name=\"...\"/> for each value that the driver writes");
    finish_outputs();
  }

  std::string parameters_;
  std::string results_;
};

}  // namespace

std::unique_ptr<Adapter> make_dakota_adapter(const Setup& setup) {
  return adapt(std::make_unique<DakotaDriver>(setup.study), setup);
}

}  // namespace ballast::adapters
