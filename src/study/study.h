#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "ballast/study/element.h"
#include "ballast/study/sections/compare_section.h"
#include "ballast/study/sections/optimize_section.h"
#include "ballast/study/sections/uq_section.h"
#include "ballast/study/variables.h"

namespace ballast::study {

/// How a stage of a chain is joined to the others.
struct StageLinks {
  struct File {
    std::string stage;
    std::string name;  ///< in that stage's folder
    bool operator==(const File&) const = default;
  };

  std::string name;
  /// What it takes from earlier stages. Their digests follow the variables in its points.
  std::vector<File> received;
  std::vector<std::string> passed_on;  ///< what later stages take from it
  /// The bytes of a received file, from that part of a point; nothing for a folder.
  std::function<std::optional<std::string>(std::span<const double>)> bytes_of;
};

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
  /// Set in the study that a chain makes for each of its stages, whose `model` is the <stage>.
  std::optional<StageLinks> stage;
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
