#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <string>

#include "ballast/evaluate/files/study_files.h"
#include "ballast/evaluate/watch/file_use.h"
#include "ballast/platform/file_stamp.h"

namespace ballast::evaluate {

/// Finds the files outside their folders by which one run could get another's numbers.
///
/// - A file that runs only write or append to, or that has another name each time, is harmless.
/// - A file that a run reads while another writes it stops the study. If it is made only where it
///   is missing, as a cache is, the run is first made again.
/// - A file that each run reads and then changes is tested, by making one run twice.
/// - A file that one run makes and others read gets a warning, and stops the study if a reader
///   gives exactly the numbers of the run that made it.
class SharedFiles {
 public:
  /// `files` must outlive this.
  explicit SharedFiles(StudyFiles& files) : files_(files) {}

  /// Each run is known by its folder, from `started` until `ended`.
  void started(const std::string& folder, bool is_watched);
  void ended(const std::string& folder);

  /// Whether runs share files in a way that is safe only if every run is watched.
  bool needs_watching() const { return needs_watching_; }

  struct Run {
    std::string folder;
    const WatchLog& log;
    const FileUses& uses;
    Digest point;
    std::optional<Digest> values;  ///< nothing if it failed
    bool may_be_repeated = true;
  };
  struct Verdict {
    std::string doubt;     ///< why the run must be made again; empty if it need not
    std::string untested;  ///< a file that it read and changed; repeat it, and call `settle`
    std::string remarks;   ///< warnings, a line each
  };
  /// Call it before `ended`. Throws InputError if the run's numbers may be another's.
  Verdict review(const Run& run);

  /// The run that left `file` untested has been made again. Throws InputError unless it `agrees`.
  void settle(const std::string& file, const FileUses& uses, bool agrees);

  /// Throws InputError if another stage's run, with these `uses`, has read what runs of this
  /// `stage` write. It could be any point's, since stages overlap and are cached apart.
  void require_unread(const FileUses& uses, const std::string& stage) const;

 private:
  struct Writer {
    FileUses uses;  ///< of the files that it wrote
    std::uint64_t end_ns = 0;
    std::uint64_t reviewed_ns = 0;  ///< 0 while it is in flight
  };
  struct Flight {
    std::uint64_t started_ns = 0;
    bool is_watched = false;
  };

  static Writer writer_of(const WatchLog& log, const FileUses& uses);
  std::vector<Writer> writers_in_flight(const std::string& except) const;
  void require_no_runs_own(const Run& run, const std::string& file) const;
  std::string find_clash(const Run& run, const std::string& file,
                         const std::vector<Writer>& flying);
  void judge_inheritance(const Run& run, const std::string& file, Verdict& verdict);
  void remember(const Run& run);
  [[noreturn]] void fail(const std::string& file, std::string_view what) const;

  StudyFiles& files_;
  std::uint64_t made_ns_ = platform::wall_clock_ns();
  std::map<std::string, Flight> flights_;
  std::deque<Writer> reviewed_;
  std::uint64_t last_unwatched_end_ns_ = 0;
  bool needs_watching_ = false;
};

/// Whether the study has the <ignore> that a cached run's remark advises.
bool is_answered(std::string_view remark, const FileScope& scope);

}  // namespace ballast::evaluate
