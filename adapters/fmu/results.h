#pragma once

#include <nlohmann/json.hpp>
#include <set>
#include <string>

#include "ballast/adapters/fmu/description.h"
#include "ballast/evaluate/model.h"
#include "ballast/evaluate/simulator/reader.h"
#include "ballast/study/element.h"

namespace ballast::adapters {

/// The variables that a study reads from each simulation of an FMU.
class FmuResults {
 public:
  /// `fmu` must outlive it.
  explicit FmuResults(const FmuDescription& fmu) : fmu_(fmu) {}

  struct Read {
    evaluate::Reader reader;
    std::string unit;  ///< the element's, or else the FMU's
  };
  /// These throw InputError for a name or a unit that the FMU does not have.
  Read output(const study::Element& element);
  Read series(const study::Element& element);

  /// For FmuRun::wanted.
  nlohmann::json wanted() const { return {{"summaries", summaries_}, {"series", series_}}; }

 private:
  const FmuDescription& fmu_;
  std::set<std::string> summaries_;
  std::set<std::string> series_;
};

}  // namespace ballast::adapters
