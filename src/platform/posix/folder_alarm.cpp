#include "ballast/platform/folder_alarm.h"

#include <sys/inotify.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

namespace ballast::platform {

FolderAlarm::FolderAlarm()
    : descriptor_(::inotify_init1(IN_NONBLOCK | IN_CLOEXEC)), hears_all_(descriptor_ >= 0) {}

FolderAlarm::~FolderAlarm() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

void FolderAlarm::listen_to(const std::string& folder) {
  if (!folders_.insert(folder).second) return;
  const int number = ::inotify_add_watch(descriptor_, folder.c_str(), IN_CLOSE | IN_ONLYDIR);
  if (number >= 0) by_number_.emplace(number, folder);
  if (number < 0 && errno != ENOENT && errno != EACCES) hears_all_ = false;
}

std::vector<FolderAlarm::Use> FolderAlarm::uses() {
  std::vector<Use> found;
  std::array<char, 4096> bytes;
  for (ssize_t size = 0; (size = ::read(descriptor_, bytes.data(), bytes.size())) > 0;) {
    inotify_event event{};
    for (const char* at = bytes.data(); at < bytes.data() + size; at += sizeof event + event.len) {
      std::memcpy(&event, at, sizeof event);
      if ((event.mask & IN_Q_OVERFLOW) != 0) hears_all_ = false;
      if (event.len == 0 || (event.mask & IN_ISDIR) != 0) continue;
      found.push_back(
          {by_number_[event.wd] + "/" + (at + sizeof event), (event.mask & IN_CLOSE_WRITE) != 0});
    }
  }
  return found;
}

}  // namespace ballast::platform
