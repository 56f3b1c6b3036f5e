// Templates in, outputs out.

#include <fmt/format.h>

#include "support/toy_study.h"

namespace ballast::test {
namespace {

std::string as_utf16(std::string_view latin1) {
  std::string bytes = "\xFF\xFE";
  for (const char c : latin1) bytes += {c, '\0'};
  return bytes;
}

class Files : public ToyStudy {
 protected:
  /// What a template becomes.
  Ended render(std::string_view source, const std::string& flags = "",
               std::string_view attributes = "") const {
    set_up();
    script("sim", R"(cp in.txt "$1/seen"; echo 'y = 1' > out.txt)");
    write("in.template", source);
    edit("study.xml", "<input ", fmt::format("<input {} ", attributes));
    Ended ended = ballast("eval --no-cache " + flags);
    if (ended.status == 0) ended.out = read("seen");
    return ended;
  }

  /// The value that an <output> reads from a file, or the message.
  std::string reading(std::string_view printed, std::string_view attributes) const {
    set_up(R"(cp "$1/printed" out.txt)");
    write("printed", printed);
    edit("study.xml", R"(label="y")", attributes);
    const Ended ended = ballast("eval --no-cache");
    return ended.status == 0 ? ended.out.substr(4, ended.out.size() - 5) : ended.err;
  }
};

TEST_F(Files, PlaceholdersTakeFormatsAndExpressions) {
  // As fmt 9 writes them, whatever version Ballast is built with.
  EXPECT_EQ(render("{{p:#}}|{{p:#06}}|{{p:<#5}}|{{x:#.3g}}|{{x:#}}|{{p:#>3}}", "--set x=250.4").out,
            "2.0|0002.0|2.0  |250.0|250.4|##2");
  EXPECT_EQ(render("{{x}} {{x:f}} {{p:10.3f}} {{1000 * p:.0f}} {{p}} {{p:3d}}", "--set x=1e-5").out,
            "1e-05 0.000010      2.000 2000 2   2");
  EXPECT_EQ(render("{{x / 4}};{{p}}", "", R"(decimal=",")").out, "0,25;2");
}

TEST_F(Files, AFilesOwnBracesStay) {
  EXPECT_EQ(render(R"({"a": {"b": {{x}}}, "c": {{{p}}}})").out, R"({"a": {"b": 1}, "c": {2}})");
  EXPECT_EQ(render("{{own}} <%x%> <% p %>", "", R"(delimiters="&lt;% %&gt;")").out, "{{own}} 1 2");
}

TEST_F(Files, EveryOtherByteOfATemplateStays) {
  EXPECT_EQ(render(as_utf16("\xE6 {{x}}\r\n{{p}}\r")).out, as_utf16("\xE6 1\r\n2\r"));
  EXPECT_EQ(render("\x80\x81\xB0 {{x}}\r\n{{p}}").out, "\x80\x81\xB0 1\r\n2");
  EXPECT_EQ(render("\xEF\xBB\xBF{{x}} {{p}}\n").out,
            "\xEF\xBB\xBF"
            "1 2\n");
}

TEST_F(Files, FaultsInATemplateNameTheLineAndTheFix) {
  EXPECT_THAT(render("{{p}}\n{{x:4.1f}}", "--set x=1234").err,
              HasSubstr("in.template:2: {{x:4.1f}} is 1234.0, too wide"));
  EXPECT_THAT(render("{{p}}\n\n{{xx}}").err,
              HasSubstr(R"(in.template:3: no variable named "xx"; did you mean "x"?)"));
  EXPECT_THAT(render("{{x}}").err,
              HasSubstr(R"(warning: study.xml:9: "p" is not used in any template)"));
}

TEST_F(Files, RoundingThatHidesASpreadGetsAWarningAndEqualInputsRunOnce) {
  set_up(kParabola, kSamples);
  write("in.template", "x={{x}}\np={{p:.0f}}\n");
  EXPECT_THAT(expect(0, "run").err, HasSubstr("in.template:2: rounding in {{p:.0f}}"));
  EXPECT_EQ(starts(), 3);

  set_up(R"(printf 'y = %.0f\n' "$p" > out.txt)", kSamples);
  EXPECT_THAT(expect(0, "run").err, HasSubstr("too coarse for its spread"));
}

TEST_F(Files, ALabelMatchesWholeWordsAndItsDigitsAreNotTheValue) {
  const char* printed =
      "fixed_cost = 1\ncost = 2\nCO2 = 5\nTotal (2030): 12.5\nflows 1.024-0.1477\n";
  EXPECT_EQ(reading(printed, R"(label="cost")"), "2");
  EXPECT_EQ(reading(printed, R"(label="CO2")"), "5");
  EXPECT_EQ(reading(printed, R"x(label="Total (2030)")x"), "12.5");
  EXPECT_EQ(reading(printed, R"(label="flows")"), "1.024");
  EXPECT_EQ(reading(printed, R"(label="flows" field="2")"), "-0.1477");
  EXPECT_THAT(reading(printed, R"(label="flow")"), HasSubstr(R"(did you mean "flows"?)"));

  EXPECT_EQ(reading(printed, R"(label="Total")"), "12.5");
  EXPECT_EQ(reading(printed, R"(label="Total" field="2")"), "12.5");

  reading("Total 2030: 12.5\n", R"(label="Total")");
  const Ended check = expect(0, "check --no-cache");
  EXPECT_THAT(check.out, HasSubstr("out.txt:1  Total 2030: 12.5"));
  EXPECT_THAT(check.err, HasSubstr("may be part of the heading"));
}

TEST_F(Files, SeveralMatchesNeedAChoice) {
  const char* printed = "y = 3\ny = 2\ny = 1\n";
  EXPECT_THAT(reading(printed, R"(label="y")"),
              HasSubstr("matches 3 times, with different values"));
  EXPECT_EQ(reading(printed, R"(label="y" occurrence="last")"), "1");
  EXPECT_EQ(reading(printed, R"x(regex="y = (\S+)" occurrence="2")x"), "2");
  EXPECT_EQ(reading("y = 3\ny = 3.0\n", R"(label="y")"), "3");
}

TEST_F(Files, FortranNumbersReadAndNonNumbersFail) {
  EXPECT_EQ(reading("y = 1.5D+03", R"(label="y")"), "1500");
  EXPECT_EQ(reading("y = 1.5-100", R"(label="y")"), "1.5e-100");
  for (const char* bad : {"y = NaN 4", "y = -Inf 4", "y = ***** 4"})
    EXPECT_THAT(reading(bad, R"(label="y")"), HasSubstr("was found where a number was expected"))
        << bad;
}

TEST_F(Files, AmbiguousMarksAreRefusedUntilSettled) {
  EXPECT_THAT(reading("y = 1,234", R"(label="y")"), HasSubstr("ambiguous"));
  EXPECT_EQ(reading("y = 1,234", R"(label="y" decimal=",")"), "1.234");
  EXPECT_EQ(reading("y = 1.234,5", R"(label="y" decimal="," thousands=".")"), "1234.5");
}

TEST_F(Files, OutputsReadAlikeInEveryEncoding) {
  for (const std::string& printed : {std::string("a\nT °C: 7\n"),
                                     std::string("a\rT \xB0"
                                                 "C: 7\r"),
                                     as_utf16("a\r\nT \xB0"
                                              "C: 7\r\n")})
    EXPECT_EQ(reading(printed, R"(label="T °C")"), "7");
}

TEST_F(Files, ColumnsReadAlikeHoweverTheTableWasSaved) {
  for (const char* table :
       {"month,Power\nJan,1.5\nFeb,2.25\n", "Results\n\nmonth;Power\r\nJan;1,5\r\n\r\nFeb;2,25\r\n",
        "month   Power\n-----   -----\nJan      1.5\nFeb     2.25\n",
        "Power\tmonth\n$\t\n1.5\tJan\n2.25\tFeb"}) {
    EXPECT_EQ(reading(table, R"(column="Power" reduce="sum")"), "3.75") << table;
    EXPECT_EQ(reading(table, R"(column="Power" row="Feb")"), "2.25") << table;
  }
  EXPECT_EQ(reading("1236.5678495.000-900.000\n", R"(line="1" chars="9-16")"), "8495");
}

TEST_F(Files, JsonAndXmlAreReadByPath) {
  const char* printed = R"({"a": {"b": [4, 5.5], "c": null}})";
  EXPECT_EQ(reading(printed, R"(json="/a/b/1")"), "5.5");
  EXPECT_EQ(reading(printed, R"(json="/a/b" reduce="max")"), "5.5");
  EXPECT_THAT(reading(printed, R"(json="/a/c")"), HasSubstr("the run failed"));
  const char* xml = R"(<r><unit id="pv" kw="3">7</unit><unit id="wind" kw="4">8</unit></r>)";
  EXPECT_EQ(reading(xml, R"(xpath="//unit[@id='wind']")"), "8");
  EXPECT_EQ(reading(xml, R"x(xpath="sum(//@kw)")x"), "7");
  EXPECT_THAT(reading(xml, R"(xpath="//none")"), HasSubstr("the run failed"));
}

TEST_F(Files, SqlReadsAndCannotWrite) {
  ASSERT_EQ(shell("sqlite3 made.db 'CREATE TABLE t (v); INSERT INTO t VALUES (2), (3.5)'").status,
            0);
  const std::string database = read("made.db");
  EXPECT_EQ(reading(database, R"(sql="SELECT sum(v) FROM t")"), "5.5");
  EXPECT_THAT(reading(database, R"(sql="SELECT v FROM t WHERE v > 9")"),
              HasSubstr("the run failed"));
  EXPECT_THAT(reading(database, R"(sql="DELETE FROM t RETURNING 1")"), HasSubstr("read"));
}

TEST_F(Files, ExpressionsUseOtherOutputsAndFailIfMarksARun) {
  set_up(std::string(kParabola) + R"(; [ "$x" != 2 ] || echo 'did not converge')");
  add_to_model(R"(<output name="z" expr="y + 10 * p"/><fail-if regex="not converge"/>)");
  EXPECT_EQ(expect(0, "eval").out, "y = 3\nz = 23\n");
  EXPECT_THAT(expect(3, "eval --set x=2").err,
              HasSubstr("stdout:1: <fail-if> matches \"did not converge\""));
}

}  // namespace
}  // namespace ballast::test
