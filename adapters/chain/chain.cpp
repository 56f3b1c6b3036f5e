#include "ballast/adapters/chain/chain.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/adapters/chain/stage_studies.h"
#include "ballast/adapters/points.h"
#include "ballast/evaluate/cache/packing.h"
#include "ballast/evaluate/chain/passed_files.h"
#include "ballast/text/spelling.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

std::string of_stage(const std::string& name, const std::string& message) {
  return fmt::format("stage \"{}\": {}", name, message);
}

/// Keeps `total` the sum of its stages' tallies.
std::function<void()> adder(const std::deque<Chain::Stage>& stages, evaluate::Tally& total) {
  return [&stages, &total] {
    total.executed = total.cached = total.failed = total.cached_failures = 0;
    total.stages.resize(stages.size());
    for (std::size_t i = 0; const Chain::Stage& stage : stages) {
      const evaluate::Tally& own = stage.tally;
      total.executed += own.executed;
      total.cached += own.cached;
      total.failed += own.failed;
      total.cached_failures += own.cached_failures;
      total.stages[i++] = {stage.name(), own.executed, own.cached, own.failed};
    }
    total.changed();
  };
}

}  // namespace

Chain::Chain(const Setup& setup)
    : study_(setup.study), executor_(setup.facilities.executor), outputs_(study_.variables) {
  for (study::Study& stage : stage_studies(study_)) add_stage(std::move(stage), setup);
  stages_.back().tally.changed();
  read_outputs();
  std::vector<ChainStructure::Stage> parts;
  for (const Stage& stage : stages_) parts.push_back({&stage.study, stage.model.get()});
  structure_ = {study_.variables.all.size(), parts, outputs_};
  warn_of_unused_variables(setup.facilities.warn);
}

void Chain::add_stage(study::Study study, const Setup& setup) {
  std::vector<std::string> series_names = text::names_of(series());
  for (const Stage& earlier : stages_) {
    for (const evaluate::Output& output : earlier.model->outputs()) {
      study.variables.all.push_back({.name = output.name,
                                     .role = study::Variable::Role::earlier_output,
                                     .unit = output.unit,
                                     .place = earlier.study.model.place,
                                     .value = 1});
    }
  }
  evaluate::Facilities shared = setup.facilities;
  study.stage->bytes_of = [shared](std::span<const double> digest) {
    return evaluate::PassedFiles(shared.cache, shared.folders.own())
        .bytes_of(evaluate::digest_in({digest.begin(), digest.end()}, 0));
  };
  Stage& stage = stages_.emplace_back(Stage{std::move(study)});
  stage.tally.changed = adder(stages_, shared.tally);
  const auto named = [name = stage.name()](const Warn& say) -> Warn {
    if (!say) return {};
    return [name, say](const std::string& message) { say(of_stage(name, message)); };
  };
  stage.model =
      make_adapter({stage.study,
                    {shared.cache, shared.executor, shared.folders, stage.tally, named(shared.warn),
                     shared.retry_failed, shared.trust_cache, named(shared.tell), shared.cache_file,
                     shared.results_folder, shared.remote_setup},
                    setup.own_program});

  for (const evaluate::SeriesOutput& own : stage.model->series()) {
    if (text::position_of(series_names, own.name))
      stage.study.model.fail(
          fmt::format("an earlier stage has a series \"{}\" too; rename one", own.name));
  }
  evaluate::SimulatorModel* simulator = stage.model->simulator_model();
  for (const evaluate::Stage& other : pipeline_) {
    if (simulator != nullptr && other.simulator != nullptr) simulator->join(*other.simulator);
  }
  pipeline_.push_back({stage.name(), stage.model.get(), simulator,
                       [this](const evaluate::Point& point, auto earlier) {
                         return point_of_next(point, earlier);
                       }});
}

/// An <output> without an expression picks one of the stages'. With none, all of those are shown.
void Chain::read_outputs() {
  std::vector<std::string> names;
  for (const Stage& stage : stages_) {
    for (const evaluate::Output& output : stage.model->outputs()) names.push_back(output.name);
  }
  std::vector<std::string> picked;
  for (const study::Element* output : study_.model.all("output")) {
    if (output->has("expr")) continue;
    output->allow({"name", "expr"});
    const std::string& name = picked.emplace_back(output_of(*output).name);
    if (!text::position_of(names, name))
      output->fail("no stage has this output" + text::did_you_mean(name, names));
  }
  std::size_t source = 0;
  for (const Stage& stage : stages_) {
    for (const evaluate::Output& output : stage.model->outputs()) {
      outputs_.add_source(output, source++, stage.study.model.place,
                          picked.empty() || text::position_of(picked, output.name));
    }
  }
  for (const study::Element* output : study_.model.all("output")) {
    if (output->has("expr")) outputs_.add_expression(*output);
  }
  outputs_.finish();
}

void Chain::warn_of_unused_variables(const Warn& warn) const {
  std::vector<bool> used(stages_.back().study.variables.all.size());
  for (const Stage& stage : stages_) stage.model->mark_used(used);
  used.resize(study_.variables.all.size());
  outputs_.mark_used(used);
  warn_of_unused(study_.variables, used, warn, [](const std::string& /*name*/) {
    return "no stage has an input or a placeholder of that name";
  });
}

