#include "ballast/platform/quoting/windows_command.h"

#include <gtest/gtest.h>

namespace ballast::platform {
namespace {

// The right-hand sides are in the table of Microsoft's "Parsing C command-line arguments".
TEST(WindowsCommand, ArgumentsAreWrittenAsMicrosoftsTableReadsThem) {
  EXPECT_EQ(windows_argument("a b c"), R"("a b c")");
  EXPECT_EQ(windows_argument(R"(ab"c)"), R"("ab\"c")");
  EXPECT_EQ(windows_argument(R"(a\\\b)"), R"(a\\\b)");
  EXPECT_EQ(windows_argument(R"(a\"b)"), R"("a\\\"b")");
  EXPECT_EQ(windows_argument(R"(my folder\)"), R"("my folder\\")");
  EXPECT_EQ(windows_argument(""), R"("")");
}

TEST(WindowsCommand, WhatCmdCouldRunIsAHazard) {
  for (const char* word : {"a&b", "a|b", "a>b", "a<b", "%PATH%", "!x!", "^", "\"", "a\nb", "a) b"})
    EXPECT_TRUE(batch_hazard(word)) << word;
  for (const char* word : {"-1.5e+3", R"(C:\Program Files (x86)\a)", "a=b,c;d", "Århus", ""})
    EXPECT_FALSE(batch_hazard(word)) << word;
}

TEST(WindowsCommand, ABatchFileGetsEachValueInOnePiece) {
  EXPECT_EQ(batch_argument("1.5"), "1.5");
  EXPECT_EQ(batch_argument("a=b"), R"("a=b")");
  EXPECT_EQ(batch_argument(""), R"("")");
  EXPECT_EQ(batch_line(R"(sim 5% a&b "c&d")"), R"(sim 5%% a^&b "c&d")");
}

// By the rules for quotes that `cmd /?` prints.
TEST(WindowsCommand, CmdIsGivenAPairOfQuotesToTakeOff) {
  EXPECT_EQ(cmd_arguments({"/d", "/c", "my tool.bat", "a b", ">", "out"}),
            R"( /d /c ""my tool.bat" "a b" > out")");
  EXPECT_EQ(cmd_arguments({"/C", R"(type "a b.txt")"}), R"( /C "type "a b.txt"")");
  EXPECT_EQ(cmd_arguments({"/?"}), R"( "/?")");
}

}  // namespace
}  // namespace ballast::platform
