#include "ballast/evaluate/simulator/failures/shared_files.h"

#include <fmt/format.h>

#include <algorithm>

#include "ballast/platform/file_stamp.h"
#include "ballast/platform/paths.h"

namespace ballast::evaluate {
namespace {

/// The clocks of a file server and of this machine may differ by this much.
constexpr std::uint64_t kClockSlackNanoseconds = 60'000'000'000;
/// A simulator that leaves a new file from each run must not fill the study's memory.
constexpr std::size_t kMaxWrittenFiles = 1000;
constexpr std::size_t kMaxAuthors = 8;
constexpr std::size_t kFewestWritersKept = 8;

std::uint64_t end_of(const WatchLog& log) {
  return !log.empty() && log.back().kind == WatchEvent::Kind::ended ? log.back().time_ns
                                                                    : platform::wall_clock_ns();
}

}  // namespace

bool is_answered(std::string_view remark, const FileScope& scope) {
  constexpr std::string_view kAdvice = "<ignore path=\"";
  const std::size_t start = remark.find(kAdvice);
  if (start == std::string_view::npos) return false;
  remark.remove_prefix(start + kAdvice.size());
  return scope.is_ignored(
      (std::filesystem::path(scope.study_folder()) / remark.substr(0, remark.rfind("\"/>")))
          .generic_string());
}

void SharedFiles::started(const std::string& folder, bool is_watched) {
  flights_[folder] = {platform::wall_clock_ns(), is_watched};
}

void SharedFiles::ended(const std::string& folder) {
  const auto flight = flights_.extract(folder);
  if (flight && !flight.mapped().is_watched) last_unwatched_end_ns_ = platform::wall_clock_ns();
  std::uint64_t earliest = UINT64_MAX;
  for (const auto& [other, its] : flights_) earliest = std::min(earliest, its.started_ns);
  while (reviewed_.size() > kFewestWritersKept && reviewed_.front().reviewed_ns < earliest)
    reviewed_.pop_front();
}

SharedFiles::Writer SharedFiles::writer_of(const WatchLog& log, const FileUses& uses) {
  Writer writer{.end_ns = end_of(log)};
  for (const auto& entry : uses) {
    if (entry.second.writes) writer.uses.insert(entry);
  }
  return writer;
}

std::vector<SharedFiles::Writer> SharedFiles::writers_in_flight(const std::string& except) const {
  std::vector<Writer> writers;
  for (const auto& [folder, flight] : flights_) {
    if (folder == except || !flight.is_watched) continue;
    const WatchLog log = read_watch_log(folder);
    if (std::any_of(log.begin(), log.end(), [](const WatchEvent& one) { return one.may_write(); }))
      writers.push_back(writer_of(log, file_uses(log, files_.scope())));
  }
  return writers;
}

void SharedFiles::fail(const std::string& file, std::string_view what) const {
  throw InputError(
      {files_.scope().shown(file)},
      fmt::format("the simulator writes this file outside its run's folder, and {}. No such number "
                  "was stored. Have it write in the folder where it is started, or <copy> the "
                  "simulator and its folders there in place of a <link>. If the file cannot change "
                  "a result, add <ignore path=\"{}\"/> to <model>",
                  what, files_.scope().shown(file)));
}

void SharedFiles::require_no_runs_own(const Run& run, const std::string& file) const {
  if (!files_.scope().is_among_runs(file)) return;
  for (const auto& [folder, flight] : flights_) {
    if (folder != run.folder && platform::is_within(file, folder))
      fail(*run.uses.at(file).names.begin(), "it led one run into another's folder");
  }
}

std::string SharedFiles::find_clash(const Run& run, const std::string& file,
                                    const std::vector<Writer>& flying) {
  const FileUse& use = run.uses.at(file);
  const platform::FileStamp now = platform::stamp_of(file);
  const bool was_settled = !use.writes && use.before.looks_like(now);
  std::string doubt;
  const auto compare = [&](const Writer& other) {
    const auto theirs = other.uses.find(file);
    if (theirs == other.uses.end()) return;
    needs_watching_ = true;
    if (theirs->second.first_write_ns > end_of(run.log)) return;
    const bool overlaps = other.end_ns > use.first_ns && !was_settled;
    if (overlaps &&
        !(run.may_be_repeated && now.exists() && (use.missed || theirs->second.missed))) {
      fail(file,
           "reads it while another run writes it, so runs can get each other's numbers; --jobs 1 "
           "avoids that");
    }
    // What a run in flight has left here can be judged only once that run's numbers are known.
    if (overlaps || (other.reviewed_ns == 0 && use.inherits && run.may_be_repeated))
      doubt = fmt::format("another run wrote {}", files_.scope().shown(file));
  };
  std::for_each(reviewed_.begin(), reviewed_.end(), compare);
  std::for_each(flying.begin(), flying.end(), compare);

  const bool met_unwatched = last_unwatched_end_ns_ > flights_.at(run.folder).started_ns ||
                             std::any_of(flights_.begin(), flights_.end(),
                                         [](const auto& one) { return !one.second.is_watched; });
  if (use.writes && met_unwatched && needs_watching_) doubt = "another run was not watched";
  return doubt;
}

void SharedFiles::judge_inheritance(const Run& run, const std::string& file, Verdict& verdict) {
  const FileUse& use = run.uses.at(file);
  const WrittenFile* known = files_.written(file);
  const std::string shown = files_.scope().shown(file);
  if (!use.inherits || (!use.writes && known == nullptr)) return;
  needs_watching_ = true;
  if (known != nullptr && known->is_tolerated) {
    verdict.remarks += fmt::format(
        "the simulator read and changed {0}, which all runs share. A run that was made twice gave "
        "the same numbers, but an edit of that file is not noticed; <ignore path=\"{0}\"/> accepts "
        "this\n",
        shown);
  } else if (use.writes) {
    if (run.values) verdict.untested = file;
  } else if (!known->authors.empty()) {
    for (const WrittenFile::Author& author : known->authors) {
      if (author.values == run.values && author.point != run.point)
        fail(file, "a run that read it gave exactly the numbers of the run that wrote it");
    }
    verdict.remarks += fmt::format(
        "the simulator read {0}, which another run wrote. If what it holds depends on the "
        "variables, results are wrong; if not, <ignore path=\"{0}\"/> accepts this\n",
        shown);
  }
}

void SharedFiles::remember(const Run& run) {
  reviewed_.push_back(writer_of(run.log, run.uses));
  reviewed_.back().reviewed_ns = platform::wall_clock_ns();
  bool has_news = false;
  for (const auto& [file, use] : reviewed_.back().uses) {
    const bool is_new = files_.written(file) == nullptr;
    const platform::FileStamp now = platform::stamp_of(file);
    if (is_new && (!now.exists() || files_.memory().written.size() >= kMaxWrittenFiles)) continue;
    const bool is_output = !use.inherits && !(use.overwrites && files_.is_copied(file));
    WrittenFile& known = files_.note_written(file, is_output && now.is_file());
    const WrittenFile::Author author{run.point, run.values.value_or(Digest{})};
    const bool is_author = use.overwrites && now.is_file() &&
                           (known.authors.empty() || known.authors.back() != author);
    if (is_author) known.authors.push_back(author);
    if (known.authors.size() > kMaxAuthors) known.authors.erase(known.authors.begin());
    has_news = has_news || is_new || is_author;
  }
  if (has_news) files_.save();
}

SharedFiles::Verdict SharedFiles::review(const Run& run) {
  Verdict verdict;
  std::optional<std::vector<Writer>> flying;
  for (const auto& [file, use] : run.uses) {
    const bool is_recent = use.before.changed_ns + kClockSlackNanoseconds > made_ns_;
    if (!use.reads || (!use.writes && !is_recent && files_.written(file) == nullptr)) continue;
    require_no_runs_own(run, file);
    if (!flying) flying = writers_in_flight(run.folder);
    if (std::string doubt = find_clash(run, file, *flying); !doubt.empty()) {
      verdict.doubt = std::move(doubt);
    } else {
      judge_inheritance(run, file, verdict);
    }
  }
  remember(run);
  return verdict;
}

void SharedFiles::require_unread(const FileUses& uses, const std::string& stage) const {
  for (const auto& [file, use] : uses) {
    const WrittenFile* written = use.inherits ? files_.written(file) : nullptr;
    if (written == nullptr) continue;
    throw InputError(
        {files_.scope().shown(file)},
        fmt::format(
            "stage \"{0}\" writes this file outside its run's folder, so the stage that "
            "reads it could get another point's. No such number was stored. Have it written "
            "in the run's folder, and take it with <copy stage=\"{0}\" from=\"{1}\"/>. If "
            "it cannot change a result, add <ignore path=\"{2}\"/> to <model>",
            stage, platform::name_of(file), files_.scope().shown(file)));
  }
}

void SharedFiles::settle(const std::string& file, const FileUses& uses, bool agrees) {
  // The user may have edited a file that runs only open as if to write.
  if (const auto use = uses.find(file); use == uses.end() || !use->second.writes) return;
  if (!agrees) fail(file, "reads what the run before left in it: one point gave two results");
  for (const auto& [other, use] : uses) {
    if (use.inherits && use.writes) files_.note_written(other, false).is_tolerated = true;
  }
  files_.save();
}

}  // namespace ballast::evaluate