evaluate::PassedFile Chain::passed_file(const study::StageLinks::File& file,
                                        std::span<const evaluate::Outcome> earlier) const {
  const auto source = std::ranges::find(stages_, file.stage, &Stage::name);
  return earlier[static_cast<std::size_t>(source - stages_.begin())].passed.at(
      text::position_of(source->study.stage->passed_on, file.name).value());
}

evaluate::Point Chain::point_of_next(const evaluate::Point& point,
                                     std::span<const evaluate::Outcome> earlier) const {
  evaluate::Point own = point;
  for (const evaluate::Outcome& outcome : earlier)
    own.insert(own.end(), outcome.values.begin(), outcome.values.end());
  for (const study::StageLinks::File& file : stages_[earlier.size()].study.stage->received)
    evaluate::append_digest(passed_file(file, earlier).digest, own);
  return own;
}

evaluate::Outcome Chain::outcome_of(const evaluate::Point& point,
                                    std::span<const evaluate::Outcome> stages) const {
  if (!stages.empty() && stages.back().status == evaluate::Outcome::Status::failed) {
    return {.status = evaluate::Outcome::Status::failed,
            .failure = of_stage(stages_[stages.size() - 1].name(), stages.back().failure)};
  }
  if (stages.size() < stages_.size() || !stages.back().ok()) return {};
  std::vector<double> sources;
  for (const evaluate::Outcome& own : stages)
    sources.insert(sources.end(), own.values.begin(), own.values.end());
  evaluate::Outcome outcome = outputs_.outcome(point, sources);
  if (!outcome.ok()) return outcome;
  for (const evaluate::Outcome& own : stages)
    outcome.series.insert(outcome.series.end(), own.series.begin(), own.series.end());
  for (const auto [stage, value] : structure_.further)
    outcome.unshown.push_back(stages[stage].value(value));
  return outcome;
}

void Chain::stream(const evaluate::Feed& feed) {
  evaluate::stream_stages(
      pipeline_, feed,
      [this](const evaluate::Point& point, auto stages) { return outcome_of(point, stages); },
      executor_);
}

std::optional<evaluate::Outcome> Chain::cached(const evaluate::Point& point) {
  std::vector<evaluate::Outcome> outcomes;
  for (const Stage& stage : stages_) {
    std::optional<evaluate::Outcome> own = stage.model->cached(point_of_next(point, outcomes));
    if (!own) return std::nullopt;
    if (!outcomes.emplace_back(std::move(*own)).ok()) break;
  }
  return outcome_of(point, outcomes);
}

std::vector<evaluate::Outcome> Chain::run(const evaluate::Batch& batch) {
  const auto by_stage = evaluate::run_stages(pipeline_, batch, executor_);
  std::vector<evaluate::Outcome> outcomes;
  outcomes.reserve(by_stage.size());
  for (std::size_t i = 0; i < by_stage.size(); ++i)
    outcomes.push_back(outcome_of(batch.points[i], by_stage[i]));
  return outcomes;
}

Inspection Chain::sum_up(const evaluate::Point& point,
                         const std::vector<Inspection>& stages) const {
  Inspection whole;
  std::vector<evaluate::Outcome> outcomes;
  std::vector<Origin> sources;
  for (const Inspection& own : stages) {
    sources.resize(sources.size() + own.outcome.values.size(),
                   {{}, "stage \"" + stages_[outcomes.size()].name() + '"'});
    outcomes.push_back(own.outcome);
    whole.seconds += own.seconds;
    whole.cache_bytes += own.cache_bytes;
    for (const evaluate::PassedFile& file : own.outcome.passed) whole.cache_bytes += file.bytes;
    whole.folder_bytes = std::max(whole.folder_bytes, own.folder_bytes);
  }
  whole.outcome = outcome_of(point, outcomes);
  if (whole.outcome.ok())
    whole.origins = outputs_.origins([&](std::size_t source) { return sources[source]; });
  return whole;
}

Inspection Chain::inspect(const evaluate::Point& point) {
  std::vector<Inspection> stages;
  std::vector<evaluate::Outcome> outcomes;
  for (const Stage& stage : stages_) {
    evaluate::within_stage(stage.name(), [&] {
      stages.push_back(stage.model->inspect(point_of_next(point, outcomes)));
    });
    if (!outcomes.emplace_back(stages.back().outcome).ok()) break;
  }
  return sum_up(point, stages);
}

std::string Chain::digest() {
  evaluate::Packer fields;
  for (const Stage& stage : stages_) fields.text(stage.model->digest());
  return evaluate::digest_of(fields.bytes()).hex();
}

bool Chain::is_fast() const {
  return std::ranges::all_of(stages_, [](const Stage& stage) { return stage.model->is_fast(); });
}

Remarks Chain::remarks() const {
  Remarks all;
  for (const Stage& stage : stages_) {
    for (const auto& [remark, runs] : stage.model->remarks())
      all[of_stage(stage.name(), remark)] = runs;
  }
  return all;
}

std::vector<evaluate::SeriesOutput> Chain::series() const {
  std::vector<evaluate::SeriesOutput> all;
  for (const Stage& stage : stages_)
    std::ranges::move(stage.model->series(), std::back_inserter(all));
  return all;
}

std::unique_ptr<Adapter> make_chain_adapter(const Setup& setup) {
  return std::make_unique<Chain>(setup);
}

}  // namespace ballast::adapters
