#pragma once

// What std::filesystem and the standard streams lack, or do too slowly. Where a function returns an
// int, it is 0 or the errno.
//
// On Windows they wait a little for a file that another program, such as a virus scanner, has open.

#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>

namespace ballast::platform {

/// Reads all of a file or a pipe into `bytes`.
int read_whole_file(const std::filesystem::path& file, std::string& bytes);
/// Makes the file, or empties it first.
int write_whole_file(const std::filesystem::path& file, std::string_view bytes);

enum class Access { read, write, execute };
/// Tests whether this user may do that with the file or folder.
int check_access(const std::filesystem::path& path, Access access);
inline bool may(Access access, const std::filesystem::path& path) {
  return check_access(path, access) == 0;
}

/// Puts a file or folder in place of `to`, at once.
int move_file(const std::filesystem::path& from, const std::filesystem::path& to);
/// Copies a file, in place of any that is there. The user can write to the copy.
int copy_to_writable(const std::filesystem::path& from, const std::filesystem::path& to);
/// Copies as much of a folder as it can, and follows no link.
void copy_folder(const std::filesystem::path& from, const std::filesystem::path& to);
/// Removes a file or a link. It is no error if there is none.
int remove_file(const std::filesystem::path& file);

/// Makes `link` stand for `target`, which is absolute. Where no link can be made, it is a copy.
int make_link(const std::filesystem::path& target, const std::filesystem::path& link);
bool is_link(const std::filesystem::path& path);

/// Opens a file to write anew, with a buffer. Null, with errno set, if that fails.
std::FILE* open_to_write(const std::filesystem::path& file);

/// Whether the program would run with more rights than this user has, as a setuid one does.
bool gains_privileges(const std::string& program);

/// Waits until the file's contents are on the disk.
void flush_to_disk(const std::filesystem::path& file);

/// Makes a new folder that only this user can enter.
int make_private_folder(const std::filesystem::path& folder);
/// Removes a folder if it is empty, and never a file.
void remove_empty_folder(const std::filesystem::path& folder) noexcept;
/// Removes a folder with all in it, read-only parts too. It follows no link and never throws.
void remove_folder(const std::filesystem::path& folder) noexcept;

/// Whether the folder is on NFS, Lustre, GPFS, SMB or a similar file system.
bool is_on_network(const std::filesystem::path& folder);

/// Whether a file's name fits a shell's pattern with *, ? and [a-z]. With `skips_hidden`, a
/// wildcard does not match the point that starts a name.
bool name_matches(const std::string& pattern, const std::string& name, bool skips_hidden = false);

/// A file to add to, with no buffer: another process can read each part as soon as it is added.
class AppendFile {
 public:
  /// Makes the file if it is not there.
  explicit AppendFile(const std::filesystem::path& file);
  AppendFile(const AppendFile&) = delete;
  AppendFile& operator=(const AppendFile&) = delete;
  ~AppendFile();

  bool is_open() const { return descriptor_ >= 0; }
  /// False unless all of it was written.
  bool append(std::string_view bytes) const;
  /// Sends what was added to the file server, if there is one, for other machines to see.
  void publish() const;

 private:
  int descriptor_;
};

}  // namespace ballast::platform
