#pragma once

#include "ballast/evaluate/cache/packing.h"
#include "ballast/platform/file_stamp.h"

namespace ballast::evaluate {

void pack_stamp(const platform::FileStamp& stamp, Packer& fields);
platform::FileStamp unpack_stamp(Unpacker& fields);

}  // namespace ballast::evaluate
