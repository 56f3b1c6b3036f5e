#include <fmt/format.h>

#include "support/data/own_and_real.h"
#include "support/toy_study.h"

namespace ballast::test {
namespace {

class Dakota : public ToyStudy {
 protected:
  /// A stand-in driver that keeps its parameters file, and answers with `results`.
  Ended drive(std::string_view results, std::string_view attributes = "",
              std::string_view variables = R"(<fixed name="w" value="1"/>)") const {
    script("driver", fmt::format("cp \"$1\" {0}/seen; cp {0}/answer \"$2\"", path().string()));
    write("answer", results);
    write("study.xml", fmt::format(R"(<study><model type="dakota" {}><command>./driver</command>
      {}</model>
      <variables>{}</variables></study>)",
                                   attributes, outputs, variables));
    return ballast("eval --no-cache");
  }

  std::string outputs =
      R"(<output name="area"/><output name="stress"/><output name="displacement"/>)";
};

using DakotaParameters = OwnAndReal<Dakota>;
INSTANTIATE_OWN_AND_REAL(DakotaParameters);

TEST_P(DakotaParameters, AreDakotasOwnByteForByte) {
  using Values = std::vector<std::pair<const char*, double>>;
  const Values real{{"w", 1}, {"t", 1}, {"L", 20}, {"p", 500}, {"E", 2.9e7}, {"X", 50}, {"Y", 100}};
  const Values own{{"span", 12.5}, {"T", -40}, {"gap", 3e-4}, {"Young", 2.1e11}};
  std::string variables;
  for (const auto& [name, value] : is_real() ? real : own)
    variables += fmt::format(R"(<fixed name="{}" value="{}"/>)", name, value);
  if (!is_real()) outputs = R"(<output name="mass"/><output name="sag"/>)";
  drive(is_real() ? "1\n2\n3\n" : "1\n2\n", "", variables);
  EXPECT_EQ(read("seen"), read(data("dakota/params.in").string()));
}

TEST_F(Dakota, ApreproFilesHoldIntegersAndWords) {
  drive("1 2 3", R"(format="aprepro")",
        R"(<design name="n" type="integer" min="3" max="3"/><fixed name="s" value="oak"/>)");
  EXPECT_THAT(
      read("seen"),
      ::testing::AllOf(HasSubstr("{ DAKOTA_VARS     =                      2 }\n"),
                       HasSubstr("{ n               =                      3 }\n"),
                       HasSubstr(R"({ s               = "oak" })"), HasSubstr("{ ASV_2:stress ")));
}

TEST_F(Dakota, ResultsGoByLabelOrByOrder) {
  const char* expected = "area = 1\nstress = 2500\ndisplacement = 3\n";
  EXPECT_EQ(drive("1 f1\n2.5D+03\n3 f3\n[ 9 9 ]\n").out, expected);
  EXPECT_EQ(drive("3 displacement\r\n1 area\r\n2500 stress\r\n").out, expected);
  EXPECT_THAT(drive("1 a\n2 b\n3 c\n", R"(labeled="true")").err,
              HasSubstr(R"(no value is labelled "area")"));
  EXPECT_THAT(drive("2 stress\n1\n3\n").err, HasSubstr("in the driver's order"));
  EXPECT_THAT(drive("1\n2\n").err, HasSubstr("it holds 2 values, but the study has 3"));
  EXPECT_THAT(drive("FAIL\n").err, HasSubstr(R"(the driver wrote "fail")"));
  EXPECT_EQ(drive("1\nnan\n3\n").status, 3);
}

class Pest : public ToyStudy {
 protected:
  Ended follow(std::string_view instructions, std::string_view printed,
               std::string_view source = "ptf ~\n~ K    ~\n") const {
    script("model", fmt::format("cp model.in {0}/seen; cp {0}/printed model.out", path().string()));
    write("model.tpl", source);
    write("model.ins", instructions);
    write("printed", printed);
    write("study.xml", R"(<study><model type="pest"><command>./model</command>
      <input template="model.tpl" file="model.in"/><instructions from="model.ins" file="model.out"/></model>
      <variables><fixed name="k" value="-0.000123456789"/><fixed name="n" value="3"/></variables></study>)");
    return ballast("eval --no-cache");
  }
};

TEST_F(Pest, AValueFillsItsSpaceAndIsTheSameInEach) {
  follow("pif ~\nl1 !a!", "1", "ptf #\r\n[# K       #][#k             #][#n #]\r\n");
  EXPECT_EQ(read("seen"), "[-1.23457e-4][     -1.23457e-4][ 3.0]\r\n");
  EXPECT_THAT(follow("pif ~\nl1 !a!", "1", "ptf #\n\n#k#").err, HasSubstr("model.tpl:3"));
  EXPECT_THAT(follow("pif ~\nl1 !a!", "1", "ptf #\n#kk   #").err,
              HasSubstr(R"(did you mean "k"?)"));
}

TEST_F(Pest, EveryInstructionIsFollowed) {
  const Ended ended = follow(
      "pif %\n%STEP 2% %STRAIN%\nl1 w w !a! !dum! %=% !b!%;%\n& t28 !c!\nL2 [d]1:8 [e]9:16 "
      "(f)19:21\n",
      "STEP 2 STRESS\n0\nSTEP 2 STRAIN\nx y 1.5 9 z=2.5D0;     7777 3\n\n1236.5678495.000  "
      "-900.25\n");
  EXPECT_EQ(ended.out, "a = 1.5\nb = 2.5\nc = 3\nd = 1236.567\ne = 8495\nf = -900.25\n");
  EXPECT_EQ(ended.messages(), "");
}

TEST_F(Pest, FaultsNameTheLinesOfBothFiles) {
  EXPECT_THAT(follow("pif ~\nl1\nl1 ~x=~ !a!", "1\n2\n").err,
              ::testing::AllOf(HasSubstr("model.out:2"), HasSubstr("model.ins:3")));
  EXPECT_THAT(follow("pif ~\nl1 [a]5", "1").err, HasSubstr("model.ins:2: write \"[a]5\" as"));
  EXPECT_THAT(follow("pif ~\nl1 !a! !A!", "1 2").err, HasSubstr("read twice"));
  EXPECT_THAT(follow("pif ~\nl1 [a]1:4", "11.162").err,
              HasSubstr(R"(take "11.1" out of "11.162")"));
}

TEST_F(Pest, WhiteSpaceIsBlanksAndTabsAlone) {
  EXPECT_EQ(follow("pif ~\nl1 w w !a!", "CELL 3,4 10.5 11.5").out, "a = 10.5\n");
  EXPECT_EQ(follow("pif ~\nl1 w !a! !b!", "CELL 3,4 10.5").out, "a = 3\nb = 4\n");
}

TEST_F(Pest, OnlyADeclaredIntegerIsWrittenWithoutAPoint) {
  follow("pif ~\nl1 !a!", "1", "ptf ~\n~n    ~");
  edit("study.xml", R"(<fixed name="n" value="3"/>)", R"(<design name="n" choices="250, 500"/>)");
  expect(0, "eval");
  EXPECT_EQ(read("seen"), "  250.0");
  edit("study.xml", "choices=", R"(type="integer" choices=)");
  expect(0, "eval");
  EXPECT_EQ(read("seen"), "    250");
}

}  // namespace
}  // namespace ballast::test
