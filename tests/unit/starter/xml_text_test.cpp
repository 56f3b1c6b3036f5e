#include "ballast/starter/xml_text.h"

#include <gtest/gtest.h>

namespace ballast::starter {
namespace {

TEST(XmlText, MarkupInAValueStaysText) {
  EXPECT_EQ(xml_tag("a", {{"b", R"(<x y="1"/> & 'z')"}, {"empty", ""}, {"c", "&amp;"}}),
            R"(<a b="&lt;x y=&quot;1&quot;/> &amp; 'z'" c="&amp;amp;"/>)");
  EXPECT_EQ(xml_tag("a", {{"b", "/>"}}, ">"), R"(<a b="/>">)");
  EXPECT_EQ(xml_tag("a", {}), "<a/>");
  EXPECT_EQ(xml_escaped(R"(sim <in >"my out" && true)"),
            "sim &lt;in >&quot;my out&quot; &amp;&amp; true");
  EXPECT_EQ(xml_escaped(""), "");
}

TEST(XmlText, ControlCharactersBecomeSpaces) {
  const std::string text = std::string("a\tb\nc\rd\x1B") + '\0' + 'e';
  EXPECT_EQ(xml_tag("a", {{"b", text}}), R"(<a b="a b c d  e"/>)");
  EXPECT_EQ(xml_escaped(text), "a b c d  e");
  EXPECT_EQ(xml_comment(text), "<!-- a b\nc d  e -->");
}

TEST(XmlText, ACommentCannotEndEarly) {
  EXPECT_EQ(xml_comment("--> <a b=\"&\"/> ---"), "<!-- - -> <a b=\"&\"/> - - - -->");
  EXPECT_EQ(xml_comment(""), "<!--  -->");
}

TEST(XmlText, BytesThatAreNotUtf8AreKept) {
  std::string text;  // longer than pugixml's output buffer
  for (int i = 0; i < 2000; ++i) text += "é\xE9\xFF\x80\xF0\x9F";
  EXPECT_TRUE(xml_escaped(text) == text);
  EXPECT_TRUE(xml_comment(text) == "<!-- " + text + " -->");
}

}  // namespace
}  // namespace ballast::starter
