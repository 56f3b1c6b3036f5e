#include "ballast/adapters/builtin/builtin.h"

#include <fmt/format.h>

#include "ballast/adapters/builtin/binding.h"
#include "ballast/adapters/builtin/builtin_stage.h"
#include "ballast/adapters/builtin/group_cache.h"
#include "ballast/adapters/builtin/physics_digest.h"
#include "ballast/adapters/builtin/system_inputs.h"
#include "ballast/adapters/builtin/through_files.h"
#include "ballast/adapters/outputs/output_set.h"
#include "ballast/adapters/points.h"
#include "ballast/evaluate/cache/packing.h"
#include "ballast/evaluate/stop.h"
#include "ballast/evaluate/stopwatch.h"
#include "ballast/platform/machine.h"
#include "ballast/text/strings.h"

namespace ballast::adapters {
namespace {

/// A batch is run in slices of about this long, between which it is stored and can be interrupted.
constexpr double kSliceSeconds = 0.5;
constexpr std::size_t kMostRemarks = 5;
constexpr std::size_t kLargestGroup = 4096;
constexpr std::size_t kLargestSlice = 1 << 15;

class BuiltinAdapter : public Adapter {
 public:
  /// While the binding lacks files that it is to receive, this can describe the model but not run
  /// it.
  BuiltinAdapter(const Setup& setup, Binding binding)
      : study_(setup.study),
        facilities_(setup.facilities),
        threads_(std::min(facilities_.executor.slots(), platform::available_cores())),
        binding_(std::move(binding)),
        defaults_(default_inputs(binding_.system)),
        outputs_(study_.variables) {
    for (std::size_t i = 0; i < binding_.outputs.size(); ++i) {
      outputs_.add_source(binding_.outputs[i].output, i, study_.model.place,
                          binding_.outputs[i].shown);
    }
    for (const study::Element* output : study_.model.all("output")) {
      if (output->has("expr")) outputs_.add_expression(*output);
    }
    outputs_.finish();
    std::vector<bool> used(study_.variables.all.size());
    outputs_.mark_used(used);
    refuse_strangers(study_, binding_, used);
    if (binding_.received.empty()) system_ = binding_.system.load(binding_.files, facilities_.warn);

    evaluate::Packer model;
    model.text(binding_.system.name);
    for (const auto& [slot, path] : binding_.files)
      model.text(slot).text(evaluate::digest_of_file(path).view());
    const auto identity_under = [&](const char* physics) {
      evaluate::Packer start;
      start.text(physics);
      return evaluate::digest_of(std::string(start.bytes()).append(model.bytes()));
    };
    const evaluate::Digest identity = identity_under(physics_digest());
    digest_ = identity.hex();
    cache_.emplace(
        facilities_.cache, identity, defaults_.size(), binding_.outputs.size(),
        [this](std::span<const double> inputs, std::span<double> results) {
          simulate(inputs, results);
        },
        text::position_of(text::names_of(binding_.system.outputs), kProofOutput));
    if (const auto released = released_width(binding_.system.name); released && !study_.stage) {
      const std::span<const double> later_inputs = std::span(defaults_).subspan(released->inputs);
      cache_->also_accept(identity_under(kReleasedPhysicsDigest),
                          {released->inputs,
                           {later_inputs.begin(), later_inputs.end()},
                           released->outputs,
                           [this](std::span<const double> inputs, std::span<double> results) {
                             system_->amend(inputs, results);
                           }});
    }
  }

  const std::vector<evaluate::Output>& outputs() const override { return outputs_.outputs(); }
  std::string digest() override { return digest_; }
  bool is_fast() const override { return true; }
  Remarks remarks() const override { return remarks_; }
  void mark_used(std::vector<bool>& used) const override {
    outputs_.mark_used(used);
    mark_inputs(used);
  }
  void mark_inputs(std::vector<bool>& used) const override {
    for (const Binding::Link& link : binding_.links) used[link.variable] = true;
  }
  evaluate::Structure structure() const override {
    std::vector<bool> inputs(study_.variables.all.size());
    mark_inputs(inputs);
    return outputs_.structure(inputs);
  }

  std::vector<evaluate::Outcome> run(const evaluate::Batch& batch) override {
    std::vector<evaluate::Outcome> outcomes(batch.points.size());
    for (std::size_t first = 0; first < outcomes.size() && !evaluate::interrupted();)
      first = run_slice(batch, first, outcomes);
    const auto failed = [](const evaluate::Outcome& outcome) {
      return outcome.status == evaluate::Outcome::Status::failed;
    };
    // A stage gets its points a few at a time, so its chain judges that.
    if (!std::exchange(has_run_, true) && !study_.stage && !outcomes.empty() &&
        std::all_of(outcomes.begin(), outcomes.end(), failed)) {
      throw evaluate::ModelError(
          fmt::format("{}: {}\n  at: {}\n",
                      outcomes.size() == 1 ? "the run failed" : "the first runs all failed",
                      outcomes[0].failure, describe_point(study_.variables, batch.points[0])));
    }
    return outcomes;
  }

