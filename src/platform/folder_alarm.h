#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

namespace ballast::platform {

/// Reports which files in some folders are read or written. It costs almost nothing, so it suits
/// runs that are too short to be watched. It cannot tell which process used a file.
class FolderAlarm {
 public:
  FolderAlarm();
  FolderAlarm(const FolderAlarm&) = delete;
  FolderAlarm& operator=(const FolderAlarm&) = delete;
  ~FolderAlarm();

  /// The folders inside it are not included.
  void listen_to(const std::string& folder);
  bool listens_to(const std::string& folder) const { return folders_.contains(folder); }

  struct Use {
    std::string file;
    bool written = false;
  };
  /// The files that were closed since the last call.
  std::vector<Use> uses();

  /// False once the system has refused a folder or dropped an event.
  bool hears_all() const { return hears_all_; }

 private:
  int descriptor_ = -1;
  bool hears_all_ = false;
  std::set<std::string> folders_;
  std::map<int, std::string> by_number_;
};

}  // namespace ballast::platform
