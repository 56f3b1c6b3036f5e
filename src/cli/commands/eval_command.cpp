#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "ballast/adapters/points.h"
#include "ballast/cli/commands/commands.h"
#include "ballast/cli/points_file.h"
#include "ballast/cli/status_line.h"
#include "ballast/cli/terminal.h"
#include "ballast/cli/terminal_session.h"
#include "ballast/cli/trace_file.h"
#include "ballast/cli/watchdog.h"
#include "ballast/evaluate/stop.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::cli {
namespace {

using Json = nlohmann::ordered_json;

Json outputs_json(const std::vector<evaluate::Output>& outputs, const evaluate::Outcome& outcome) {
  Json object = Json::object();
  for (std::size_t i = 0; i < outputs.size(); ++i)
    object[outputs[i].name] = outcome.ok() ? Json(outcome.values[i]) : Json();
  return object;
}

void print_json(const Json& json) {
  print(json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

Exit eval_once(session::Session& session, const EvalOptions& options) {
  if (!options.trace.empty())
    write_trace(session.model().trace(session.nominal_point()), options.trace);
  session.start();
  const evaluate::Outcome outcome = session.model().run({.points = {session.nominal_point()}})[0];
  if (!outcome.ok() && evaluate::interrupted())
    throw evaluate::Stopped(evaluate::Stopped::Reason::interrupted);
  if (!outcome.ok()) throw evaluate::ModelError("the run failed: " + outcome.failure);
  session.finish();

  const std::vector<evaluate::Output>& outputs = session.model().outputs();
  if (options.json) print_json(outputs_json(outputs, outcome));
  for (std::size_t i = 0; i < outputs.size() && !options.json; ++i)
    print(fmt::format("{} = {}\n", outputs[i].name, text::format_number(outcome.values[i])));
  return Exit::done;
}

Exit eval_points(session::Session& session, const PointsFile& file, const EvalOptions& options) {
  const study::Variables& variables = session.study().variables;
  const std::vector<evaluate::Output>& outputs = session.model().outputs();
  std::vector<std::string> overridden;
  for (const std::string& setting : options.settings)
    overridden.emplace_back(text::split(setting, '=')[0]);
  const evaluate::Batch batch{file.points(variables, outputs, overridden, session.warn())};

  session.start();
  std::vector<evaluate::Outcome> outcomes;
  {
    const StatusLine status(
        session.tally(),
        batch.points.size() * std::max<std::size_t>(1, session.tally().stages.size()));
    outcomes = session.model().run(batch);
  }
  session.finish();

  const evaluate::PointWriter writer = adapters::point_writer(variables, outputs);
  std::string csv = writer.header;
  Json rows = Json::array();
  std::vector<std::size_t> failed;
  for (std::size_t row = 0; row < outcomes.size(); ++row) {
    if (outcomes[row].status == evaluate::Outcome::Status::not_run) continue;
    if (!outcomes[row].ok()) failed.push_back(row);
    if (options.json) rows.push_back(outputs_json(outputs, outcomes[row]));
    if (!options.json) csv += writer.row(batch.points[row], outcomes[row]);
  }
  options.json ? print_json(rows) : print(csv);
  if (!failed.empty()) {
    warn(fmt::format("{} of {} failed. The first: {}", failed.size(),
                     text::count_of(outcomes.size(), "run"),
                     located(file.place(failed[0]), outcomes[failed[0]].failure)));
  }
  if (evaluate::interrupted()) throw evaluate::Stopped(evaluate::Stopped::Reason::interrupted);
  return failed.size() == outcomes.size() ? Exit::model_failed : Exit::done;
}

}  // namespace

Exit eval_command(const EvalOptions& options) {
  const Watchdog watchdog;
  Watchdog::Pause for_simulator;
  study::Study study = session::load_study(options);
  std::optional<PointsFile> file;
  if (!options.points.empty()) file.emplace(options.points, study);
  session::Session session(std::move(study), with_own_program(options), terminal_hooks());
  if (!session.model().is_fast()) for_simulator = Watchdog::pause();
  return file ? eval_points(session, *file, options) : eval_once(session, options);
}

}  // namespace ballast::cli
