#include "ballast/platform/folder_alarm.h"

namespace ballast::platform {

// Windows reports changes to files but not reads, so the alarm says from the start that it cannot
// hear everything.
FolderAlarm::FolderAlarm() = default;
FolderAlarm::~FolderAlarm() = default;

void FolderAlarm::listen_to(const std::string& folder) { folders_.insert(folder); }

std::vector<FolderAlarm::Use> FolderAlarm::uses() { return {}; }

}  // namespace ballast::platform
