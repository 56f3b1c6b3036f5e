#include <gmock/gmock.h>

#include "editing.h"

namespace ballast::test {
namespace {

using testing::HasSubstr;

TEST(PathEdits, JsonKeepsItsLayoutAndTheTypesOfItsNumbers) {
  EXPECT_EQ(edited("a.json", R"({"a/b": 3.0, "n": 1, // two
  "l": [1, [2.5, null]], "\u00e4": "1"})",
                   "<set path='/a~1b' value='{{four}}'/><set path='/n' value='{{1e6 * four}}'/>"
                   "<scale path='/l' by='2'/><shift path='/ä' by='1'/>"),
            R"({"a/b": 4.0, "n": 4000000, // two
  "l": [2, [5.0, null]], "\u00e4": "2"})");
}

TEST(PathEdits, YamlIsFoundAfterWideCharactersAndKeepsAnchors) {
  EXPECT_EQ(edited("a.yaml",
                   "é: {ü: 1, c: &k 2} # 3\r\ntechs:\r\n  pv: {cost: 10}\r\n  gas:\r\n    cost: "
                   "!!float 1_000\r\n",
                   "<set path='/é/c' value='{{tiny}}'/><scale path='/techs/*/cost' by='{{x}}'/>"),
            "é: {ü: 1, c: &k 1.0e-05} # 3\r\ntechs:\r\n  pv: {cost: 25}\r\n  gas:\r\n    cost: "
            "!!float 2500\r\n");
}

TEST(PathEdits, AYamlAliasIsNotEditedThroughItsAnchorUnasked) {
  const char* shared = "base: &b {cost: 1}\npv:\n  <<: *b\n";
  EXPECT_THAT(edited("a.yaml", shared, "<scale path='/pv/cost' by='2'/>"),
              HasSubstr("a.yaml:1: /pv/cost is an alias"));
  EXPECT_EQ(edited("a.yaml", shared, "<scale path='/*/cost' by='2'/>"),
            "base: &b {cost: 2}\npv:\n  <<: *b\n");
}

TEST(PathEdits, TomlTablesArraysAndDottedKeys) {
  EXPECT_EQ(
      edited("a.toml", "t = { 'é' = 1_000, b.c = 2.0 }\n[[p]]\nv = [1, 2] # 3\n[[p]]\nv = [0xDE]\n",
             "<scale path='/t/é' by='2'/><set path='/t/b/c' value='{{four}}'/><shift path='/p/*/v' "
             "by='1'/>"),
      "t = { 'é' = 2000, b.c = 4.0 }\n[[p]]\nv = [2, 3] # 3\n[[p]]\nv = [223]\n");
}

TEST(PathEdits, IniSectionsListsAndDecimalCommas) {
  EXPECT_EQ(edited("a.ini", "top=1\n[PV]\nCost : 2 ; EUR\nshape = 1, 2,\n  3\n[gas]\ncost = 2\n",
                   "<scale path='/top' by='2'/><scale path='/pv/cost' by='2'/><scale "
                   "path='/PV/shape' by='2'/>"),
            "top=2\n[PV]\nCost : 4 ; EUR\nshape = 2, 4,\n  6\n[gas]\ncost = 2\n");
  const char* twice = "<scale path='/a/v' by='3'/>";
  EXPECT_THAT(edited("a.ini", "[a]\nv = 1,5\n", twice), HasSubstr("decimal mark"));
  EXPECT_EQ(edited("a.ini", "[a]\nv = 1,5\n", twice, "decimal=','"), "[a]\nv = 4,5\n");
  EXPECT_EQ(edited("a.ini", "[a]\nv = 1,5\n", twice, "decimal='.'"), "[a]\nv = 3,15\n");
}

TEST(PathEdits, NamelistsKeepTheirCommasAndTheirPrecision) {
  const char* input =
      "title 1\n&Plant area = 50., eta=1.5D-1, s='a/b', ! 2\n v = 3*1.5, 2, w(2) = 1 /\n&g "
      "k=1/\n&g k=2 &end\n";
  EXPECT_EQ(edited("fort.5", input,
                   "<set path='/plant/AREA' value='{{four}}'/><scale path='/plant/eta' by='2'/>"
                   "<scale path='/plant/v' by='2'/><set path='/plant/w(2)' value='7'/><shift "
                   "path='/g/1/k' by='1'/>"),
            "title 1\n&Plant area = 4.0, eta=0.3D0, s='a/b', ! 2\n v = 3*3.0, 4, w(2) = 7 /\n&g "
            "k=1/\n&g k=3 &end\n");
  EXPECT_THAT(edited("a.nml", input, "<scale path='/plant/v/1' by='2'/>"),
              HasSubstr("a.nml:3: /Plant/v/1 is one of 3"));
}

