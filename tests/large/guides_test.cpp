// Every command in the docs' guides works.

#include <algorithm>

#include "support/paths.h"
#include "support/toy_study.h"

namespace ballast::test {
namespace {

std::string name_of_test(const ::testing::TestParamInfo<std::string>& info) {
  std::string name = info.param;
  std::replace_if(
      name.begin(), name.end(), [](char c) { return std::isalnum(c) == 0; }, '_');
  return name;
}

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
