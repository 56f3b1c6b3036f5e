#include "ballast/evaluate/manifest/manifest_store.h"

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

const std::vector<Change>& ManifestStore::changes(const Digest& key) {
  if (const auto known = changes_.find(key); known != changes_.end()) return known->second;
  const std::optional<Manifest> manifest = find(key);
  return changes_[key] = manifest
                             ? changes_since(*manifest, files_, present_)
                             : std::vector<Change>{
                                   {Change::Weight::doubtful,
                                    "the cache has lost its list of the model's files", key.hex()}};
}

}  // namespace ballast::evaluate
