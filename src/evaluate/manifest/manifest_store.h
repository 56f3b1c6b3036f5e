#pragma once

#include <map>
#include <optional>
#include <vector>

#include "ballast/evaluate/cache/cache.h"
#include "ballast/evaluate/manifest/manifest_checker.h"

namespace ballast::evaluate {

/// The manifests in a cache. Each is read and checked once, however many runs share it.
class ManifestStore {
 public:
  /// All must outlive this.
  ManifestStore(Cache& cache, const StudyFiles& files, PresentState& present)
      : cache_(cache), files_(files), present_(present) {}

  /// Stores those that are new, and returns the keys of all.
  std::vector<Digest> add(const std::vector<Manifest>& manifests);
  /// The dependencies of all of them together; none for one that the cache has lost.
  std::vector<Dependency> dependencies(const std::vector<Digest>& keys);
  /// What had changed when this was first asked.
  const std::vector<Change>& changes(const Digest& key);
  /// A change if a run with these manifests started a program from another folder than the study
  /// now does. Two virtual environments have the same Python, and two versions the same launcher.
  std::optional<Change> moved_program(const std::vector<Digest>& keys);

 private:
  std::optional<Manifest> find(const Digest& key);

  Cache& cache_;
  const StudyFiles& files_;
  PresentState& present_;
  std::map<Digest, std::vector<Change>> changes_;
  /// By a manifest's key and the number of programs, which grows as keys are made.
  std::map<std::pair<Digest, std::size_t>, ProgramPlaces> places_;
  std::map<Digest, Manifest> latest_;  ///< the last that were added, for when there is no cache
};

}  // namespace ballast::evaluate
