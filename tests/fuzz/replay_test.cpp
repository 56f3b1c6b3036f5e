#include <gtest/gtest.h>

#include <set>

#include "ballast/text/file.h"
#include "fuzz/targets.h"
#include "support/paths.h"

namespace ballast::fuzz {
namespace {

/// A file whose name starts with "bad" must be refused, and any other taken.
TEST(Corpus, EveryParserHasInputsAndSurvivesThemCutShort) {
  for (const auto& [target, parsers] : targets()) {
    std::set<std::string> fed;
    for (const auto& entry :
         std::filesystem::directory_iterator(test::source_path("tests/fuzz/corpus/" + target))) {
      const std::string input = text::read_bytes(entry.path());
      fed.insert(input.substr(0, input.find('\n')));
      EXPECT_NE(feed(target, input), entry.path().filename().native().starts_with("bad"))
          << entry.path();
      for (std::size_t size = 0; size < input.size(); size += 3)
        feed(target, input.substr(0, size));
    }
    for (const auto& parser : parsers)
      EXPECT_TRUE(fed.contains(parser.first)) << target << " " << parser.first;
  }
}

}  // namespace
}  // namespace ballast::fuzz
