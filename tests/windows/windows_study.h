#pragma once

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "support/energyplan_study.h"
#include "support/paths.h"

namespace ballast::test {

/// A study that ballast.exe runs under Wine, around tests/stand_ins/windows/simulator.cpp.
class WindowsStudy : public EnergyPlanStudy {
 protected:
  static constexpr const char* kParabolaCommand =
      "<command>simulator parabola {{study_dir}} {{x}} {{p}}</command>";

  void SetUp() override {
    if (!is_under_wine()) GTEST_SKIP() << "Wine is not set up; ./dev test --windows does that";
  }

  /// x is a design with the value 1, p is uniform from 1 to 3, and y is printed.
  void write_model(std::string_view parts, std::string_view methods = "",
                   std::string_view attributes = "", std::string_view variables = "",
                   const std::string& folder = ".") const {
    write(folder + "/study.xml",
          fmt::format(R"(<study><model type="command" {}>{}<output name="y" label="y"/></model>
  <variables><design name="x" min="-2" max="2" value="1"/>{}
    <uncertain name="p" distribution="uniform" min="1" max="3"/></variables>{}</study>)",
                      attributes, parts, variables, methods));
  }

  /// The path as Windows programs know it.
  std::string windows_name(std::string_view name) const {
    std::string text = "Z:" + path(name).string();
    std::replace(text.begin(), text.end(), '/', '\\');
    return text;
  }

  /// Runs the Linux program, and expects it to succeed.
  Ended on_linux(const std::string& arguments) const {
    Ended ended = shell(build_path("ballast").string() + " " + arguments);
    EXPECT_EQ(ended.status, 0) << arguments << "\n" << ended.out << ended.err;
    return ended;
  }

  /// Runs Windows' own programs. Returns what they print, with Linux's line ends.
  std::string output_of(const std::string& line) const {
    const Ended ended = shell(line);
    EXPECT_EQ(ended.status, 0) << line << "\n" << ended.out << ended.err;
    std::string out = ended.out;
    std::erase(out, '\r');
    return out;
  }
};

}  // namespace ballast::test
