#include "ballast/text/file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <fstream>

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
  throw InputError(named_at,
                   fmt::format("cannot read {}: {}{}", path.string(), std::strerror(error), hint));
}

[[noreturn]] void fail_to_write(const fs::path& path, int error) {
  throw SystemError(fmt::format("cannot write {}: {}", path.string(), std::strerror(error)));
}

}  // namespace

std::string read_bytes(const fs::path& path, const Place& named_at) {
  const int file = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) fail_to_read(path, errno, named_at);
  struct stat status {};
  ::fstat(file, &status);
  std::string bytes(static_cast<std::size_t>(status.st_size) + 1, '\0');
  std::size_t size = 0;
  ssize_t count = 0;
  while ((count = ::read(file, &bytes[size], bytes.size() - size)) != 0) {
    if (count < 0 && errno != EINTR) break;
    if (count > 0) size += static_cast<std::size_t>(count);
    if (size == bytes.size()) bytes.resize(2 * size + 4096);  // A pipe does not know its size.
  }
  const int error = errno;
  ::close(file);
  if (count < 0) fail_to_read(path, error, named_at);
  bytes.resize(size);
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
  return text_of_file(read_bytes(path, named_at), path.string());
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
  if (::access(path.c_str(), R_OK) != 0) fail_to_read(path, errno, named_at);
}

void write_bytes(const fs::path& path, std::string_view bytes) {
  const int file = ::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (file < 0) fail_to_write(path, errno);
  int error = 0;
  while (!bytes.empty() && error == 0) {
    const ssize_t count = ::write(file, bytes.data(), bytes.size());
    if (count >= 0) bytes.remove_prefix(static_cast<std::size_t>(count));
    if (count < 0 && errno != EINTR) error = errno;
  }
  if (::close(file) != 0 && error == 0) error = errno;
  if (error != 0) fail_to_write(path, error);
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
  if (::rename(partial.c_str(), path.c_str()) != 0) fail_to_write(path, errno);
}

}  // namespace ballast::text