TEST(PathEdits, MathProgDataIsPickedByItsSubscripts) {
  const auto twice = [](const char* data, const std::string& path) {
    return edited("a.dat", data, "<scale path='" + path + "' by='2'/>");
  };
  const char* sliced = "param C default -1 := [R,*,*]: 2020 2030 :=\nA 1 2\nB 3 .;";
  EXPECT_EQ(twice(sliced, "/C"), "param C default -1 := [R,*,*]: 2020 2030 :=\nA 2 4\nB 6 .;");
  EXPECT_EQ(twice(sliced, "/C/*/*/2020"),
            "param C default -1 := [R,*,*]: 2020 2030 :=\nA 2 2\nB 6 .;");
  EXPECT_EQ(twice("param r default 0.05 :=;", "/r"), "param r default 0.1 :=;");
  EXPECT_EQ(twice("param d (tr) : a b := x 1 2;", "/d/b/x"), "param d (tr) : a b := x 1 4;");
  EXPECT_EQ(twice("param d := a 1 b 2;", "/d/b"), "param d := a 1 b 4;");
  EXPECT_EQ(twice("param d :=\nR A 2020 1\nR B 2020 2\n;", "/d/R/B"),
            "param d :=\nR A 2020 1\nR B 2020 4\n;");
  EXPECT_EQ(twice("param : S : p q :=\na 1 2\nb 3 4;", "/q"), "param : S : p q :=\na 1 4\nb 3 8;");
}

TEST(PathEdits, TextStaysText) {
  const char* set = "<set path='/g/k' value='{{word}}'/>";
  EXPECT_EQ(edited("a.json", R"({"g": {"k": "x"}})", set), R"({"g": {"k": "a, \"b\" <&'\\"}})");
  EXPECT_EQ(edited("a.yaml", "g: {k: x}", set), R"(g: {k: "a, \"b\" <&'\\"})");
  EXPECT_EQ(edited("a.toml", "g.k = 'x'", set), R"(g.k = "a, \"b\" <&'\\")");
  EXPECT_EQ(edited("a.nml", "&g k='x'/", set), R"(&g k='a, "b" <&''\'/)");
  EXPECT_EQ(edited("a.xml", "<g k='x'/>", "<set xpath='/g/@k' value='{{word}}'/>"),
            R"(<g k='a, &#34;b&#34; &#60;&#38;&#39;\'/>)");
  EXPECT_EQ(edited("a.json", R"({"on": false})", "<set path='/on' value='true'/>"),
            R"({"on": true})");
}

TEST(PathEdits, AMissingKeyNamesThePlaceAndTheNearest) {
  const char* yaml = "x: 1\ntechs:\n  ccgt: {eff: 1, l: [1]}\n";
  EXPECT_THAT(edited("a.yml", yaml, "<set path='/techs/cgct/eff' value='1'/>"),
              HasSubstr(R"(a.yml:3: /techs has no "cgct"; did you mean "ccgt"?)"));
  EXPECT_THAT(edited("a.yml", yaml, "<set path='/techs/ccgt' value='1'/>"),
              HasSubstr("choose from: eff, l"));
  EXPECT_THAT(edited("a.yml", yaml, "<set path='/techs/ccgt/l/1' value='1'/>"),
              HasSubstr("a list of 1, counted from 0"));
}

TEST(PathEdits, AFileThatNoLongerParsesNamesItsLine) {
  for (const auto& [name, bytes] :
       std::vector<std::pair<std::string, std::string>>{{"a.json", "{\"a\": 1\n \"b\": 2}"},
                                                        {"a.yaml", "a: 1\n b: [2\n"},
                                                        {"a.toml", "a = 1\nb = = 2\n"},
                                                        {"b.toml", "a = 1\nb = 2 °C\n"},
                                                        {"a.ini", "a = 1\n[b\n"},
                                                        {"a.nml", "\n&a b = 1,\n"},
                                                        {"a.dat", "param a : x y :=\nr 1;"}}) {
    EXPECT_THAT(edited(name, bytes, "<set path='/a' value='2'/>"),
                HasSubstr(name + ":2: not valid"));
  }
  EXPECT_THAT(edited("a.xml", "<a>\n<b></a>", "<set xpath='/a' value='2'/>"),
              HasSubstr("a.xml:2: not valid XML"));
}

TEST(XmlEdits, ElementsAttributesAndRowsOfNumbers) {
  const char* xml =
      "<m>\r\n<t n=\"R&amp;D\" c = '1.0'> 2 </t><!-- 3 --><l>1 2\n3</l><d><![CDATA[4]]></d></m>";
  EXPECT_EQ(
      edited("a.xml", xml, R"(<scale xpath="//t[@n='R&amp;D']/@c | //t | //l | //d" by='2'/>)"),
      "<m>\r\n<t n=\"R&amp;D\" c = '2.0'> 4 </t><!-- 3 --><l>2 4\n6</l><d><![CDATA[8]]></d></m>");
  EXPECT_THAT(edited("a.xml", "<m><tech name='wind'>1</tech></m>",
                     R"(<scale xpath="//tech[@name='wnid']" by='2'/>)"),
              HasSubstr(R"(matches nothing: the file has no "wnid"; did you mean "wind"?)"));
}

}  // namespace
}  // namespace ballast::test
