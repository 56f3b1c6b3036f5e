// <model type="python">, with nothing but the standard library.

#include <fmt/format.h>

#include <csignal>
#include <set>

#include "support/models/model_faults.h"
#include "support/paths.h"
#include "support/toy_study.h"

namespace ballast::test {
namespace {

class PythonFunction : public ToyStudy {
 protected:
  /// Each import of model.py adds a line to `starts`.
  void write_function(std::string_view code, std::string_view parts = R"(<output name="y"/>)",
                      std::string_view attributes = "", std::string_view variables = "") const {
    write("model.py", fmt::format("print(file=open('starts', 'a'))\n{}\n", code));
    write("study.xml", fmt::format(R"(<study>
  <model type="python" file="model.py" function="f" {}>{}<ignore path="starts"/></model>
  <variables><uncertain name="x" distribution="uniform" min="1" max="3"/>{}</variables>
  <uq method="monte-carlo" samples="16"/></study>)",
                                   attributes, parts, variables));
  }

  /// The runs at x = 1, 2 and 3, by one job.
  CsvRows three_runs() const {
    write("points.csv", "x\n1\n2\n3\n");
    return parse_csv(expect(0, "eval --points points.csv --jobs 1").out);
  }
  std::string three_values() const {
    const CsvRows runs = three_runs();
    return fmt::format("{} {} {}", runs.at(0).at("y"), runs.at(1).at("y"), runs.at(2).at("y"));
  }
};

TEST_F(PythonFunction, IsImportedOnceForEachJobAndNotAtAllFromTheCache) {
  write_function("def f(x): return {'y': x * x}");
  EXPECT_EQ(executed_by("--jobs 2"), 16);
  EXPECT_EQ(starts(), 2);
  for (const auto& run : csv("results/evaluations.csv"))
    EXPECT_EQ(std::stod(run.at("y")), std::stod(run.at("x")) * std::stod(run.at("x")));
  EXPECT_EQ(executed_by(), 0);
  EXPECT_EQ(starts(), 2);
  EXPECT_FALSE(exists("__pycache__"));
}

TEST_F(PythonFunction, EachRunStartsFromTheStateAfterTheImportInAFolderOfItsOwn) {
  write("table.txt", "100\n200\n300\n");
  write_function(R"(import os, random
random.seed(1)
calls, table = [], open("table.txt")
def f(x):
    calls.append(x)
    stray = os.path.exists("stray")
    open("stray", "w").close()
    return {"y": len(calls) + 10 * stray + int(table.readline()) + 1000 * random.randrange(100)})");
  // Python's generator gives 17 first from that seed.
  EXPECT_EQ(three_values(), "17101 17101 17101");
  edit("study.xml", "function=", "fork=\"false\" function=");
  shell("rm -r starts .ballast");
  EXPECT_EQ(three_values(), "17101 17101 17101");
  EXPECT_EQ(starts(), 3);
}

TEST_F(PythonFunction, AModuleThatStartsThreadsIsNotForked) {
  write_function(R"(from concurrent.futures import ThreadPoolExecutor
pool = ThreadPoolExecutor(1)
pool.submit(abs, 1).result()
def f(x): return {"y": pool.submit(abs, -x).result()})",
                 R"(<output name="y"/>)", R"(timeout="20s")");
  EXPECT_EQ(three_values(), "1 2 3");
  EXPECT_THAT(expect(0, "eval").err, HasSubstr("importing model.py starts threads"));
}

TEST_F(PythonFunction, GetsTheVariablesThatItNamesInTheirOwnTypes) {
  write_function(
      R"(def f(n, hours, size, fuel, *, heated, spare=7):
    kinds = [type(each) for each in (n, hours, size, fuel, heated)]
    assert kinds == [int, int, float, str, bool] and not heated, kinds
    return {"y": n + hours + size + len(fuel) + spare})",
      R"(<output name="y"/>)", "",
      R"(<design name="n" type="integer" min="1" max="3"/><fixed name="hours" value="24"/>
    <design name="size" min="1" max="3"/><fixed name="fuel" value='g"a\s'/>
    <design name="heated" choices="false, true" value="false"/>)");
  const Ended ended = expect(0, "eval");
  EXPECT_EQ(ended.out, "y = 40\n");
  EXPECT_THAT(ended.err, HasSubstr(R"("x" changes nothing: f() has no parameter of that name)"));
  EXPECT_EQ(executed_by(), 0);
}

TEST_F(PythonFunction, ADecoratedFunctionInAPackageIsAskedForItsParameters) {
  write_function("");
  edit("study.xml", "model.py", "plant/model.py");
  write("plant/__init__.py", "");
  write("plant/costs.py", "RATE = 10");
  write("plant/model.py", R"(import functools
from .costs import RATE
@functools.lru_cache(None)
def f(x): return {"y": RATE * x})");
  EXPECT_EQ(three_values(), "10 20 30");
}

