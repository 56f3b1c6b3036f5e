// How ballast.exe starts and ends Windows programs.

#include <csignal>

#include "windows/windows_study.h"

namespace ballast::test {
namespace {

class WindowsJobs : public WindowsStudy {
 protected:
  /// Whether any stand-in of this test is left. Each has the study's folder as an argument.
  bool has_survivors() const {
    const std::string id = path().parent_path().parent_path().filename();
    return shell("pgrep -f '[s]imulator.exe.*" + id + "'").status == 0;
  }

  /// Ends a study by that signal in its fourth run, and then resumes it. Returns its status.
  int stop_and_resume(int signal) const {
    write_model(kParabolaCommand, kSamples);
    write("hang", "");
    const pid_t study = start("run --jobs 1");
    EXPECT_TRUE(eventually([&] { return exists("orphan"); }));
    EXPECT_TRUE(has_survivors());
    ::kill(study, signal);
    const int status = wait(study).status;
    EXPECT_TRUE(eventually([&] { return !has_survivors(); }));
    expect(0, "run");
    EXPECT_EQ(json("results/summary.json")["runs"],
              nlohmann::json({{"executed", 13}, {"cached", 3}, {"failed", 0}}));
    EXPECT_EQ(leftovers(), "");
    return status;
  }
};

TEST_F(WindowsJobs, ATimeoutEndsTheWholeTree) {
  write_model("<command>simulator hang {{study_dir}}</command>", "", R"(timeout="3s")");
  EXPECT_THAT(expect(3, "eval").err, HasSubstr("timed out after 3"));
  EXPECT_TRUE(exists("orphan"));
  EXPECT_TRUE(eventually([&] { return !has_survivors(); }));
}

TEST_F(WindowsJobs, ChildrenOfAFinishedRunDoNotOutliveIt) {
  write_model(std::string(kParabolaCommand) + "<command>simulator orphan {{study_dir}}</command>",
              "", R"(idle="1s")");
  EXPECT_EQ(expect(0, "eval").out, "y = 3\n");
  EXPECT_TRUE(exists("orphan"));
  EXPECT_TRUE(eventually([&] { return !has_survivors(); }));
}

TEST_F(WindowsJobs, ARunWaitsForTheSolverThatItsLauncherLeftWorking) {
  write("launch.bat", "@start /b simulator work 1500\r\n");
  write_model("<command>launch</command>");
  EXPECT_EQ(expect(0, "eval").out, "y = 1\n");
}

// Wine turns SIGINT into Ctrl-C.
TEST_F(WindowsJobs, CtrlCEndsTheTreeAndLosesNoRun) { EXPECT_EQ(stop_and_resume(SIGINT), 130); }

TEST_F(WindowsJobs, AKillEndsTheTreeAndLosesNoRun) {
  EXPECT_EQ(stop_and_resume(SIGKILL), 128 + SIGKILL);
}

TEST_F(WindowsJobs, ADialogIsNoticedAndQuoted) {
  write_model("<command>simulator dialog 'Licence expirée'</command>");
  EXPECT_THAT(expect(3, "eval").err,
              ::testing::AllOf(HasSubstr("waits on a dialog"), HasSubstr("Licence expirée")));
}

TEST_F(WindowsJobs, AProgramThatWorksIsNotTakenForIdle) {
  write_model("<command>simulator work 3000</command>", "", R"(idle="1s")");
  EXPECT_EQ(expect(0, "eval").out, "y = 1\n");
}

TEST_F(WindowsJobs, RunsAreOnADesktopOfTheirOwn) {
  EXPECT_EQ(output_of("wine simulator desktop"), "Default = 1\n");
  write_model("<command>simulator desktop</command>");
  edit("study.xml", R"(label="y")", R"(label="Ballast")");
  EXPECT_EQ(expect(0, "eval").out, "y = 1\n");
}

TEST_F(WindowsJobs, ACrashIsNamed) {
  write_model("<command>simulator crash</command>");
  EXPECT_THAT(expect(3, "eval").err, HasSubstr("0xC0000005 (access violation)"));
}

TEST_F(WindowsJobs, ArgumentsArriveAsWritten) {
  const std::vector<std::string> values{R"(a b)",    R"(say "hi")", R"(C:\my dir\)", R"(\\"\)",
                                        R"(%PATH%)", R"(a&b|c>d^)", R"(*.xml)",      "Århus 東京"};
  std::string command = "<command>simulator note {{study_dir}}/seen";
  std::string variables;
  std::string lines;
  for (std::size_t i = 0; i < values.size(); ++i) {
    command += fmt::format(" {{{{v{}}}}}", i);
    variables += fmt::format("<fixed name='v{}' value='{}'/>", i, values[i]);
    lines += values[i] + '\n';
  }
  variables.replace(variables.find('&'), 1, "&amp;");
  write_model(command + "</command>", "", "", variables);
  EXPECT_EQ(expect(0, "eval").out, "y = 8\n");
  EXPECT_EQ(read("seen"), lines);
}

TEST_F(WindowsJobs, NoValueBecomesACommandThroughABatchFile) {
  write("start it.bat", "@simulator note %1\\seen %2\r\n");
  const std::string site = R"(<fixed name="site" value="a b,c=d"/>)";
  for (const char* command : {"'start it'", "cmd /c 'start it.bat'"}) {
    write_model(fmt::format("<command>{} {{{{study_dir}}}} {{{{site}}}}</command>", command), "",
                "", site);
    EXPECT_EQ(expect(0, "eval").out, "y = 1\n");
    EXPECT_EQ(read("seen"), "a b,c=d\n");
    std::filesystem::remove(path("seen"));
    for (const char* value : {"a&echo>mark", "a\"|echo>mark", "%COMSPEC%"}) {
      EXPECT_THAT(expect(2, fmt::format("eval --set 'site={}'", value)).err,
                  ::testing::AllOf(HasSubstr("study.xml:1"), HasSubstr("in an input file")));
    }
    EXPECT_FALSE(exists("seen"));
  }
}

TEST_F(WindowsJobs, PathextSaysWhichProgramIsMeant) {
  write("tool.bat", "@echo y = 1\r\n");
  write("tool.cmd", "@echo y = 2\r\n");
  write_model("<command>tool</command>");
  const auto with = [&](const char* endings) {
    write("try.cmd", fmt::format("@set PATHEXT={}\r\n@Z:{} eval\r\n", endings,
                                 windows_path("ballast.exe").string()));
    return output_of("wine cmd /c try.cmd");
  };
  EXPECT_EQ(with(".EXE;.BAT;.CMD"), "y = 1\n");
  EXPECT_EQ(with(".EXE;.CMD;.BAT"), "y = 2\n");
}

TEST_F(WindowsJobs, AFailedRunCanBeRepeatedByHand) {
  write_model("<command>simulator note {{study_dir}}/seen 'a b' 5%</command>", kSamples);
  edit("study.xml", R"(label="y")", R"(label="z")");
  EXPECT_THAT(expect(3, "run").err, HasSubstr("repeat.cmd there runs it again"));
  std::filesystem::remove(path("seen"));
  output_of("set -- results/failed/*; cd $1 && wine cmd /c repeat.cmd");
  EXPECT_EQ(read("seen"), "a b\n5%\n");
}

TEST_F(WindowsJobs, SlurmIsRefused) {
  write_model(kParabolaCommand, kSamples);
  EXPECT_THAT(expect(2, "run --executor slurm").err, HasSubstr("Slurm needs Linux"));
}

}  // namespace
}  // namespace ballast::test
