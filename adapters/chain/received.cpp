#include "ballast/adapters/chain/received.h"

#include <algorithm>

#include "ballast/adapters/inputs/input_file.h"
#include "ballast/evaluate/chain/passed_files.h"
#include "ballast/evaluate/job.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {

const char* file_attribute_of(const study::Element& element) {
  if (element.tag == "copy" || element.tag == "link" || element.tag == "input") return "from";
  if (element.tag == "file") return "path";
  return element.tag == "series-in" ? "file" : nullptr;
}

study::StageLinks::File file_of_stage(const study::Element& element) {
  const char* attribute = file_attribute_of(element);
  const std::string name = name_in_run(element, attribute);
  if (name.find("{{") != std::string::npos || name.find('*') != std::string::npos) {
    element.fail(
        "a file from a stage has one name, with no placeholder or pattern; to pass on several, "
        "have "
        "them written into a folder, and name that",
        attribute);
  }
  return {std::string(text::trim(element.text("stage"))), name == "stdout"   ? evaluate::kStdoutFile
                                                          : name == "stderr" ? evaluate::kStderrFile
                                                                             : name};
}

std::optional<std::size_t> received_file(const study::Study& study, const study::Element& element) {
  if (!element.has("stage")) return std::nullopt;
  if (!study.stage)
    element.fail("stage=\"...\" is for a <stage> of <model type=\"chain\">; remove it", "stage");
  const std::vector<study::StageLinks::File>& files = study.stage->received;
  const auto position = std::ranges::find(files, file_of_stage(element)) - files.begin();
  return study.variables.all.size() +
         evaluate::kNumbersPerDigest * static_cast<std::size_t>(position);
}

}  // namespace ballast::adapters
