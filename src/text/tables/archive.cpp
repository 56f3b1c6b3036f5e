#include "ballast/text/tables/archive.h"

#include <minizip/unzip.h>
#include <minizip/zip.h>

#include <algorithm>
#include <array>
#include <memory>
#include <new>

#include "ballast/text/error.h"
#include "ballast/text/strings.h"

namespace ballast::text {
namespace {

constexpr std::size_t kLargestUnpackedBytes = 1'000'000'000;

/// Lets minizip work in memory, so that a cached file reads like a fresh one.
struct MemoryFile {
  std::string_view bytes;
  std::size_t at = 0;
  std::string written;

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
    calls.zwrite_file = [](void* /*self*/, void* stream, const void* from, uLong count) -> uLong {
      MemoryFile& file = of(stream);
      file.bytes = file.written.replace(file.at, count, static_cast<const char*>(from), count);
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

class ArchiveReader {
 public:
  ArchiveReader(std::string_view bytes, const std::string& file) : file_(file), memory_{bytes} {
    // Without the record that ends an archive, minizip-ng would read what it can.
    constexpr std::size_t kLongestEnd = 22 + 0xFFFF;
    require(bytes.find("PK\5\6", bytes.size() - std::min(bytes.size(), kLongestEnd)) !=
            std::string_view::npos);
    zlib_filefunc64_def functions = memory_.functions();
    archive_.reset(unzOpen2_64("", &functions));
    require(archive_ != nullptr);
  }

  unzFile get() const { return archive_.get(); }

  void require(bool holds) const {
    if (!holds)
      throw InputError({file_}, "the file is truncated or damaged; save or download it again");
  }

  /// Makes each file the current one in turn.
  void for_each(
      const std::function<void(const std::string&, const unz_file_info64&)>& visit) const {
    int status = unzGoToFirstFile(get());
    for (; status == UNZ_OK; status = unzGoToNextFile(get())) {
      unz_file_info64 info{};
      std::array<char, 1024> name{};
      require(unzGetCurrentFileInfo64(get(), &info, name.data(), name.size() - 1, nullptr, 0,
                                      nullptr, 0) == UNZ_OK);
      visit(name.data(), info);
    }
    require(status == UNZ_END_OF_LIST_OF_FILE);
  }

  /// The current file; still packed if `raw`.
  std::string read(bool raw) const {
    int method = 0;
    require(unzOpenCurrentFile2(get(), &method, nullptr, raw ? 1 : 0) == UNZ_OK);
    std::string content;
    std::array<char, 1 << 14> piece{};
    int count = 0;
    while ((count = unzReadCurrentFile(get(), piece.data(), piece.size())) > 0) {
      content.append(piece.data(), static_cast<std::size_t>(count));
      if (content.size() > kLargestUnpackedBytes)
        throw InputError({file_}, "it unpacks to over 1 GB; keep only the data that is needed");
    }
    require(count == 0 && unzCloseCurrentFile(get()) == UNZ_OK);
    return content;
  }

 private:
  const std::string& file_;
  MemoryFile memory_;
  std::unique_ptr<void, decltype(&unzClose)> archive_{nullptr, unzClose};
};

}  // namespace

std::optional<std::string> unzip(std::string_view bytes, const std::string& name,
                                 const std::string& file) {
  constexpr int kInAnyCase = 2;
  const ArchiveReader archive(bytes, file);
  if (unzLocateFile(archive.get(), name.c_str(), kInAnyCase) != UNZ_OK) return std::nullopt;
  return archive.read(false);
}

std::vector<ArchiveEntry> list_archive(std::string_view bytes, const std::string& file) {
  std::vector<ArchiveEntry> entries;
  ArchiveReader(bytes, file).for_each([&](const std::string& name, const unz_file_info64& info) {
    entries.push_back({name, info.uncompressed_size});
  });
  return entries;
}

void unzip_each(std::string_view bytes, const std::string& file,
                const std::function<void(const std::string&, const std::string&)>& take) {
  const ArchiveReader archive(bytes, file);
  archive.for_each([&](const std::string& name, const unz_file_info64& /*info*/) {
    take(name, archive.read(false));
  });
}

Archive::Archive(std::string_view bytes, const std::string& file) {
  const ArchiveReader archive(bytes, file);
  std::size_t total = 0;
  archive.for_each([&](const std::string& name, const unz_file_info64& info) {
    archive.require(info.compressed_size <= bytes.size() &&
                    (total += info.compressed_size) <= bytes.size() &&
                    (info.compression_method == 0 || info.compression_method == Z_DEFLATED));
    entries_.push_back({name, archive.read(true), static_cast<int>(info.compression_method),
                        static_cast<unsigned long>(info.uncompressed_size), info.crc,
                        info.dosDate});
  });
}

std::string Archive::with(const std::map<std::string, std::string>& contents) const {
  MemoryFile memory;
  zlib_filefunc64_def functions = memory.functions();
  zipFile archive = zipOpen2_64("", APPEND_STATUS_CREATE, nullptr, &functions);
  bool is_whole = archive != nullptr;
  for (const Entry& entry : entries_) {
    const auto replaced = contents.find(lower(entry.name));
    const bool is_kept = replaced == contents.end();
    const std::string& bytes = is_kept ? entry.packed : replaced->second;
    const int method = is_kept ? entry.method : 0;
    const zip_fileinfo info{.dosDate = entry.date};
    is_whole =
        is_whole &&
        zipOpenNewFileInZip2(archive, entry.name.c_str(), &info, nullptr, 0, nullptr, 0, nullptr,
                             method, method == 0 ? 0 : Z_DEFAULT_COMPRESSION,
                             is_kept ? 1 : 0) == ZIP_OK &&
        zipWriteInFileInZip(archive, bytes.data(), static_cast<unsigned>(bytes.size())) == ZIP_OK &&
        zipCloseFileInZipRaw(archive, entry.size, entry.checksum) == ZIP_OK;
  }
  if (zipClose(archive, nullptr) != ZIP_OK || !is_whole) throw std::bad_alloc();
  return std::move(memory.written);
}

}  // namespace ballast::text
