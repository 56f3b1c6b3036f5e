#pragma once

#include <gmock/gmock.h>

#include <string>
#include <string_view>

#include "support/sandbox.h"

namespace ballast::test {

using ::testing::HasSubstr;
using ::testing::Not;

/// A sandbox with a study around a stand-in simulator: the sh script `sim`, which finds its inputs
/// in $x and $p, and adds a line to `starts` beside the study whenever it runs.
class ToyStudy : public ::testing::Test, public Sandbox {
 protected:
  /// Writes "y = x * x + p * x" to out.txt.
  static constexpr const char* kParabola =
      R"(awk "BEGIN { printf \"y = %.17g\\n\", $x * $x + $p * $x }" > out.txt)";
  static constexpr const char* kSamples = R"(<uq method="monte-carlo" samples="16"/>)";
  static constexpr const char* kRobust = R"(<uq order="2"/>
    <optimize strategy="nested" population="6" generations="3">
      <minimize output="y" stat="mean"/><minimize output="y" stat="sd"/></optimize>)";

  /// x is a design from -2 to 2 with the value 1, and p is uniform from 1 to 3.
  void set_up(std::string_view simulator = kParabola, std::string_view methods = "",
              std::string_view model_attributes = "") const;
  /// Adds to <model>.
  void add_to_model(std::string_view elements) const;
  std::size_t starts() const;

  /// Runs the program, and expects that status. Returns what it printed.
  Ended expect(int status, const std::string& arguments) const;

  /// Runs the study, and returns how many of its runs did not come from the cache.
  int executed_by(const std::string& flags = "") const;

  /// How many runs there are in a cache, or in that of a study. Expects it to be readable.
  int runs_cached(const std::string& where = "") const;
  /// Waits until a study that has been started has cached so many runs.
  bool eventually_caches(int runs) const;

  /// Expects the results in two folders to be the same, but for the summary's `runs` and `seconds`.
  void expect_same_results(const std::string& folder, const std::string& other) const;

  /// The folders of runs that are still there.
  std::string leftovers() const { return shell("find . -path '*ballast?runs?*'").out; }
};

}  // namespace ballast::test