TEST_F(PythonFunction, MistakesAreNamedBeforeAnyRun) {
  for (const auto& [code, message] : std::vector<std::pair<std::string, std::string>>{
           {"def g(x): pass", R"(model.py has no function named "f"; it has g)"},
           {"def f(x, xx): pass", R"(f() needs "xx", which is not a variable)"},
           {"def f(x, /): pass", "by position only"},
           {"\ndef f(x:", "model.py:3: SyntaxError"}}) {
    write_function(code);
    EXPECT_THAT(expect(2, "run").err, HasSubstr(message));
  }
  write_function("def f(x): pass", R"(<output name="y"/>)", R"(python="absent/python")");
  EXPECT_THAT(expect(2, "run").err, HasSubstr("cannot find the program"));
  EXPECT_EQ(starts(), 0);
}

TEST_F(PythonFunction, AFailureSaysWhereAndWhatToDo) {
  write("data.csv", "1");
  for (const auto& [code, message] : std::vector<std::pair<std::string, std::string>>{
           {"import absent_module\ndef f(x): pass", "model.py:2: ModuleNotFoundError"},
           {"def f(x): pass\nraise SystemExit", "if __name__"},
           {"def f(x): open('data.csv')", R"(add <copy from="data.csv")"},
           {"def f(x): return x", "it must return a dict"},
           {"def f(x): return {'yy': x}", R"(it returned no "y"; did you mean "yy"?)"},
           {"def f(x): return {'y': float('nan')}", R"("y" is nan)"},
           {"def f(x): return {'y': '12'}", "is the text '12'"},
           {"def f(x): return {'y': [1, 2]}", "add reduce="},
           {"import os\ndef f(x): os._exit(0)", "without returning"}}) {
    write_function(code);
    EXPECT_THAT(expect(3, "eval").err, HasSubstr(message));
  }
}

TEST_F(PythonFunction, AnExceptionOrACrashCostsOneRunAndNoImport) {
  write_function(R"(import os, signal
def helper(x): return 1 / (x - 1)
def f(x):
    if x == 2: os.kill(os.getpid(), signal.SIGSEGV)
    return {"y": helper(x)})");
  const CsvRows runs = three_runs();
  EXPECT_THAT(runs.at(0).at("reason"), HasSubstr("model.py:3: ZeroDivisionError: "));
  EXPECT_THAT(runs.at(1).at("reason"), HasSubstr("f() was ended by signal 11"));
  EXPECT_EQ(runs.at(2).at("y"), "0.5");
  EXPECT_EQ(starts(), 1);
  const std::string folder = "$(dirname $(grep -l Traceback .ballast/failed/*/ballast.stderr))";
  EXPECT_THAT(shell("cat " + folder + "/ballast.stderr").out, HasSubstr("line 6, in f"));
  EXPECT_THAT(shell(folder + "/repeat.sh").err, HasSubstr("ZeroDivisionError"));
}

TEST_F(PythonFunction, TheTimeoutIsForTheRunAndEndsAllThatItStarted) {
  write_function(R"(import subprocess, time
time.sleep(1.5)
def f(x):
    sleeper = subprocess.Popen(["sleep", "1000"])
    if x == 2: sleeper.wait()
    return {"y": x})",
                 R"(<output name="y"/>)", R"(timeout="1s")");
  EXPECT_EQ(three_values(), "1  3");
  EXPECT_EQ(starts(), 1);
  EXPECT_EQ(processes_of(*this), "");
}

TEST_F(PythonFunction, ARunOrAServerThatIsKilledFromOutsideIsMadeAgain) {
  for (const std::string victim : {"getpid", "getppid"}) {
    shell("rm -rf .ballast victim");
    write_function(fmt::format(R"(import os, time
mark = os.path.abspath("victim")
def f(x):
    if x == 2 and not os.path.exists(mark):
        print(os.{}(), file=open(mark, "w"), flush=True)
        time.sleep(1000)
    return {{"y": x}})",
                               victim),
                   R"(<output name="y"/><ignore path="victim"/>)");
    const pid_t study = start("eval");
    ASSERT_TRUE(eventually([&] { return exists("victim") && read("victim").ends_with('\n'); }));
    ::kill(std::stoi(read("victim")), SIGKILL);
    const Ended ended = wait(study);
    EXPECT_EQ(ended.out, "y = 2\n") << ended.err;
    EXPECT_THAT(ended.err, HasSubstr("A run is made again"));
    EXPECT_EQ(processes_of(*this), "");
  }
}

