#include "ballast/evaluate/files/stamp_packing.h"

#include "ballast/platform/file_stamp.h"

namespace ballast::evaluate {

void pack_stamp(const platform::FileStamp& stamp, Packer& fields) {
  fields.count(static_cast<std::uint64_t>(stamp.type));
  if (stamp.exists())
    fields.count(stamp.size).count(stamp.modified_ns).count(stamp.changed_ns).count(stamp.inode);
}

platform::FileStamp unpack_stamp(Unpacker& fields) {
  const auto type = static_cast<platform::FileStamp::Type>(fields.count() & 3);
  if (type == platform::FileStamp::Type::absent) return {};
  return {type, fields.count(), fields.count(), fields.count(), fields.count()};
}

}  // namespace ballast::evaluate
