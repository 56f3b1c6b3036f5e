#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ballast/study/element.h"
#include "ballast/study/sections/compare_section.h"
#include "ballast/study/sections/optimize_section.h"
#include "ballast/study/sections/uq_section.h"
#include "ballast/study/variables.h"

namespace ballast::study {

struct Study {
  std::filesystem::path file;
  std::string source;  ///< the file's text, as UTF-8
  std::string name;
  std::uint64_t seed = 1;
  /// Each type of model has its own elements, which its adapter reads.
  Element model;
  std::string model_type;
  Variables variables;
  std::optional<UqSection> uq;
  std::optional<OptimizeSection> optimize;
  std::optional<ScreenSection> screen;
  std::optional<SweepSection> sweep;

  /// How to run on a cluster. The command line code reads it.
  std::optional<Element> slurm;
  std::optional<CompareSection> compare;
};

/// Names and values, as --set gives them.
using Settings = std::vector<std::pair<std::string, std::string>>;

/// Reads a study from UTF-8 text. `settings` fix variables before the methods are read; a name
/// that the study does not declare is an error, unless the model is a built-in one, whose adapter
/// then checks it.
Study parse_study(std::string source, const std::filesystem::path& file,
                  const Settings& settings = {});

Study read_study(const std::filesystem::path& file, const Settings& settings = {});

}  // namespace ballast::study
