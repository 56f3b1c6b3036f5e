#pragma once

#include <deque>
#include <span>
#include <string>
#include <vector>

#include "ballast/adapters/adapter.h"
#include "ballast/adapters/chain/chain_structure.h"
#include "ballast/adapters/outputs/output_set.h"
#include "ballast/evaluate/chain/pipeline.h"

namespace ballast::adapters {

/// <model type="chain">. Each stage is a model of its own, whose variables are the study's and the
/// outputs of the stages before it.
class Chain final : public Adapter {
 public:
  explicit Chain(const Setup& setup);

  const std::vector<evaluate::Output>& outputs() const override { return outputs_.outputs(); }
  std::vector<evaluate::Outcome> run(const evaluate::Batch& batch) override;
  void stream(const evaluate::Feed& feed) override;
  evaluate::Structure structure() const override { return structure_.whole; }
  std::optional<evaluate::Outcome> cached(const evaluate::Point& point) override;
  Inspection inspect(const evaluate::Point& point) override;
  std::string digest() override;
  bool is_fast() const override;
  Remarks remarks() const override;
  std::vector<evaluate::SeriesOutput> series() const override;

  struct Stage {
    study::Study study;
    evaluate::Tally tally;
    std::unique_ptr<Adapter> model;

    const std::string& name() const { return study.stage->name; }
  };
  const std::deque<Stage>& stages() const { return stages_; }

  /// The point of the stage that follows those with these outcomes.
  evaluate::Point point_of_next(const evaluate::Point& point,
                                std::span<const evaluate::Outcome> earlier) const;
  /// A file that a stage receives, from the outcomes of those before it.
  evaluate::PassedFile passed_file(const study::StageLinks::File& file,
                                   std::span<const evaluate::Outcome> earlier) const;
  /// The chain's outcome, from those of its stages up to the first that did not succeed.
  evaluate::Outcome outcome_of(const evaluate::Point& point,
                               std::span<const evaluate::Outcome> stages) const;
  /// The same for `ballast check`, from what each stage's own `inspect` gave.
  Inspection sum_up(const evaluate::Point& point, const std::vector<Inspection>& stages) const;

 private:
  void add_stage(study::Study study, const Setup& setup);
  void read_outputs();
  void warn_of_unused_variables(const Warn& warn) const;

  const study::Study& study_;
  evaluate::Executor& executor_;
  std::deque<Stage> stages_;
  std::vector<evaluate::Stage> pipeline_;
  OutputSet outputs_;
  ChainStructure structure_;
};

std::unique_ptr<Adapter> make_chain_adapter(const Setup& setup);

}  // namespace ballast::adapters
