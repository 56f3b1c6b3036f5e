#include "ballast/adapters/chain/stage_studies.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/chain/received.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// On a chain, these are the defaults of its stages that run as processes.
const std::vector<std::string>& run_attributes() {
  static const std::vector<std::string> names{"timeout",    "idle",          "retries",
                                              "retry-wait", "give-up-after", "watch"};
  return names;
}

bool runs_in_process(const study::Study& stage) {
  return stage.model_type == "builtin" && !stage.model.flag("process");
}

/// A <file> or a <series-in> that names what a <copy stage> brings in means that stage's file.
void follow_copies(study::Element& stage) {
  const std::vector<study::Element> copies = stage.children;
  for (const study::Element& copy : copies) {
    if ((copy.tag != "copy" && copy.tag != "link") || !copy.has("stage")) continue;
    const std::filesystem::path from = copy.text("from");
    const std::string to = copy.find("to").value_or(from.filename().string());
    for (study::Element& user : stage.children) {
      if (user.tag == "copy" || user.tag == "link" || user.has("stage")) continue;
      const char* attribute = file_attribute_of(user);
      if (attribute == nullptr || user.find(attribute) != to) continue;
      if (user.tag == "input" && !user.has("file")) user.attributes.push_back({"file", to});
      std::erase_if(user.attributes, [&](const auto& each) { return each.name == attribute; });
      user.attributes.push_back({attribute, from.generic_string(), user.place.line});
      user.attributes.push_back({"stage", copy.text("stage"), copy.place.line});
    }
  }
}

/// A built-in model has no folder to copy into. A <copy stage> only gives a <file> its source.
void drop_copies(study::Element& stage) {
  const std::vector<study::Element> children = stage.children;
  std::erase_if(stage.children, [&](const study::Element& copy) {
    if ((copy.tag != "copy" && copy.tag != "link") || !copy.has("stage")) return false;
    if (std::ranges::any_of(children, [&](const study::Element& file) {
          return file.tag == "file" && file.has("stage") &&
                 file_of_stage(file) == file_of_stage(copy);
        }))
      return true;
    copy.fail(
        fmt::format("a built-in model takes a file by its role, as in <file name=\"load\" "
                    "stage=\"{}\" path=\"{}\"/>",
                    copy.text("stage"), copy.text("from")));
  });
}

study::Study study_of_stage(const study::Study& chain, const study::Element& element) {
  study::Study stage = chain;
  stage.model = element;
  stage.model_type = text::lower(text::trim(element.text("type")));
  stage.stage = {.name = std::string(text::trim(element.text("name")))};
  if (stage.model_type == "chain") element.fail("list its stages in the outer chain", "type");
  if (stage.model_type == "table")
    element.fail("a table holds finished runs, and cannot make those that a chain needs", "type");
  follow_copies(stage.model);
  if (stage.model_type == "builtin") drop_copies(stage.model);
  if (runs_in_process(stage)) return stage;
  for (const study::Element::Attribute& attribute : chain.model.attributes) {
    if (text::position_of(run_attributes(), attribute.name) && !element.has(attribute.name))
      stage.model.attributes.push_back(attribute);
  }
  for (const study::Element* ignore : chain.model.all("ignore"))
    stage.model.children.push_back(*ignore);
  return stage;
}

void link_file(const study::Element& element, study::Study& stage,
               std::vector<study::Study>& earlier) {
  const study::StageLinks::File file = file_of_stage(element);
  std::vector<std::string> names;
  names.reserve(earlier.size());
  for (const study::Study& other : earlier) names.push_back(other.stage->name);
  const auto source = text::position_of(names, file.stage);
  if (!source) {
    element.fail(fmt::format("no stage before this one is named \"{}\"{}", file.stage,
                             names.empty() ? "" : text::did_you_mean(file.stage, names)),
                 "stage");
  }
  if (const std::string& type = earlier[*source].model_type;
      type == "builtin" || type == "workbook") {
    element.fail(
        fmt::format("a stage of type {} writes no files; use its outputs, as in {{{{name}}}}",
                    type),
        "stage");
  }
  std::vector<std::string>& passed_on = earlier[*source].stage->passed_on;
  if (!text::position_of(passed_on, file.name)) passed_on.push_back(file.name);
  if (std::ranges::count(stage.stage->received, file) == 0) stage.stage->received.push_back(file);
}

}  // namespace

std::vector<study::Study> stage_studies(const study::Study& chain) {
  std::vector<std::string> attributes = run_attributes();
  attributes.emplace_back("type");
  chain.model.allow(attributes, {"stage", "output", "ignore"});
  std::vector<study::Study> stages;
  for (const study::Element* element : chain.model.all("stage")) {
    study::Study stage = study_of_stage(chain, *element);
    const auto has_its_name = [&](const study::Study& other) {
      return other.stage->name == stage.stage->name;
    };
    if (std::ranges::any_of(stages, has_its_name))
      element->fail("another stage already has this name; rename one of them", "name");
    for (const study::Element& child : stage.model.children) {
      if (child.has("stage") && file_attribute_of(child) != nullptr)
        link_file(child, stage, stages);
    }
    stages.push_back(std::move(stage));
  }
  if (stages.empty())
    chain.model.fail("needs a <stage>, such as <stage name=\"demand\" type=\"command\">");
  return stages;
}

}  // namespace ballast::adapters
