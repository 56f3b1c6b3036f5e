#include "ballast/evaluate/manifest/manifest.h"

#include "ballast/evaluate/cache/packing.h"
#include "ballast/evaluate/files/stamp_packing.h"
#include "ballast/platform/file_stamp.h"

namespace ballast::evaluate {
namespace {

std::string pack_manifest(const Manifest& manifest, bool with_stamps) {
  Packer fields;
  fields.text(manifest.study_folder).count(manifest.dependencies.size());
  for (const Dependency& dependency : manifest.dependencies) {
    fields.count(static_cast<std::uint64_t>(dependency.kind)).count(dependency.is_strict ? 1 : 0);
    fields.text(dependency.name).text(dependency.value);
    pack_stamp(with_stamps ? dependency.stamp : platform::FileStamp{}, fields);
  }
  return fields.bytes();
}

}  // namespace

Digest manifest_key(const Manifest& manifest) {
  return digest_of("manifest " + pack_manifest(manifest, false));
}

std::string pack(const Manifest& manifest) { return pack_manifest(manifest, true); }

Manifest unpack_manifest(std::string_view payload) {
  Unpacker fields(payload);
  Manifest manifest{std::string(fields.text())};
  for (auto left = fields.count(); left > 0; --left) {
    Dependency& dependency = manifest.dependencies.emplace_back();
    dependency.kind = static_cast<Dependency::Kind>(fields.count() & 7);
    dependency.is_strict = fields.count() != 0;
    dependency.name = fields.text();
    dependency.value = fields.text();
    dependency.stamp = unpack_stamp(fields);
  }
  return manifest;
}

}  // namespace ballast::evaluate
