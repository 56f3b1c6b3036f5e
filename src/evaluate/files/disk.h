#pragma once

#include <filesystem>
#include <string>

namespace ballast::evaluate {

/// Makes a folder and its parents. Throws SystemError.
void make_folder(const std::filesystem::path& folder);

/// The same, but a link to a folder becomes a real folder of links, so that nothing is ever written
/// to, or removed from, the user's own files.
void make_own_folder(const std::filesystem::path& folder);

/// Writes a new file, which can be run if it starts as a script or a program does.
void write_file_or_program(const std::filesystem::path& file, std::string_view bytes);

/// Twelve random hexadecimal digits, for a name that no other process has.
std::string random_name();

/// The bytes in the files under `folder`, links aside.
std::uintmax_t folder_size(const std::filesystem::path& folder);

[[noreturn]] void fail_for_full_disk(const std::filesystem::path& folder);

/// Throws SystemError if the folder's disk is full, since a run's files may then be cut short.
/// `try_writing` also finds a spent quota, at the cost of a small write.
void require_room(const std::filesystem::path& folder, bool try_writing);

}  // namespace ballast::evaluate
