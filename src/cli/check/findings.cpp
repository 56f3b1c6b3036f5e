#include "ballast/cli/check/findings.h"

#include <fmt/format.h>

#include <set>

#include "ballast/cli/terminal.h"
#include "ballast/evaluate/simulator/run_result.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/strings.h"

namespace ballast::cli {
namespace {

constexpr std::size_t kMaxFilesShown = 100;
constexpr std::size_t kMaxPackagesShown = 12;
/// A longer wait needs an explanation.
constexpr double kNoticeableSeconds = 2;

std::string file_lines(const std::vector<std::string>& files) {
  std::string lines;
  for (std::size_t i = 0; i < std::min(files.size(), kMaxFilesShown); ++i)
    lines += fmt::format("  {}\n", files[i]);
  if (files.size() > kMaxFilesShown)
    lines += fmt::format("  and {} more\n", files.size() - kMaxFilesShown);
  return lines;
}

/// " (numpy, pandas)", from the folders under site-packages.
std::string python_packages(const std::vector<std::string>& files) {
  constexpr std::string_view kFolder = "-packages/";
  std::set<std::string> names;
  for (const std::string& file : files) {
    const std::size_t at = file.find(kFolder);
    if (at == std::string::npos) continue;
    const std::string name(text::split(std::string_view(file).substr(at + kFolder.size()), '/')[0]);
    if (!name.starts_with('_') && name.find('.') == std::string::npos) names.insert(name);
  }
  if (names.size() > kMaxPackagesShown) return fmt::format(" ({} of Python's)", names.size());
  return names.empty() ? "" : fmt::format(" ({})", text::join({names.begin(), names.end()}));
}

/// "cost = 12.5 and 13", for the first output that differs. Both runs have succeeded.
std::string first_difference(const std::vector<evaluate::Output>& outputs,
                             const evaluate::Outcome& first, const evaluate::Outcome& second) {
  std::size_t i = 0;
  while (i + 1 < outputs.size() && evaluate::same_number(first.values[i], second.values[i])) ++i;
  return fmt::format("{} = {} and {}", outputs[i].name, text::format_number(first.values[i]),
                     text::format_number(second.values[i]));
}

}  // namespace

std::string files_text(const evaluate::RunFiles& files) {
  const bool is_watched = files.why_unwatched.empty();
  std::string lines = is_watched ? "Files read\n" : "Files assumed to be the model's\n";
  lines += file_lines(files.own);
  if (!files.installed.empty()) {
    lines += fmt::format(
        "  {}{} of the system and of installed packages{}\n", files.own.empty() ? "" : "and ",
        text::count_of(files.installed.size(), "file"), python_packages(files.installed));
  }
  if (!is_watched) {
    lines += fmt::format(
        "  Runs cannot be watched, since {}.\n  A change to any other file is not noticed unless "
        "<depends> names it.\n",
        files.why_unwatched);
  }
  if (!files.written.empty())
    lines += "\nFiles written outside the run's folder\n" + file_lines(files.written);
  return lines + "\n";
}

std::string check_repeatability(adapters::Adapter& model, const evaluate::Point& point,
                                const adapters::Inspection& run, const Warn& warn) {
  const auto repeat = [&](const evaluate::Point& which) {
    if (run.seconds > kNoticeableSeconds)
      say("A run is made a second time, to see whether it gives the same numbers.");
    return model.repeat(which);
  };
  std::string disagreement;  // between a cached run and a fresh one
  if (run.cached && !evaluate::same_numbers(*run.cached, run.outcome)) {
    disagreement = first_difference(model.outputs(), *run.cached, run.outcome);
  } else if (run.sample) {
    const evaluate::Outcome fresh = repeat(run.sample->point);
    if (evaluate::same_numbers(run.sample->outcome, fresh))
      return "A cached run of the study was made again, and gave the same numbers.";
    disagreement = fresh.ok() ? first_difference(model.outputs(), run.sample->outcome, fresh)
                              : fmt::format("a result and a failure ({})", fresh.failure);
  } else if (run.cached) {
    return "The cached run of this point gave the same numbers.";
  }

  const evaluate::Outcome second = repeat(point);
  if (!second.ok()) {
    warn(fmt::format(
        "a second run of the same point failed: {}. If that happens by chance, give <model> "
        "retries=\"2\"",
        second.failure));
    return "Of two runs of this point, one failed.";
  }
  if (!evaluate::same_numbers(run.outcome, second)) {
    warn(fmt::format(
        "the simulator is random: two runs of one point gave {}. Ballast runs each distinct point "
        "once, so the statistics treat that noise as an effect of the variables. Give the "
        "simulator {{{{seed}}}} as its seed, or a fixed one",
        first_difference(model.outputs(), run.outcome, second)));
    return "Two runs of this point gave different numbers.";
  }
  if (!evaluate::same_files(run.outcome, second)) {
    return "Two runs of this point gave the same numbers, but passed on different files. That does "
           "no harm if they differ only in a date.";
  }
  if (disagreement.empty()) return "Two runs of this point gave the same numbers.";
  warn(fmt::format(
      "the cache disagrees: a cached run and a fresh one of its point gave {}. Something that "
      "Ballast cannot see has changed, and a study would use the old numbers. Name it with "
      "<depends> or <env> in <model>, or start a new cache with --cache FILE",
      disagreement));
  return "Two fresh runs of this point agree, but a cached run does not agree with a fresh one.";
}

}  // namespace ballast::cli
