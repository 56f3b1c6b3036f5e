#include "ballast/session/run.h"

#include "ballast/platform/signals.h"
#include "ballast/session/study_run.h"

namespace ballast::session {

Summary run(const RunOptions& options, const Listener& listener) {
  StudyRun study(options, {listener.warn, listener.note});
  evaluate::Tally& tally = study.tally();
  tally.changed = [&] {
    listener.progress({tally.executed, tally.cached, tally.failed, study.planned_runs()});
  };
  study.analyse(listener.stage);
  return study.finish();
}

void request_stop() { platform::request_stop(); }

}  // namespace ballast::session
