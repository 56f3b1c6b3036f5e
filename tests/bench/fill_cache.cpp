// Fills the cache of the study in the present folder, without the processes that a million runs
// would take: a stand-in executor copies each run's number from in.txt to out.txt.

#include "ballast/adapters/adapter.h"
#include "ballast/analysis/run_study.h"
#include "ballast/text/file.h"

namespace {

using namespace ballast;

class Copier : public evaluate::Executor {
 public:
  std::size_t slots() const override { return 1; }

  void run(evaluate::Workload& workload) override {
    while (const auto launch = workload.next()) {
      const std::string input = text::read_bytes(launch->folder / "in.txt");
      text::write_bytes(launch->folder / "out.txt", input.substr(input.find('\n') + 1));
      workload.finished(*launch, {});
    }
  }
};

}  // namespace

int main() try {
  const Warn warn = [](const std::string& message) { std::puts(message.c_str()); };
  const study::Study study = study::read_study("study.xml");
  evaluate::Cache cache(".ballast/cache.db", warn);
  Copier executor;
  evaluate::RunFolders folders({.scratch = "/dev/shm"});
  evaluate::Tally tally;
  const auto model = adapters::make_adapter({study, {cache, executor, folders, tally, warn}});
  analysis::Context context{*model};
  analysis::run_study(study, context);
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
