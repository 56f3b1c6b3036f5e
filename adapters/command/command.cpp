#include "ballast/adapters/command/command.h"

#include "ballast/adapters/external/external.h"

namespace ballast::adapters {
namespace {

class CommandSimulator : public ExternalSimulator {
 public:
  explicit CommandSimulator(const study::Study& study)
      : ExternalSimulator(study, {}, {"command", "input"}) {
    recipe_.read_commands();
    read_inputs();
    for (const study::Element* output : study.model.all("output")) read_output(*output);
    finish_outputs();
  }
};

}  // namespace

std::unique_ptr<Adapter> make_command_adapter(const Setup& setup) {
  return adapt(std::make_unique<CommandSimulator>(setup.study), setup);
}

}  // namespace ballast::adapters
