#include "ballast/text/file.h"

#include <fmt/format.h>

#include <cerrno>
#include <cstring>
#include <fstream>

#include "ballast/platform/files.h"
#include "ballast/text/encoding.h"
#include "ballast/text/spelling.h"
#include "ballast/text/tables/workbook.h"

namespace ballast::text {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_to_read(const fs::path& path, int error, const Place& named_at) {
  std::string hint;
  if (error == ENOENT) {
    std::vector<std::string> neighbours;
    std::error_code ignored;
    for (const auto& entry :
         fs::directory_iterator(path.has_parent_path() ? path.parent_path() : ".", ignored)) {
      neighbours.push_back(entry.path().filename().string());
    }
    if (const auto near = nearest(path.filename().string(), neighbours)) {
      hint = fmt::format("; did you mean \"{}\"?", *near);
    }
  }
  throw InputError(named_at, fmt::format("cannot read {}: {}{}", path.generic_string(),
                                         platform::error_text(error), hint));
}

[[noreturn]] void fail_to_write(const fs::path& path, int error) {
  throw SystemError(
      fmt::format("cannot write {}: {}", path.generic_string(), platform::error_text(error)));
}

}  // namespace

std::string read_bytes(const fs::path& path, const Place& named_at) {
  std::string bytes;
  if (const int error = platform::read_whole_file(path, bytes)) fail_to_read(path, error, named_at);
  return bytes;
}

std::string read_start(const fs::path& path, std::size_t most) {
  std::string start(most, '\0');
  std::ifstream stream(path, std::ios::binary);
  stream.read(start.data(), static_cast<std::streamsize>(most));
  start.resize(static_cast<std::size_t>(stream.gcount()));
  return start;
}

std::string read_text(const fs::path& path, const Place& named_at) {
  return text_of_file(read_bytes(path, named_at), path.generic_string());
}

std::string text_of_file(std::string bytes, const std::string& file) {
  if (is_workbook(bytes) || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError({file}, "this is a workbook or an archive; save it as CSV or text");
  }
  if (bytes.starts_with("\x1F\x8B")) {
    throw InputError({file}, "this file is compressed; unpack it with gunzip");
  }
  const Encoding encoding = detect_encoding(bytes);
  if (encoding.charset == Charset::utf8 && !encoding.byte_order_mark) return bytes;
  return decode(bytes, encoding);
}

void require_path(const fs::path& path, const Place& named_at) {
  if (const int error = platform::check_access(path, platform::Access::read))
    fail_to_read(path, error, named_at);
}

void write_bytes(const fs::path& path, std::string_view bytes) {
  if (const int error = platform::write_whole_file(path, bytes)) fail_to_write(path, error);
}

void move_file(const fs::path& from, const fs::path& to) {
  if (const int error = platform::move_file(from, to)) {
    throw SystemError(fmt::format("cannot move {} to {}: {}", from.generic_string(),
                                  to.generic_string(), platform::error_text(error)));
  }
}

void write_file(const fs::path& path, std::string_view bytes) {
  std::error_code ignored;
  if (fs::is_other(fs::status(path, ignored))) return write_bytes(path, bytes);  // /dev/stdout
  const fs::path partial = fs::path(path) += ".partial";
  try {
    write_bytes(partial, bytes);
  } catch (const SystemError&) {
    fs::remove(partial, ignored);
    throw;
  }
  if (const int error = platform::move_file(partial, path)) {
    fs::remove(partial, ignored);
    fail_to_write(path, error);
  }
}

}  // namespace ballast::text
