#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <bit>
#include <cmath>

#include "ballast/text/encoding.h"
#include "ballast/text/expression.h"
#include "ballast/text/numbers/number.h"
#include "ballast/text/numbers/quantity.h"
#include "ballast/text/tables/csv.h"
#include "ballast/text/tables/table.h"
#include "support/sandbox.h"

namespace ballast::text {
namespace {

using test::error_of;
using ::testing::HasSubstr;

TEST(Numbers, EveryDoubleReadsBackExactly) {
  EXPECT_TRUE(rc::check([] {
    const auto value =
        std::bit_cast<double>(*rc::gen::resize(100, rc::gen::arbitrary<std::uint64_t>()));
    RC_PRE(std::isfinite(value));
    RC_ASSERT(parse_number(format_number(value)).value_or(NAN) == value);
  }));
}

TEST(Numbers, ALastDigitsWorthIsKnown) {
  EXPECT_DOUBLE_EQ(whole_number("1.250e3")->resolution, 1);
  EXPECT_DOUBLE_EQ(whole_number("0.25")->resolution, 0.01);
}

TEST(Encodings, AnyBytesWithoutAMarkComeBackUnchanged) {
  EXPECT_TRUE(rc::check([](std::string bytes) {
    std::erase(bytes, '\0');
    bytes.insert(0, "a");
    const Encoding encoding = detect_encoding(bytes);
    RC_ASSERT(encode(decode(bytes, encoding), encoding) == bytes);
  }));
}

TEST(Encodings, AreToldApart) {
  EXPECT_EQ(decode("\x80 \xE6"), "€ æ");
  EXPECT_EQ(decode(std::string("\xFE\xFF\0a\x20\xAC", 6)), "a€");
  EXPECT_EQ(decode(std::string("a\0b\0c\0d\0", 8)), "abcd");
}

TEST(Tables, TextThatLooksLikeAFormulaStaysTextAndReadsBack) {
  CsvWriter csv;
  csv.cell("name")
      .cell("v")
      .end_row()
      .cell("=1+1")
      .cell(-2.5)
      .end_row()
      .cell("a,\"b\"")
      .cell(3.0)
      .end_row();
  EXPECT_EQ(csv.text(), "name,v\n'=1+1,-2.5\n\"a,\"\"b\"\"\",3\n");
  const Table table = parse_table(csv.text(), "t.csv");
  EXPECT_EQ(table.rows.at(0).cells[0], "=1+1");
  EXPECT_EQ(table.rows.at(1).cells[0], "a,\"b\"");
}

TEST(Tables, FaultsNameTheLine) {
  const Table table = parse_table("Title\n\nhour,power\n1,5\n2,oops\n", "t.csv");
  EXPECT_THAT(error_of([&] { table.numbers(table.column("power")); }), HasSubstr("t.csv:5"));
  EXPECT_THAT(error_of([&] { table.column("powr"); }), HasSubstr(R"(did you mean "power"?)"));
}

TEST(Expressions, FollowTheUsualPrecedence) {
  const auto value = [](const char* text) {
    return Expression(text, {"a", "b"}, {})(std::array{2.0, 3.0});
  };
  EXPECT_EQ(value("-a^2 + b * 2"), 2);
  EXPECT_EQ(value("a > b ? 1 : max(a, b, 2.5)"), 3);
  EXPECT_EQ(value("mod(7, b) + floor(2.9)"), 3);
  for (const char* malformed : {"a +", "a = 1", "1,5", "(a"})
    EXPECT_NE(error_of([&] { value(malformed); }), "") << malformed;
}

TEST(Quantities, TakeUnits) {
  EXPECT_EQ(parse_duration("1h 30min"), 5400);
  EXPECT_EQ(parse_duration("5 parsecs"), std::nullopt);
  EXPECT_EQ(parse_bytes("1.5 MB"), 1.5e6);
  EXPECT_EQ(parse_bytes("2GiB"), 2147483648.0);
}

}  // namespace
}  // namespace ballast::text
