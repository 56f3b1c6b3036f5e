#include "ballast/adapters/pest/pest.h"

#include <fmt/format.h>

#include <map>

#include "ballast/adapters/external/external.h"
#include "ballast/adapters/pest/instruction_file.h"
#include "ballast/adapters/pest/template_file.h"
#include "ballast/evaluate/cache/digest.h"
#include "ballast/text/file.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

class PestModel : public ExternalSimulator {
 public:
  explicit PestModel(const study::Study& study)
      : ExternalSimulator(study, {}, {"command", "input", "instructions"}) {
    recipe_.read_commands();
    add_templates();
    for (const study::Element* element : study.model.all("instructions"))
      read_instructions(*element);
    add_outputs();
  }

 private:
  struct Observation {
    std::string name;
    evaluate::Reader reader;
    Place place;
  };

  void add_templates() {
    std::vector<const study::Element*> elements;
    for (const study::Element* input : study_.model.all("input"))
      input->has("from") ? recipe_.add_edited_input(*input) : elements.push_back(input);
    std::vector<EncodedText> sources;
    std::vector<PestTemplateText> files;
    sources.reserve(elements.size());
    for (const study::Element* input : elements) {
      allow_template(*input, {});
      const std::filesystem::path path = input->path("template");
      files.push_back(
          {path.generic_string(), sources.emplace_back(read_encoded(path, input->place)).utf8});
    }
    std::vector<Template> contents = parse_pest_templates(files, study_.variables);
    for (std::size_t i = 0; i < elements.size(); ++i) {
      recipe_.add_input(
          {name_in_run(*elements[i], "file"), std::move(contents[i]), sources[i].encoding},
          elements[i]->place);
    }
  }

  void read_instructions(const study::Element& element) {
    element.allow({"from", "file", "decimal", "packed"});
    const std::filesystem::path path = element.path("from");
    const std::string source = text::read_text(path, element.place);
    const auto instructions =
        std::make_shared<const InstructionFile>(parse_instructions(source, path.generic_string()));
    const char decimal = decimal_mark(element);
    const bool is_packed = element.flag("packed");
    const std::string identity =
        (is_packed ? "packed pest " : "pest ") + evaluate::digest_of(source + decimal).hex();
    for (std::size_t i = 0; i < instructions->observations.size(); ++i) {
      const std::string& name = instructions->observations[i];
      if (!positions_.emplace(text::lower(name), observations_.size()).second)
        element.fail(fmt::format("another file already reads \"{}\"; rename one", name));
      const auto read = [=](evaluate::Document& document) {
        return document.once<std::vector<evaluate::Reading>>(identity, [&] {
          return follow_instructions(*instructions, document, decimal, is_packed);
        })[i];
      };
      observations_.push_back(
          {name,
           {.file = file_to_read(element), .fingerprint = identity + name, .read = read},
           element.place});
    }
  }

  /// Every observation is an output, unless some are named.
  void add_outputs() {
    std::vector<bool> added(observations_.size());
    const std::vector<const study::Element*> elements = study_.model.all("output");
    for (const study::Element* output : elements) {
      if (says_how_to_read(*output)) continue;
      output->allow({"name", "unit"});
      const evaluate::Output named = output_of(*output);
      const auto found = positions_.find(text::lower(named.name));
      if (found == positions_.end()) {
        output->fail("no instruction file reads it" +
                     text::did_you_mean(named.name, text::names_of(observations_)));
      }
      add_output(named, observations_[found->second].reader, output->place);
      added[found->second] = true;
    }
    const bool show_all = outputs().empty();
    for (std::size_t i = 0; i < added.size(); ++i) {
      const Observation& one = observations_[i];
      if (!added[i] && (show_all || is_in_an_expression(one.name)))
        add_output({one.name}, one.reader, one.place, show_all);
    }
    for (const study::Element* output : elements) {
      if (says_how_to_read(*output)) read_output(*output);
    }
    if (outputs().empty())
      study_.model.fail(R"(needs <instructions from="model.ins" file="model.out"/>)");
    finish_outputs();
  }

  std::vector<Observation> observations_;
  std::map<std::string, std::size_t> positions_;  ///< by name in lower case
};

}  // namespace

std::unique_ptr<Adapter> make_pest_adapter(const Setup& setup) {
  return adapt(std::make_unique<PestModel>(setup.study), setup);
}

}  // namespace ballast::adapters
