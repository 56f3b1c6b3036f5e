#pragma once

#include <optional>

#include "ballast/analysis/context.h"
#include "ballast/evaluate/stop.h"
#include "ballast/evaluate/stopwatch.h"
#include "ballast/study/sections/optimize_section.h"

namespace ballast::analysis {

/// A context's model under the limits of an <optimize>. It counts every point, cached or not.
/// --max-runs, where it is given, takes the place of the study's max-runs.
class Budget final : public evaluate::Model {
 public:
  Budget(const study::OptimizeSection& section, Context& outer);
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;

  const std::vector<evaluate::Output>& outputs() const override { return outer_.model.outputs(); }
  /// Throws evaluate::Stopped, before any run, for more points than `runs_left()`.
  std::vector<evaluate::Outcome> run(const evaluate::Batch& batch) override;
  /// The feed must keep within `runs_left()`.
  void stream(const evaluate::Feed& feed) override;
  evaluate::Structure structure() const override { return outer_.model.structure(); }

  /// The outer context with this in place of its model.
  Context& context() { return context_; }
  std::size_t runs_used() const { return used_; }
  std::size_t runs_left() const;
  /// Whether the study or the command line limits the runs.
  bool limited() const;
  bool out_of_time() const;

 private:
  Context& outer_;
  Context context_;
  std::optional<std::size_t> max_runs_;
  std::optional<double> max_seconds_;
  evaluate::Stopwatch clock_;
  std::size_t used_ = 0;
};

/// Replaces the model while a study is planned.
class UnrunModel final : public evaluate::Model {
 public:
  explicit UnrunModel(const std::vector<evaluate::Output>& outputs) : outputs_(outputs) {}
  const std::vector<evaluate::Output>& outputs() const override { return outputs_; }
  std::vector<evaluate::Outcome> run(const evaluate::Batch& /*batch*/) override {
    throw evaluate::Stopped(evaluate::Stopped::Reason::budget);
  }

 private:
  const std::vector<evaluate::Output>& outputs_;
};

}  // namespace ballast::analysis
