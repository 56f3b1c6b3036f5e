#pragma once

#include <cstdint>
#include <functional>

#include "ballast/evaluate/model.h"

namespace ballast::evaluate {

/// The model that an analysis sees. It keeps the budget, shows each finished run to a listener in
/// the order asked for, and turns an interruption into Stopped.
class Ledger : public Model {
 public:
  using Listener = std::function<void(const Point&, const Outcome&)>;

  /// Every point counts against `budget`, cached or not, so that results do not depend on the
  /// cache.
  Ledger(Model& model, std::size_t budget, Listener listener)
      : model_(model), runs_left_(budget), listener_(std::move(listener)) {}

  const std::vector<Output>& outputs() const override { return model_.outputs(); }
  std::vector<Outcome> run(const Batch& batch) override;
  void stream(const Feed& feed) override;
  Structure structure() const override { return model_.structure(); }
  std::size_t runs_left() const { return runs_left_; }

 private:
  Model& model_;
  std::size_t runs_left_;
  Listener listener_;
};

}  // namespace ballast::evaluate
