#include "ballast/evaluate/manifest/present_state.h"

#include "ballast/evaluate/local/run_environment.h"
#include "ballast/evaluate/local/tools.h"
#include "ballast/evaluate/manifest/script_words.h"
#include "ballast/platform/file_stamp.h"
#include "ballast/platform/paths.h"

namespace ballast::evaluate {
namespace {

std::string digest_if_readable(const std::string& path) try {
  return std::string(digest_of_file(path).view());
} catch (const InputError&) {
  return "";
}

}  // namespace

const PresentState::File& PresentState::file(const std::string& path, const Dependency* known) {
  const platform::FileStamp stamp = platform::stamp_of(path);
  const auto [entry, is_new] = seen_.try_emplace(path);
  File& file = entry->second;
  if (!is_new && file.stamp == stamp) return file;
  std::string digest;
  if (stamp.is_file())
    digest = known != nullptr && known->stamp == stamp ? known->value : digest_if_readable(path);
  file.has_changed = file.has_changed || (!file.digest.empty() && digest != file.digest);
  file.stamp = stamp;
  file.digest = std::move(digest);
  return file;
}

bool PresentState::counts_in_listing(const std::string& path) const {
  const std::string name = platform::name_of(path);
  const bool is_editors = name.starts_with('.') || name.starts_with('#') || name.ends_with('~');
  return !is_editors && !files_.scope().leaves_out(path) && files_.written(path) == nullptr &&
         (path == files_.scope().study_folder() || !is_results_folder(path));
}

std::set<std::string> PresentState::listing(const std::string& folder) const {
  std::set<std::string> names;
  for (const std::string& path : platform::paths_in(folder)) {
    if (counts_in_listing(path)) names.insert(platform::name_of(path));
  }
  return names;
}

const std::string& PresentState::program(const std::string& name) {
  const auto [known, is_new] = programs_.try_emplace(name);
  if (is_new)
    known->second = files_.scope().respelt(find_on_path(name).value_or("").generic_string());
  return known->second;
}

const std::set<std::string>& PresentState::variables_of(const std::string& script) {
  const auto [known, is_new] = variables_.try_emplace(script);
  if (is_new && platform::stamp_of(script).is_file()) known->second = variables_read_in(script);
  return known->second;
}

std::optional<std::string> PresentState::variable(const std::string& name) const {
  const std::optional<std::string> value =
      name == kRemoteSetup ? remote_setup_ : inherited_value(name);
  if (!value) return std::nullopt;
  return value->empty() ? "" : std::string(digest_of(*value).view());
}

}  // namespace ballast::evaluate
