#pragma once

// The zip archive of an FMU: FMI 2.0, section 2.3, and FMI 3.0, section 2.5.

#include <filesystem>
#include <string>
#include <string_view>

#include "ballast/adapters/fmu/description.h"

namespace ballast::adapters {

constexpr const char* kFmuDescriptionFile = "modelDescription.xml";
constexpr std::uint64_t kLargestUnpackedFmuBytes = 1'000'000'000;
constexpr std::size_t kMostFmuEntries = 50'000;

/// Throws InputError, naming `file`, unless `bytes` are an FMU that can be unpacked and simulated
/// on this system.
FmuDescription examine_fmu(std::string_view bytes, const std::string& file);

/// The path of its library for this system, inside the archive.
std::string library_in_fmu(const FmuDescription& fmu);

/// Makes `folder` in one step, so that it is whole if it is there.
void unpack_fmu(const std::filesystem::path& file, const std::filesystem::path& folder);

}  // namespace ballast::adapters