TEST_F(PythonFunction, WhatItImportsOrReadsIsADependencyOfTheRunsThatUsedIt) {
  write("first.py", "A = 10");
  write("later.py", "B = 100");
  write("data.txt", "1000");
  write_function(R"(import first, os
def f(x):
    if x == 1: return {"y": first.A}
    if x == 2:
        import later
        return {"y": later.B}
    return {"y": int(open(os.path.dirname(__file__) + "/data.txt").read())})");
  EXPECT_EQ(three_values(), "10 100 1000");
  const auto new_runs = [&] {
    const int before = runs_cached();
    three_runs();
    return runs_cached() - before;
  };
  write("later.py", "B = 200");
  EXPECT_EQ(new_runs(), 1);
  write("data.txt", "2000");
  EXPECT_EQ(new_runs(), 1);
  write("first.py", "A = 20");
  EXPECT_EQ(new_runs(), 3);
  EXPECT_EQ(three_values(), "20 200 2000");
}

TEST_F(PythonFunction, AnUpgradedPackageIsNoticedWithoutWatching) {
  write_function("import rate\ndef f(x): return {'y': rate.R}", R"(<output name="y"/>)",
                 R"(python="environment" watch="false")");
  shell(fmt::format(": | {} -m venv --without-pip environment 2>&1 | cat",
                    is_under_wine() ? "wine python" : "python3"));
  const std::string enter = "cd $(find environment -name site-packages) && ";
  shell(enter + "echo R = 6 > rate.py && mkdir rate-1.dist-info");
  EXPECT_EQ(expect(0, "eval").out, "y = 6\n");
  shell(enter + "echo R = 17 > rate.py && mv rate-1.dist-info rate-2.dist-info");
  EXPECT_EQ(expect(0, "eval").out, "y = 17\n");
}

TEST_F(PythonFunction, AnotherEnvironmentMakesNewRuns) {
  write_function("import rate\ndef f(x): return {'y': rate.R}", R"(<output name="y"/>)",
                 R"(python="one")");
  shell("python3 -m venv --without-pip one && python3 -m venv --without-pip two");
  shell("(cd one/lib/python*/site-packages && echo R = 6 > rate.py)");
  shell("(cd two/lib/python*/site-packages && echo R = 7 > rate.py)");
  EXPECT_EQ(expect(0, "eval").out, "y = 6\n");
  edit("study.xml", R"("one")", R"("two")");
  EXPECT_EQ(expect(0, "eval").out, "y = 7\n");
}

TEST_F(PythonFunction, ArraysAreSeriesAndANewOutputNeedsNoRun) {
  write_function(R"(def f(x):
    return {"power": (0, 2 * x, 2 * x), "time": [0, 1, 4], "plant": {"size": 5}, "note": "text"})",
                 R"(<output name="y" key="power" reduce="integral" over="time"/>
                    <series name="power" over="time"/>)");
  edit("study.xml", R"(<uq method="monte-carlo" samples="16"/>)", "");
  EXPECT_EQ(executed_by(), 1);
  const CsvRows series = csv("results/series.csv");
  ASSERT_EQ(series.size(), 3);
  EXPECT_EQ(series[2].at("at") + ' ' + series[2].at("mean"), "4 4");
  add_to_model(R"(<output name="size" key="plant/size"/><output name="none" default="0"/>
                  <output name="mean" key="power" reduce="mean" over="time"/>)");
  EXPECT_EQ(expect(0, "eval").out, "y = 14\nsize = 5\nnone = 0\nmean = 3.5\n");
  EXPECT_EQ(starts(), 1);
}

TEST_F(PythonFunction, CheckFindsThatAnUnseededFunctionIsRandom) {
  write_function("import random\ndef f(x): return {'y': random.random()}");
  EXPECT_THAT(expect(0, "check").err, HasSubstr("the simulator is random"));
}

TEST_F(PythonFunction, ARandomOneGetsASeedForEachSample) {
  write_function("def f(x, seed): return {'y': seed & ~0}");
  EXPECT_THAT(expect(2, "run").err, HasSubstr(R"(add random="true")"));
  edit("study.xml", "function=", "random=\"true\" function=");
  expect(0, "run");
  std::set<std::string> seeds;
  for (const auto& run : csv("results/evaluations.csv")) {
    EXPECT_EQ(run.at("y"), run.at("seed"));
    seeds.insert(run.at("seed"));
  }
  EXPECT_EQ(seeds.size(), 16);
}

TEST_F(PythonFunction, RunsThatShareAFileAreStopped) {
  write_function(R"(import os, time
shared = os.path.abspath("shared.txt")
def f(x):
    with open(shared, "w") as file: file.write(repr(x))
    time.sleep(0.1)
    return {"y": float(open(shared).read() or 0)})");
  EXPECT_THAT(expect(2, "run --jobs 2").err,
              HasSubstr("shared.txt: the simulator writes this file"));
}

}  // namespace
}  // namespace ballast::test
