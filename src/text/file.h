#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "ballast/text/error.h"

namespace ballast::text {

/// A file's bytes. If it cannot be read, throws InputError at `named_at`, the place that asked for
/// it, with the nearest name in its folder.
std::string read_bytes(const std::filesystem::path& path, const Place& named_at = {});

/// Its first `most` bytes, to tell what kind of file it is. Empty if it cannot be read.
std::string read_start(const std::filesystem::path& path, std::size_t most = 512);

/// A text file as UTF-8, whatever it was saved as. Refuses workbooks and archives by name.
std::string read_text(const std::filesystem::path& path, const Place& named_at = {});
/// The same, from the bytes of `file`.
std::string text_of_file(std::string bytes, const std::string& file);

/// Throws as `read_bytes` does unless a file or folder is at `path`.
void require_path(const std::filesystem::path& path, const Place& named_at);

/// Writes a file in place. Throws SystemError.
void write_bytes(const std::filesystem::path& path, std::string_view bytes);

/// Replaces a file in one step, so that a kill leaves the old one or the new. Throws SystemError.
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// Puts a file or folder in place of `to`. Throws SystemError.
void move_file(const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace ballast::text
