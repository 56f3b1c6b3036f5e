#include "ballast/text/tables/archive.h"

#include <minizip/unzip.h>

#include <algorithm>
#include <array>
#include <memory>

#include "ballast/text/error.h"

namespace ballast::text {
namespace {

constexpr std::size_t kLargestUnpackedBytes = 1'000'000'000;

/// Lets minizip read from memory, so that a cached file reads like a fresh one.
struct MemoryFile {
  std::string_view bytes;
  std::size_t at = 0;

  static MemoryFile& of(void* stream) { return *static_cast<MemoryFile*>(stream); }

  zlib_filefunc64_def functions() {
    zlib_filefunc64_def calls{};
    calls.opaque = this;
    calls.zopen64_file = [](void* self, const void* /*name*/, int /*mode*/) { return self; };
    calls.zread_file = [](void* /*self*/, void* stream, void* into, uLong most) -> uLong {
      MemoryFile& file = of(stream);
      const std::size_t count = file.bytes.copy(static_cast<char*>(into), most, file.at);
      file.at += count;
      return count;
    };
    calls.ztell64_file = [](void* /*self*/, void* stream) -> ZPOS64_T { return of(stream).at; };
    calls.zseek64_file = [](void* /*self*/, void* stream, ZPOS64_T offset, int origin) -> long {
      MemoryFile& file = of(stream);
      offset += origin == ZLIB_FILEFUNC_SEEK_CUR   ? file.at
                : origin == ZLIB_FILEFUNC_SEEK_END ? file.bytes.size()
                                                   : 0;
      if (offset > file.bytes.size()) return -1;
      file.at = offset;
      return 0;
    };
    calls.zclose_file = [](void* /*self*/, void* /*stream*/) { return 0; };
    calls.zerror_file = calls.zclose_file;
    return calls;
  }
};

}  // namespace

std::optional<std::string> unzip(std::string_view bytes, const std::string& name,
                                 const std::string& file) {
  constexpr int kInAnyCase = 2;
  const InputError damaged({file}, "the file is truncated or damaged; save or download it again");
  MemoryFile memory{bytes};
  zlib_filefunc64_def functions = memory.functions();
  const std::unique_ptr<void, decltype(&unzClose)> archive(unzOpen2_64("", &functions), unzClose);
  if (!archive) throw InputError(damaged);
  if (unzLocateFile(archive.get(), name.c_str(), kInAnyCase) != UNZ_OK) return std::nullopt;
  if (unzOpenCurrentFile(archive.get()) != UNZ_OK) throw InputError(damaged);
  std::string content;
  std::array<char, 1 << 14> piece{};
  int count = 0;
  while ((count = unzReadCurrentFile(archive.get(), piece.data(), piece.size())) > 0) {
    content.append(piece.data(), static_cast<std::size_t>(count));
    if (content.size() > kLargestUnpackedBytes)
      throw InputError({file}, "it unpacks to over 1 GB; keep only the data that is needed");
  }
  if (count < 0 || unzCloseCurrentFile(archive.get()) != UNZ_OK) throw InputError(damaged);
  return content;
}

}  // namespace ballast::text
