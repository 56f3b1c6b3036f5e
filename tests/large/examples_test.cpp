// Every example runs, and so does every command in the docs' guides.

#include <algorithm>
#include <chrono>
#include <csignal>
#include <nlohmann/json.hpp>
#include <set>

#include "support/paths.h"
#include "support/toy_study.h"

namespace ballast::test {
namespace {

/// Files under a folder of the checkout, relative to it.
std::vector<std::string> files_in(const std::string& folder, const std::string& extension) {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(source_path(folder))) {
    const std::string name = entry.path().lexically_relative(source_path(folder));
    // An example with packages to install has a test among the peers.
    if (entry.path().extension() == extension && std::count(name.begin(), name.end(), '/') < 2 &&
        !std::filesystem::exists(entry.path().parent_path() / "requirements.txt")) {
      names.insert(name);
    }
  }
  return {names.begin(), names.end()};
}

std::string name_of_test(const ::testing::TestParamInfo<std::string>& info) {
  std::string name = info.param;
  std::replace_if(
      name.begin(), name.end(), [](char c) { return std::isalnum(c) == 0; }, '_');
  return name;
}

class Example : public ToyStudy, public ::testing::WithParamInterface<std::string> {};

TEST_P(Example, RunsAsInitWritesIt) {
  const std::filesystem::path study = GetParam();
  expect(0, "init " + study.parent_path().string());
  // A long study is stopped by its budget or the clock; ./dev bench runs those whole.
  const std::string command =
      "run --max-runs 12000 --evaluations --out results " + study.filename().string();
  const pid_t run = start(command);
  const auto limit = std::chrono::steady_clock::now() + std::chrono::seconds(12);
  eventually([&] {
    return !is_alive(run) ||
           (std::chrono::steady_clock::now() > limit && exists(".ballast/cache.db"));
  });
  const bool ended = !is_alive(run);
  if (!ended) ::kill(run, SIGINT);
  const Ended how = wait(run);
  EXPECT_TRUE(how.status == 0 || (!ended && how.status == 130)) << how.status << how.err;
  EXPECT_GT(json("results/summary.json")["runs"]["executed"], 0) << how.err;
  // Most of the first runs succeed. Later ones may probe where the model fails, so the share of
  // failures among all runs depends on when the clock stops the study.
  CsvRows runs = csv("results/evaluations.csv");
  runs.resize(std::min<std::size_t>(runs.size(), 32));
  const auto succeeded = [](const auto& row) { return row.at("status") == "ok"; };
  EXPECT_GT(2 * std::ranges::count_if(runs, succeeded), std::ssize(runs)) << how.err;
  EXPECT_TRUE(exists("results/report.html"));
}

INSTANTIATE_TEST_SUITE_P(All, Example, ::testing::ValuesIn(files_in("examples", ".xml")),
                         name_of_test);

class Guide : public ToyStudy, public ::testing::WithParamInterface<std::string> {};

/// A block marked "```sh" is run in order with the page's others, in one empty folder, unless the
/// line before it is "<!-- not run: reason -->".
TEST_P(Guide, HasCommandsThatWork) {
  const std::string page = source_path("docs/" + GetParam()).string();
  write(
      "commands",
      shell(
          R"(awk '/^```$/ { on = 0 } on { print } /^```sh$/ { on = last !~ /^<!-- not run/ } { last = $0 }' )" +
          page)
          .out);
  ASSERT_NE(read("commands"), "");
  const Ended ended = shell("mkdir work && cd work && sh -ex ../commands");
  EXPECT_EQ(ended.status, 0) << ended.err;
}

INSTANTIATE_TEST_SUITE_P(Docs, Guide,
                         ::testing::Values("wrapping.md", "cache.md", "dakota.md", "pest.md",
                                           "commands.md", "climate.md", "planning.md",
                                           "off-grid.md", "chain.md", "python.md"),
                         name_of_test);

}  // namespace
}  // namespace ballast::test
