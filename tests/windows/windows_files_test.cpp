// Paths, links and files in use, as ballast.exe meets them.

#include "windows/windows_study.h"

namespace ballast::test {
namespace {

using WindowsFiles = WindowsStudy;

TEST_F(WindowsFiles, PathsMayBeLongAndInAnyScript) {
  std::string folder = "Århus 東京 🌬";
  while (folder.size() < 330) folder += "/a folder with a fairly long name";
  write(folder + "/données.txt", "y = 7\n");
  write_model(R"(<command>simulator print résumé.txt</command>
    <copy from="données.txt" to="résumé.txt"/>)",
              kSamples, "", "", folder);
  expect(0, fmt::format("run '{}'", windows_name(folder)));
  EXPECT_EQ(json(folder + "/results/summary.json")["outputs"]["y"]["mean"], 7);
}

TEST_F(WindowsFiles, AStudyMayUseBackslashesAndDriveLetters) {
  std::filesystem::create_directory(path("my tools"));
  std::filesystem::copy_file(windows_path("stand_ins/simulator.exe"), path("my tools/tool.exe"));
  write("data/in.template", "y = {{10 * x}}\n");
  for (const std::string& root : {std::string(), std::string(".\\"), windows_name("")}) {
    write_model(fmt::format(R"(<command>"{0}my tools\tool" print sub\in.txt</command>
      <input template="{0}data\in.template" file="sub\in.txt"/>)",
                            root));
    EXPECT_EQ(expect(0, "eval --no-cache").out, "y = 10\n") << root;
  }
}

TEST_F(WindowsFiles, AChangeToAFileThatTheStudyNamesIsNoticed) {
  for (const std::string& name : {windows_name("my data/y.txt"), path("my data/y.txt").string()}) {
    write_model(fmt::format("<command>simulator print '{}'</command>", name), "", "", "", "study");
    for (const char* line : {"y = 1\n", "y = 22\n"}) {
      write("my data/y.txt", line);
      EXPECT_EQ(expect(0, "eval study").out, line) << name;
    }
  }
}

TEST_F(WindowsFiles, NoNameLeadsOutOfARunsFolder) {
  write("in.txt", "y = 1\n");
  for (const char* name : {R"(..\in.txt)", R"(C:\in.txt)", "C:in.txt", R"(\in.txt)"}) {
    write_model(fmt::format(R"({}<copy from="in.txt" to="{}"/>)", kParabolaCommand, name));
    EXPECT_THAT(expect(2, "eval").err, HasSubstr("study.xml:1")) << name;
  }
}

// Wine 8 grants no kind of link, as Windows grants no symbolic one to most users.
TEST_F(WindowsFiles, LinksNeedNoRightAndTheirTargetsOutliveTheRun) {
  write("data/deep/value.txt", "y = 4\n");
  write("one.txt", "y = 5\n");
  write_model(R"(<command>simulator print data/deep/value.txt</command><link from="data"/>)");
  EXPECT_EQ(expect(0, "eval").out, "y = 4\n");
  write("data/deep/value.txt", "y = 6\n");
  EXPECT_EQ(expect(0, "eval").out, "y = 6\n");
  write_model(R"(<command>simulator print one.txt</command><link from="one.txt"/>)");
  EXPECT_EQ(expect(0, "eval").out, "y = 5\n");
  EXPECT_EQ(read("data/deep/value.txt") + read("one.txt"), "y = 6\ny = 5\n");
  EXPECT_EQ(leftovers(), "");
}

TEST_F(WindowsFiles, AFileThatIsHeldForAMomentIsTriedAgain) {
  write("in.txt", "y = 4\n");
  write_model(R"(<command>simulator print in.txt</command>)", kSamples);
  expect(0, "run");
  for (const char* file : {"study.xml", "in.txt", "results/summary.json"}) {
    const Ended ended = shell(fmt::format(R"(wine simulator hold {0} 1500 &
      until [ -e {0}.held ]; do sleep 0.02; done; ballast run --no-cache && wait $!)",
                                          file));
    EXPECT_EQ(ended.status, 0) << file << "\n" << ended.err;
  }
}

TEST_F(WindowsFiles, AResultThatStaysOpenIsNamedAndNoRunIsLost) {
  write_model(kParabolaCommand, kSamples);
  expect(0, "run");
  edit("study.xml", R"(value="1")", R"(value="2")");
  const Ended ended = shell(R"(wine simulator hold results/evaluations.csv 600000 &
    until [ -e results/evaluations.csv.held ]; do sleep 0.02; done
    ballast run; kill $!; wait)");
  EXPECT_THAT(ended.err, ::testing::ContainsRegex("evaluations.csv.*another program has it open"));
  EXPECT_EQ(executed_by(), 0);
}

// With mingw-w64 such a destructor runs after the variable's memory is freed (GCC bug 83562).
TEST_F(WindowsFiles, TheProgramHasNoThreadLocalVariableWithADestructor) {
  const std::string symbols =
      output_of("x86_64-w64-mingw32-nm " + windows_path("ballast.exe").string());
  EXPECT_NE(symbols.find(" __cxa_throw"), std::string::npos);
  EXPECT_EQ(symbols.find(" __cxa_thread_atexit"), std::string::npos);
}

TEST_F(WindowsFiles, TheZipHoldsAProgramThatNeedsOnlyWindows) {
  output_of(fmt::format("cpack --config {} -B . && cmake -E tar xf ballast-*-windows-x86_64.zip",
                        windows_path("CPackConfig.cmake").string()));
  EXPECT_EQ(output_of("x86_64-w64-mingw32-objdump -p bin/ballast.exe | sed -n 's/.*DLL Name: //p'"),
            "KERNEL32.dll\nmsvcrt.dll\nntdll.dll\nUSER32.dll\n");
  EXPECT_TRUE(exists("share/doc/ballast/licences/sqlite3"));
  output_of("mkdir new && cd new && wine ../bin/ballast.exe init && wine ../bin/ballast.exe run");
  EXPECT_TRUE(exists("new/results/report.html"));
}

}  // namespace
}  // namespace ballast::test
