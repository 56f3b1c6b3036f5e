#include "ballast/evaluate/model.h"

#include "ballast/evaluate/stop.h"

namespace ballast::evaluate {

void Model::stream(const Feed& feed) {
  while (!interrupted()) {
    const Batch batch{feed.more()};
    if (batch.points.empty()) {
      if (feed.wait()) continue;
      return;
    }
    for (Outcome& outcome : run(batch)) feed.take(std::move(outcome));
  }
}

}  // namespace ballast::evaluate
