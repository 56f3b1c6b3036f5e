#include "ballast/evaluate/manifest/manifest_store.h"

#include "ballast/platform/paths.h"

namespace ballast::evaluate {

std::vector<Digest> ManifestStore::add(const std::vector<Manifest>& manifests) {
  std::vector<Digest> keys;
  std::map<Digest, Manifest> added;
  for (const Manifest& manifest : manifests) {
    const Digest key = keys.emplace_back(manifest_key(manifest));
    if (!latest_.contains(key)) {
      cache_.store(
          {.key = key, .kind = CacheEntry::Kind::manifest, .runs = 0, .payload = pack(manifest)});
    }
    changes_[key].clear();
    added[key] = manifest;
  }
  latest_ = std::move(added);
  return keys;
}

std::optional<Manifest> ManifestStore::find(const Digest& key) try {
  if (const auto known = latest_.find(key); known != latest_.end()) return known->second;
  const std::optional<CacheEntry> entry = cache_.find(key);
  return entry ? std::optional(unpack_manifest(entry->payload)) : std::nullopt;
} catch (const std::out_of_range&) {
  return std::nullopt;
}

std::vector<Dependency> ManifestStore::dependencies(const std::vector<Digest>& keys) {
  std::vector<Dependency> all;
  for (const Digest& key : keys) {
    if (const std::optional<Manifest> manifest = find(key))
      all.insert(all.end(), manifest->dependencies.begin(), manifest->dependencies.end());
  }
  return all;
}

std::optional<Change> ManifestStore::moved_program(const std::vector<Digest>& keys) {
  ProgramPlaces all;
  for (const Digest& key : keys) {
    const auto [known, is_new] = places_.try_emplace({key, files_.programs().size()});
    if (const auto manifest = is_new ? find(key) : std::nullopt)
      known->second = places_of_programs(*manifest, files_, present_);
    all.same.insert(known->second.same.begin(), known->second.same.end());
    all.elsewhere.insert(known->second.elsewhere.begin(), known->second.elsewhere.end());
  }
  for (const std::string& program : all.elsewhere) {
    if (all.same.contains(program)) continue;
    return Change{Change::Weight::doubtful,
                  platform::name_of(program) + " is now " + files_.scope().shown(program),
                  keys.back().hex()};
  }
  return std::nullopt;
}

const std::vector<Change>& ManifestStore::changes(const Digest& key) {
  if (const auto known = changes_.find(key); known != changes_.end()) return known->second;
  const std::optional<Manifest> manifest = find(key);
  if (manifest) return changes_[key] = changes_since(*manifest, files_, present_);
  return changes_[key] = {{Change::Weight::doubtful,
                           "the cache has lost its list of the model's files", key.hex()}};
}

}  // namespace ballast::evaluate
