#include <gmock/gmock.h>

#include "editing.h"

namespace ballast::test {
namespace {

using testing::HasSubstr;

constexpr const char* kBlocks =
    "# param Cost; 1\nparam\tCostStorage := E01 1;\nparam\tCost :=\nE01 10 20 # 30\nE011 5\nE21 "
    "1.5;\nE01 7\n";

TEST(TextEdits, ALabelIsLookedForBetweenMarkersAndOutsideComments) {
  EXPECT_EQ(edited("a.txt", kBlocks, "<scale after='param Cost' until=';' label='E01' by='2'/>"),
            text::replace_all(kBlocks, "10 20", "20 40"));
  EXPECT_EQ(edited("a.txt", kBlocks, "<set after='param Cost' until=';' label='E01' value='3'/>"),
            text::replace_all(kBlocks, "10 20", "3 20"));
  EXPECT_EQ(
      edited("a.txt", kBlocks, "<shift after='param Cost' until=';' by='1'/>"),
      text::replace_all(kBlocks, "10 20 # 30\nE011 5\nE21 1.5", "11 21 # 30\nE011 6\nE21 2.5"));
}

TEST(TextEdits, ABlockThatOnlyRefersToTheMarkerIsPassedOver) {
  const char* idf =
      "Construction, Wall,\n Foam, !- Layer\n Brick;\nMaterial, Brick,\n 0.9; !- Conductivity\n"
      "Material, Foam,\n 0.04; !- Conductivity\nMaterial, Cork,\n 0.05; !- Conductivity\n";
  EXPECT_EQ(edited("a.idf", idf, "<scale after='Foam,' until=';' label='Conductivity' by='2'/>"),
            text::replace_all(idf, "0.04", "0.08"));
  EXPECT_THAT(edited("a.idf", idf, "<scale after='Foam,' until=';' label='Density' by='2'/>"),
              HasSubstr("a.idf:2: the label \"Density\" was not found"));
}

TEST(TextEdits, OnlyVerySmallAndVeryLargeNumbersGetAnExponent) {
  EXPECT_EQ(edited("a.txt", "x 0.00004 0.00005 500000 4500000000000000 5000000000000000\n",
                   "<scale label='x' by='2'/>"),
            "x 8.0e-05 0.0001 1000000 9000000000000000 1.0e+16\n");
}

TEST(TextEdits, SubscriptsDatesAndKeysAreNotValues) {
  EXPECT_EQ(edited("a.txt", "x(1) = 5\n", "<set label='x' value='2'/>"), "x(1) = 2\n");
  EXPECT_EQ(edited("a.txt", "load 2030-01-31 12:30 4 -1e3\n", "<scale label='load' by='2'/>"),
            "load 2030-01-31 12:30 8 -2000.0\n");
  EXPECT_EQ(edited("a.txt", "Gradient 1,65, --- per 1 km\n", "<scale label='Gradient 1' by='2'/>"),
            "Gradient 1,130, --- per 1 km\n");
}

TEST(TextEdits, ACommentNamesOnlyALineOfBareNumbers) {
  EXPECT_EQ(edited("a.idf", "A,\n 0.1; !- Depth\nB,\n 7, !- Size\n 0.2; !- Depth {m}\n",
                   "<scale after='B,' until=';' label='Depth' by='2'/>"),
            "A,\n 0.1; !- Depth\nB,\n 7, !- Size\n 0.4; !- Depth {m}\n");
  EXPECT_THAT(edited("a.txt", "cost = 5 # per depth\n", "<scale label='depth' by='2'/>"),
              HasSubstr("was not found"));
}

TEST(TextEdits, ANumberInDoubtIsRefused) {
  const char* twice = "<scale label='v' by='2'/>";
  EXPECT_THAT(edited("a.txt", "\nv = 1,5\n", twice),
              HasSubstr(R"(a.txt:2: "1,5" may be one number or several)"));
  EXPECT_EQ(edited("a.txt", "v = 1,25\n", twice, "decimal=','"), "v = 2,5\n");
  EXPECT_EQ(edited("a.txt", "v = 1,25\n", twice, "decimal='.'"), "v = 2,50\n");
  EXPECT_EQ(edited("a.txt", "v = 1,250.5\n", twice, "thousands=','"), "v = 2501.0\n");
  EXPECT_EQ(edited("a.txt", "v = 1,2,3 100 200\n", twice), "v = 2,4,6 200 400\n");
  EXPECT_EQ(edited("a.txt", "v 1.5k\n", twice), "v 3.0k\n");
  EXPECT_THAT(edited("a.txt", "v 1.5k\n", "<set label='v' value='2'/>"), HasSubstr("multiplier"));
  EXPECT_THAT(edited("a.txt", "v 1/2\n", twice), HasSubstr("not one plain number"));
}

TEST(TextEdits, ALabelInsideAnotherNameGetsAWarning) {
  std::string warnings;
  const char* prices = "price = 1\ngas price = 2\n";
  EXPECT_EQ(edited("a.txt", prices, "<set label='price' value='5'/>", "", &warnings),
            "price = 5\ngas price = 5\n");
  EXPECT_THAT(warnings,
              HasSubstr(R"(picks both "price" on line 1 of a.txt and "gas price" on line 2)"));
  EXPECT_EQ(
      edited("a.txt", prices, "<set label='price' occurrence='first' value='5'/>", "", &warnings),
      "price = 5\ngas price = 2\n");
  EXPECT_EQ(warnings, "");
}

TEST(TextEdits, FixedColumnsKeepTheirRightEdge) {
  EXPECT_EQ(edited("a.txt", "      1.50       200\n", "<scale line='1' by='100' format='10.2f'/>"),
            "    150.00  20000.00\n");
  EXPECT_EQ(edited("a.txt", "  100.0  7\n", "<set line='1' value='{{x:7.1f}}'/>"), "    2.5  7\n");
  EXPECT_THAT(edited("a.txt", " 1.5\n", "<scale line='1' by='100' format='4.1f'/>"),
              HasSubstr("too wide"));
}

TEST(TextEdits, ARegexReplacesItsGroupWhole) {
  EXPECT_EQ(edited("a.idf", "A,\r\n 0.1, !- Depth\r\nB,\r\n 0.2; !- Depth\r\n",
                   R"x(<scale after='B,' regex='(\S+)[,;] !- Depth$' by='2'/>)x"),
            "A,\r\n 0.1, !- Depth\r\nB,\r\n 0.4; !- Depth\r\n");
  EXPECT_THAT(edited("a.txt", "v = 1.5e3\n", R"x(<scale regex='v = ([\d.]+)' by='2'/>)x"),
              HasSubstr(R"(takes "1.5" out of "1.5e3")"));
}

TEST(TextEdits, WhatPicksNothingNamesThePlaceAndTheNearest) {
  EXPECT_THAT(edited("a.txt", kBlocks, "<scale after='param Cots' label='E01' by='2'/>"),
              HasSubstr(R"(did you mean "param Cost"?)"));
  EXPECT_THAT(edited("a.txt", kBlocks, "<scale after='param Cost' until=';' label='E22' by='2'/>"),
              testing::AllOf(HasSubstr("a.txt:3: the label"), HasSubstr(R"(did you mean "E21"?)")));
  EXPECT_THAT(edited("a.txt", "cost = 1\n", R"x(<scale regex='cots = (\S+)' by='2'/>)x"),
              HasSubstr(R"(did you mean "cost"?)"));
}

}  // namespace
}  // namespace ballast::test