  Inspection inspect(const evaluate::Point& point) override {
    Inspection inspection{.outcome = run({.points = {point}}).front(),
                          .cache_bytes = 8 * (binding_.outputs.size() + 1)};
    // Runs share vector lanes, so a single run says little about the time that each will take.
    const std::size_t count = slice_size_ > 64 ? 16 : 1;
    std::vector<double> inputs;
    for (std::size_t i = 0; i < count; ++i) append_inputs(point, inputs);
    std::vector<double> results(count * binding_.outputs.size());
    const evaluate::Stopwatch clock;
    system_->run(inputs, results, 1);
    inspection.seconds = clock.seconds() / static_cast<double>(count);
    return inspection;
  }

  models::Trace trace(const evaluate::Point& point) const override {
    std::vector<double> inputs;
    if (const auto fault = append_inputs(point, inputs)) throw InputError(*fault);
    return system_->trace(inputs);
  }

 private:
  /// Appends nothing if a value is out of range, and says which.
  std::optional<std::string> append_inputs(const evaluate::Point& point,
                                           std::vector<double>& inputs) const {
    inputs.insert(inputs.end(), defaults_.begin(), defaults_.end());
    auto fault = binding_.set_inputs(point, std::span(inputs).last(defaults_.size()));
    if (fault) inputs.resize(inputs.size() - defaults_.size());
    return fault;
  }

  void simulate(std::span<const double> inputs, std::span<double> results) {
    const std::size_t count = inputs.size() / defaults_.size();
    const evaluate::Stopwatch clock;
    system_->run(inputs, results, static_cast<int>(threads_));
    const double fitting =
        kSliceSeconds * static_cast<double>(count) / std::max(clock.seconds(), 1e-9);
    slice_size_ =
        std::max(threads_, static_cast<std::size_t>(std::min<double>(fitting, kLargestSlice)));
  }

  evaluate::Outcome conclude(const evaluate::Point& point, std::span<const double> inputs,
                             std::span<const double> results) {
    evaluate::Outcome outcome = outputs_.outcome(point, results);
    std::string remark = system_->remark(inputs, results);
    if (remark.empty()) return outcome;
    if (!outcome.ok()) {
      outcome.failure = std::move(remark);
    } else if (remarks_.size() < kMostRemarks || remarks_.contains(remark)) {
      ++remarks_[remark];
    } else {
      ++remarks_["the model gave other warnings"];
    }
    return outcome;
  }

  /// Runs whole groups from point `first` on, and returns the point after them.
  std::size_t run_slice(const evaluate::Batch& batch, std::size_t first,
                        std::vector<evaluate::Outcome>& outcomes) {
    const std::size_t group = std::max<std::size_t>(1, batch.group);
    std::vector<double> inputs;
    std::vector<std::size_t> points;
    std::vector<std::size_t> group_ends;
    std::size_t next = first;
    while (next < outcomes.size() && next - first < slice_size_) {
      for (const std::size_t end =
               std::min({outcomes.size(), next + kLargestGroup, (next / group + 1) * group});
           next < end; ++next) {
        if (auto fault = append_inputs(batch.points[next], inputs)) {
          outcomes[next] = {.status = evaluate::Outcome::Status::failed,
                            .failure = std::move(*fault)};
          facilities_.tally.count(1, 1, false);
        } else {
          points.push_back(next);
        }
      }
      if (points.size() > (group_ends.empty() ? 0 : group_ends.back()))
        group_ends.push_back(points.size());
    }
    const GroupCache::Rows rows = cache_->evaluate(inputs, group_ends);
    const std::size_t width = binding_.outputs.size();
    std::size_t failures = 0;
    for (std::size_t row = 0; row < points.size(); ++row) {
      outcomes[points[row]] =
          conclude(batch.points[points[row]],
                   std::span(inputs).subspan(row * defaults_.size(), defaults_.size()),
                   std::span(rows.outputs).subspan(row * width, width));
      failures += outcomes[points[row]].ok() ? 0 : 1;
    }
    const auto cached =
        static_cast<std::size_t>(std::count(rows.cached.begin(), rows.cached.end(), true));
    facilities_.tally.cached_in_first_format += rows.from_earlier;
    facilities_.tally.count(cached, 0, true);
    facilities_.tally.count(points.size() - cached, failures, false);
    return next;
  }

  const study::Study& study_;
  evaluate::Facilities facilities_;
  std::size_t threads_;
  Binding binding_;
  std::vector<double> defaults_;
  OutputSet outputs_;
  std::unique_ptr<models::System> system_;
  std::optional<GroupCache> cache_;
  std::string digest_;
  Remarks remarks_;
  std::size_t slice_size_ = 8;
  bool has_run_ = false;
};

}  // namespace

std::unique_ptr<Adapter> make_builtin_adapter(const Setup& setup) {
  if (setup.study.model.flag("process")) return make_builtin_process_adapter(setup);
  std::vector<std::string> attributes{"type", "name", "process", "timeout", "retries"};
  if (setup.study.stage) attributes.emplace_back("model");
  setup.study.model.allow(attributes, {"file", "output"});
  const LoadSystem load = [](const Setup& its_setup, const Binding& binding) {
    return std::make_unique<BuiltinAdapter>(its_setup, binding);
  };
  return setup.study.stage ? make_builtin_stage(setup, load) : load(setup, bind(setup.study));
}

}  // namespace ballast::adapters
