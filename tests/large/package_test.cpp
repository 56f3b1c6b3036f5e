// What users install, used from an empty folder.

#include <fmt/format.h>

#include "support/paths.h"
#include "support/toy_study.h"

namespace ballast::test {
namespace {

class Package : public ToyStudy {
 protected:
  std::string printed_by(const std::string& line) const {
    const Ended ended = shell(line);
    EXPECT_EQ(ended.status, 0) << line << "\n" << ended.out << ended.err;
    return ended.out;
  }
  void pack(const char* generator) const {
    printed_by(fmt::format("cpack -G {} --config {} -B .", generator,
                           build_path("CPackConfig.cmake").string()));
  }
  void expect_report_from(const std::string& program) const {
    printed_by(fmt::format("mkdir empty && cd empty && ../{0} init && ../{0} run", program));
    EXPECT_TRUE(exists("empty/results/report.html"));
  }
};

TEST_F(Package, TheDebianPackageNamesItsDependenciesAndRuns) {
  pack("DEB");
  EXPECT_THAT(printed_by("dpkg-deb --field ballast_*.deb Depends"),
              ::testing::AllOf(HasSubstr("libsqlite3-0"), HasSubstr("libre2")));
  printed_by("dpkg-deb --extract ballast_*.deb root");
  expect_report_from("root/usr/bin/ballast");
  EXPECT_THAT(read("root/usr/share/man/man1/ballast.1"),
              HasSubstr(".SS \"ballast cache prune [STUDY]\""));
  EXPECT_TRUE(exists("root/usr/share/ballast/study.xsd"));
}

TEST_F(Package, TheTarballRunsAnywhereOnItsOwnLibraries) {
  pack("TGZ");
  printed_by("mkdir moved && tar -xzf ballast-*.tar.gz -C moved --strip-components=1");
  EXPECT_EQ(
      shell(
          R"(ldd moved/bin/ballast | grep '=>' | grep -v -E "$PWD|lib(c|m|mvec|dl|rt|pthread)\.so")")
          .out,
      "");
  expect_report_from("moved/bin/ballast");
}

TEST_F(Package, FindPackageBuildsTheLambdaExample) {
  printed_by(fmt::format("cmake --install {} --prefix prefix", build_path("").string()));
  printed_by(
      "prefix/bin/ballast init library && cmake -B build -DCMAKE_PREFIX_PATH=$PWD/prefix && cmake "
      "--build build");
  // The mean, (size - 4)^2 + 2 size, is 7 at its least.
  EXPECT_THAT(printed_by("build/lambda"),
              ::testing::ContainsRegex(R"(cost_mean \(EUR\) +7(\.00[0-9])? )"));
}

TEST_F(Package, ASharedLibraryRunsStudiesThroughTheSession) {
  printed_by(fmt::format("cmake --install {} --prefix prefix", build_path("").string()));
  printed_by("prefix/bin/ballast init library");
  // The program's main function, and so all of Ballast, comes from the shared library.
  write("empty.cpp", "");
  write("CMakeLists.txt", R"(cmake_minimum_required(VERSION 3.25)
    project(shared LANGUAGES CXX)
    find_package(ballast 0.1 REQUIRED)
    add_library(plug_in SHARED run_studies.cpp)
    target_link_libraries(plug_in PRIVATE ballast::session ballast::cluster)
    add_executable(host empty.cpp)
    target_link_libraries(host PRIVATE plug_in))");
  printed_by("cmake -B build -DCMAKE_PREFIX_PATH=$PWD/prefix && cmake --build build");
  set_up(kParabola, kSamples);
  printed_by("mkdir planning && cd planning && ballast init microgrid");
  EXPECT_THAT(printed_by("build/host study.xml planning study.xml"),
              ::testing::ContainsRegex("16 new runs.*results in planning/results.*\n0 new runs"));
  EXPECT_TRUE(exists("planning/results/report.html"));
}

TEST_F(Package, ShellsCompleteCommandsFlagsAndNames) {
  printed_by(
      "ballast generate bash > ballast.bash && shellcheck ballast.bash && ballast generate zsh > "
      "_ballast");
  const auto bash = [&](const std::string& words) {
    return printed_by(fmt::format(
        R"(bash -c '. ./ballast.bash; COMP_WORDS=(ballast {}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
      _ballast; echo "${{COMPREPLY[@]}}"')",
        words));
  };
  EXPECT_EQ(bash("ch"), "check\n");
  EXPECT_EQ(bash("cache pr"), "prune\n");
  EXPECT_EQ(bash("run study.xml --max"), "--max-runs\n");
  EXPECT_EQ(bash("init ngs"), "ngspice\n");
  EXPECT_THAT(
      printed_by(
          R"(zsh -c '_describe() { print -l ${(P)2} }; words=(ballast cache ""); CURRENT=3; . ./_ballast')"),
      HasSubstr("prune:Remove runs"));
}

}  // namespace
}  // namespace ballast::test
