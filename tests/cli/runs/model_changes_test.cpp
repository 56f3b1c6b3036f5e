// A changed model gives new numbers, and an unchanged one is not run again.

#include "support/model_changes.h"

#include <fmt/format.h>

#include <array>
#include <nlohmann/json.hpp>

#include "support/paths.h"
#include "support/toy_study.h"

namespace ballast::test {
namespace {

TEST(TableOfChanges, Shell) { try_model_changes("Shell"); }
TEST(TableOfChanges, Python) { try_model_changes("Python"); }
TEST(TableOfChanges, Compiled) { try_model_changes("Compiled"); }
TEST(TableOfChanges, Static) { try_model_changes("Static"); }
TEST(TableOfChanges, Unwatched) { try_model_changes("Unwatched"); }
TEST(TableOfChanges, Any) { try_model_changes("Any"); }

TEST(TableOfChanges, IsTheOneInTheManual) {
  constexpr std::array kVerdicts{"Yes", "A warning", "No"};
  std::string table = "| Model | Change | Noticed |\n|---|---|---|\n";
  for (const ModelChange& change : model_changes()) {
    table += fmt::format("| {} | {} | {} |\n", change.kind, change.description,
                         kVerdicts.at(static_cast<std::size_t>(change.noticed)));
  }
  EXPECT_THAT(Sandbox().read(source_path("docs/cache.md").native()), HasSubstr(table + "\n"));
}

class ModelChanges : public ToyStudy {
 protected:
  /// The simulator reads `k` from the file `rates` beside the study.
  void set_up_with_rates(std::string_view methods = kSamples,
                         std::string_view attributes = "") const {
    set_up(R"(. "$1/rates"; echo "y = $k" > out.txt)", methods, attributes);
    write("rates", "k=1\n");
  }
  std::string values_of_y() const {
    return shell("tail -n +2 results/evaluations.csv | cut -d, -f3 | sort -u | xargs").out;
  }
};

TEST_F(ModelChanges, UndoingAnEditBringsTheOldRunsBack) {
  set_up_with_rates();
  EXPECT_EQ(executed_by(), 16);
  write("rates", "k=2\n");
  EXPECT_EQ(executed_by(), 16);
  write("rates", "k=1\n");
  EXPECT_EQ(executed_by(), 0);
  EXPECT_EQ(values_of_y(), "1\n");
}

TEST_F(ModelChanges, AFileThatOnlyALateShortRunReadsCounts) {
  set_up(R"(k=1; [ "$x" != 2 ] || . "$1/peak"; echo "y = $k" > out.txt)");
  write("peak", "k=5\n");
  shell("{ echo x; LC_ALL=C seq 0 0.05 1; echo 2; } > points.csv");
  const auto last_y = [&] {
    return parse_csv(expect(0, "eval --points points.csv --jobs 1").out).back().at("y");
  };
  EXPECT_EQ(last_y(), "5");
  write("peak", "k=6\n");
  const std::size_t before = starts();
  EXPECT_EQ(last_y(), "6");
  EXPECT_EQ(starts(), before + 1);
}

TEST_F(ModelChanges, RunsThatAreCheapToWatchAreAllWatched) {
  set_up(R"(sleep 0.2; k=1; [ "$x" != 2 ] || . "$1/../elsewhere/peak"; echo "y = $k" > out.txt)");
  shell("{ echo x; LC_ALL=C seq 0 0.1 1; echo 2; } > points.csv");
  for (const std::string k : {"5", "6"}) {
    write("../elsewhere/peak", "k=" + k);
    EXPECT_EQ(parse_csv(expect(0, "eval --points points.csv --jobs 4").out).back().at("y"), k);
  }
}

TEST_F(ModelChanges, AnEditDuringAStudyStopsItAndMixesNoNumbers) {
  set_up(R"(. "$1/rates"; echo "y = $k" > out.txt; sleep 0.1)",
         R"(<uq method="monte-carlo" samples="40"/>)");
  write("rates", "k=1\n");
  const pid_t study = start("run --jobs 2");
  ASSERT_TRUE(eventually([&] { return starts() > 6; }));
  shell("echo k=2 > new && mv new rates");
  EXPECT_THAT(wait(study).err, HasSubstr("rates: this file changed while the study was running"));
  EXPECT_EQ(executed_by("--jobs 8"), 40);
  EXPECT_EQ(values_of_y(), "2\n");
  write("rates", "k=1\n");
  EXPECT_LT(executed_by("--jobs 8"), 40);
  EXPECT_EQ(values_of_y(), "1\n");
}

TEST_F(ModelChanges, WhatTheStudyNamesCountsWithoutWatching) {
  write("study/in.template", "data " + path("named/d").string() + "\n");
  const std::string folder = path("named");
  for (const auto& [command, elements] : std::vector<std::pair<std::string, std::string>>{
           {"sh -c 'cat $0/d' " + folder, ""},
           {"sh -c 'cat $DATA'", R"(<env name="DATA" value=")" + folder + R"(/d"/>)"},
           {"sh -c 'read _ file; cat $file'", R"(<input template="in.template" file="in"/>)"},
           {"nice solve", ""},
           {"timeout 60 solve", ""},
           {"sh -c 'solve | cat'", ""}}) {
    write("study/study.xml",
          fmt::format(R"(<study><model type="command" watch="false">
<command {}>{}</command>{}<output name="y" label="y"/></model>
<variables><fixed name="x" value="1"/></variables></study>)",
                      elements.starts_with("<input") ? "stdin=\"in\"" : "", command, elements));
    for (const char* y : {"1", "2"}) {
      write("named/d", fmt::format("y {}\n", y));
      script("bin/solve", fmt::format("echo y {}", y));
      const Ended ended = shell("PATH=$PWD/bin:$PATH ballast eval study");
      EXPECT_EQ(ended.out, fmt::format("y = {}\n", y)) << command << "\n" << ended.err;
    }
  }
}

TEST_F(ModelChanges, TheOrderOfCopiesCountsOnlyWhereTheyOverlap) {
  const auto y_with = [&](const std::string& first, const std::string& second) {
    set_up("cp f out.txt");
    add_to_model(fmt::format(R"(<copy from="{}" to="."/><copy from="{}" to="."/>)", first, second));
    return expect(0, "eval").out;
  };
  write("base/f", "y = 1");
  write("patch/f", "y = 2");
  write("other/g", "");
  EXPECT_EQ(y_with("base", "patch"), "y = 2\n");
  EXPECT_EQ(y_with("patch", "base"), "y = 1\n");
  EXPECT_EQ(y_with("base", "other"), y_with("other", "base"));
  EXPECT_EQ(starts(), 3);
}

TEST_F(ModelChanges, DependsTakesPatterns) {
  set_up(kParabola, kSamples);
  add_to_model(R"(<depends on="tables/**/*.csv"/>)");
  EXPECT_THAT(expect(2, "run").err,
              ::testing::AllOf(HasSubstr("study.xml:6"), HasSubstr("no file matches")));
  write("tables/north/wind.csv", "1");
  EXPECT_EQ(executed_by(), 16);
  write("tables/notes.txt", "not one of them");
  EXPECT_EQ(executed_by(), 0);
  write("tables/sun.csv", "1");
  EXPECT_THAT(expect(0, "run").err, HasSubstr("tables/sun.csv is new"));
  EXPECT_EQ(starts(), 32);
}

TEST_F(ModelChanges, IgnoreExemptsAFileButNotTheWholeStudy) {
  set_up_with_rates();
  EXPECT_EQ(executed_by(), 16);
  add_to_model(R"(<ignore path="rat*"/>)");
  write("rates", "k=1 # a remark\n");
  EXPECT_EQ(executed_by(), 0);
  add_to_model(R"(<ignore path="."/>)");
  EXPECT_THAT(expect(2, "run").err, HasSubstr("covers the whole study"));
}

TEST_F(ModelChanges, TrustCacheKeepsTheRunsAndSaysSoInTheResults) {
  set_up_with_rates();
  expect(0, "run");
  write("rates", "k=2\n");
  EXPECT_EQ(executed_by("--trust-cache"), 0);
  EXPECT_THAT(json("results/summary.json")["warnings"].dump(), HasSubstr("rates has changed"));
  EXPECT_EQ(executed_by(), 16);
}

TEST_F(ModelChanges, AMovedOrCopiedStudyHitsAndFollowsItsOwnFiles) {
  set_up_with_rates();
  expect(0, "run");
  shell("mkdir copy && cp -r sim rates in.template study.xml .ballast copy");
  EXPECT_EQ(executed_by("copy --out results"), 0);
  shell("rm -r sim rates in.template study.xml .ballast; mv copy moved");
  EXPECT_EQ(executed_by("moved --out results"), 0);
  write("moved/rates", "k=2\n");
  EXPECT_EQ(executed_by("moved --out results"), 16);
  EXPECT_EQ(values_of_y(), "2\n");
}

TEST_F(ModelChanges, AColleaguesRunsHitOnlyWhereTheModelsAgree) {
  set_up_with_rates();
  expect(0, "run");
  expect(0, "cache export -o runs.db");
  shell("mkdir same other; cp sim rates in.template study.xml same; cp same/* other");
  shell("rm -r sim rates in.template study.xml .ballast; echo k=2 > other/rates");
  for (const std::string folder : {"same", "other"}) {
    expect(0, "cache import runs.db " + folder);
    EXPECT_EQ(executed_by(folder + " --out results"), folder == "same" ? 0 : 16);
  }
}

TEST_F(ModelChanges, ResultsAndTheCacheAreNoPartOfTheModel) {
  set_up(std::string(R"(ls -R "$1" > /dev/null;)") + kParabola, kSamples);
  write("results/empty", "");
  add_to_model(R"(<depends on="results"/><copy from="results"/>)");
  EXPECT_EQ(executed_by("--cache results/runs.db"), 16);
  EXPECT_EQ(executed_by("--cache results/runs.db"), 0);
}

TEST_F(ModelChanges, AHarmlessDifferenceOfTheMachineCostsOneRun) {
  set_up(kParabola, kSamples);
  expect(0, "run");
  for (const int executed : {1, 0}) {
    const Ended ended = shell("LD_LIBRARY_PATH=/nowhere ballast run");
    EXPECT_EQ(json("results/summary.json")["runs"]["executed"], executed) << ended.err;
  }
}

TEST_F(ModelChanges, PruningKeepsTheManifestsOfTheRunsThatStay) {
  set_up_with_rates();
  expect(0, "run");
  expect(0, "cache prune --max-size 1MB --failed");
  EXPECT_EQ(executed_by(), 0);
}

}  // namespace
}  // namespace ballast::test
