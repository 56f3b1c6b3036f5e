// A number is a whole token, for every reader.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "ballast/adapters/pest/instruction_file.h"
#include "ballast/starter/output_numbers.h"
#include "ballast/text/strings.h"
#include "reading.h"

namespace ballast::test {
namespace {

using testing::HasSubstr;

/// A number as some program prints it, and what it means.
struct Printed {
  std::string text;
  double value = 0;
  bool is_plain = false;  ///< so that a label must read it, not refuse it
};

/// Each printer is given whole cents, so that what it prints is known exactly.
class Printer {
 public:
  explicit Printer(unsigned seed) : random_(seed) {}

  std::size_t below(std::size_t count) { return random_() % count; }
  std::string one_of(const std::vector<std::string>& texts) { return texts[below(texts.size())]; }

  Printed next() {
    cents_ = 1 + below(static_cast<std::size_t>(std::pow(10, 1 + below(10))));
    is_negative_ = below(2) == 0;
    switch (below(5)) {
      case 0:
        return as_c();
      case 1:
        return as_fortran();
      case 2:
        return as_python();
      case 3:
        return as_spreadsheet();
      default:
        return as_accountant();
    }
  }

 private:
  double size() const { return static_cast<double>(cents_) / 100; }
  double value() const { return is_negative_ ? -size() : size(); }
  std::string sign() const { return is_negative_ ? "-" : ""; }

  std::string grouped(const std::string& mark, char point) const {
    std::string digits = std::to_string(cents_ / 100);
    for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, mark);
    return fmt::format("{}{}{:02}", digits, point, cents_ % 100);
  }

  Printed as_c() {
    const std::string format =
        one_of({"{:.2f}", "{:+.2f}", "{:.12e}", "{:.12E}", "{:.13g}", "{:016.2f}", "{:a}"});
    return {fmt::format(fmt::runtime(format), value()), value(), true};
  }

  Printed as_fortran() {
    const std::string digits = std::to_string(cents_);
    const int power = static_cast<int>(digits.size()) - 2;
    if (below(4) == 0)
      return {fmt::format("{}0.{}{:+}", sign(), digits, power - 110), value() * 1e-110, true};
    if (below(4) == 0) return {fmt::format("{}{}.", sign(), cents_), 100 * value(), true};
    const std::string exponent = fmt::format("{}{:+03}", one_of({"E", "D", "Q"}), power);
    return {fmt::format("{}{}.{}{}", sign(), one_of({"0", ""}), digits,
                        below(4) == 0 && exponent[0] != 'Q' ? text::replace_all(exponent, "+", " ")
                                                            : exponent),
            value(), true};
  }

  Printed as_python() {
    const std::string digits =
        below(3) == 0 ? sign() + grouped("_", '.') : fmt::format("{}", value());
    return {fmt::format(fmt::runtime(one_of({"{}", "np.float64({})", "array([{}])", "[{}]",
                                             "Decimal('{}')", "\x1b[1;32m{}\x1b[0m"})),
                        digits),
            value(), true};
  }

  Printed as_spreadsheet() {
    if (below(6) == 0) return {fmt::format("{}{}×10^-2", sign(), cents_), value(), true};
    const std::string digits = below(2) == 0 ? grouped(one_of({",", "'", " ", ""}), '.')
                                             : grouped(one_of({".", " ", "\xC2\xA0", ""}), ',');
    return {(is_negative_ ? one_of({"-", "−", "–"}) : "") + digits, value()};
  }

  Printed as_accountant() {
    const std::string form =
        is_negative_ ? one_of({"-${}", "$-{}", "-€ {}", "-EUR {}", "{}-", "({})", "(${})", "$({})",
                               "$ ({})", "{} €-", "{} CR", "- ${}", "-{} kr"})
                     : one_of({"${}", "$   {}", "£{}", "USD{}", "{} €", "R$ {}"});
    return {fmt::format(fmt::runtime(form), grouped(one_of({",", ""}), '.')), value()};
  }

  std::mt19937 random_;
  std::size_t cents_ = 0;
  bool is_negative_ = false;
};

/// Counts what the readers make of one printed number.
class Jury {
 public:
  void judge(const std::string& reader, const std::string& file, const evaluate::Reading& reading,
             double truth) {
    ++(reading.error.empty() ? read : refused)[reader];
    if (!reading.error.empty() || std::abs(reading.value - truth) <= 1e-12 * std::abs(truth))
      return;
    if (++wrong <= 20)
      ADD_FAILURE() << reader << " read " << reading.value << " for " << truth << " from: " << file;
  }

  std::map<std::string, int> read;
  std::map<std::string, int> refused;
  int wrong = 0;
};

evaluate::Reading pest_reading(const std::string& instruction, const std::string& file) try {
  evaluate::Document document("out", file);
  return adapters::follow_instructions(adapters::parse_instructions("pif ~\n" + instruction, "i"),
                                       document, 0)
      .at(0);
} catch (const InputError& error) {
  return {.error = error.what()};
}

TEST(Numbers, HoweverOneIsPrintedEveryReaderReturnsItOrRefuses) {
  Printer printer(17);
  Jury jury;
  for (int trial = 0; trial < 3000; ++trial) {
    const Printed number = printer.next();
    const std::string start = printer.one_of({"cost = ", "cost: ", "cost=", "cost\t",
                                              "Net cost (EUR) ..... ", "cost | ", "CO2 cost is "});
    const std::string line =
        start + number.text +
        printer.one_of({"", " kWh", " EUR/MWh", "; step 7", "   (of 12)", " | 3.5"});
    const auto ask = [&](const std::string& reader, const std::string& file,
                         const std::string& attributes) {
      const evaluate::Reading reading = reading_of(file, attributes);
      jury.judge(reader, file, reading, number.value);
      return reading.error;
    };
    const std::string refusal = ask("label", "run 1\n" + line + "\n", "label='cost'");
    if (number.is_plain) {
      EXPECT_EQ(refusal, "");
    }
    ask("line", line, "line='1'");
    for (const char* group : {R"(\D*(\d+))", R"(\D*?([\d.]+))", R"(\D*?(-?[\d.]+))",
                              R"([^\d.]*?([-+]?[\d.]+(?:[eE][-+]?\d+)?))"})
      ask("regex", line, fmt::format("regex='cost{}'", group));
    ask("regex", "cost = " + number.text, R"(regex='cost = (\S+)')");
    ask("regex", "cost = " + number.text, R"(regex='cost.*(\d+\.?\d*)')");
    ask("column", "name;cost\na;" + number.text + "\n", "column='cost'");
    ask("column", "name,cost\na,\"" + number.text + "\"\n", "column='cost'");
    ask("column", "name  cost\na     " + number.text + "\n", "column='cost'");
    ask("json", "[\"" + text::without_escapes(number.text) + "\"]", "json='/0'");
    ask("xpath", "<a>" + text::without_escapes(number.text) + "</a>", "xpath='/a'");

    // Columns may part two numbers at a blank, so that is the one cut that they cannot refuse.
    const std::string padded = "          " + number.text + "          ";
    const std::size_t first = 8 + printer.below(6);
    const std::size_t last = std::max(
        first, 8 + text::count_characters(text::without_escapes(number.text)) + printer.below(6));
    if (number.text.find(' ') == std::string::npos) {
      ask("chars", padded, fmt::format("line='1' chars='{}-{}'", first, last));
      jury.judge("pest", padded, pest_reading(fmt::format("l1 [a]{}:{}", first, last), padded),
                 number.value);
    }
    for (const starter::OutputNumber& found :
         starter::find_output_numbers("cost = " + number.text + "\n"))
      jury.judge("init", number.text, {.value = found.value}, number.value);
  }
  EXPECT_EQ(jury.wrong, 0);
  // A reader that refused everything would pass the rest.
  for (const char* reader :
       {"label", "line", "regex", "column", "json", "xpath", "chars", "pest", "init"})
    EXPECT_GT(jury.read[reader], 400) << reader;
}

TEST(Numbers, ASignBeforeACurrencyOrAfterTheDigitsIsKept) {
  for (const char* written :
       {"-$12.5", "-€12.5", "12.5-", "$-12.5", "($12.5)", "−12.5", "\x1b[31m-12.5\x1b[0m"}) {
    EXPECT_EQ(read(fmt::format("Net cost: {}\n", written), "label='Net cost'"), "-12.5") << written;
    EXPECT_EQ(read(fmt::format("a,cost\nx,{}\n", written), "column='cost'"), "-12.5") << written;
  }
  EXPECT_THAT(read("cost: (12.5)", "label='cost'"), HasSubstr(R"(brackets="negative")"));
  EXPECT_EQ(read("cost: (12.5)", "label='cost' brackets='negative'"), "-12.5");
  EXPECT_EQ(read("cost 10 (0.5)", "label='cost' field='2' brackets='ignore'"), "0.5");
  EXPECT_EQ(read("cost - 12.5", "label='cost -'"), "12.5");
  EXPECT_THAT(reading_of("cost - 12.5", "label='cost'").warning,
              HasSubstr("not read as a minus sign"));
}

TEST(Numbers, APieceOfSomethingElseIsRefused) {
  for (const char* written :
       {"12:30", "1/2", "2024-01-31", "1.2k", "<5", "1.5+2j", "1.5e+", "v1.25", "-----12"})
    EXPECT_NE(reading_of(fmt::format("y = {}\n", written), "label='y'").error, "") << written;
  EXPECT_EQ(read("step 3/10", R"(regex='step (\d+)/')"), "3");
  EXPECT_EQ(read("y = 1.2M", R"(regex='y = (\S+)M')"), "1.2");
  EXPECT_EQ(read("case-12 done", R"(regex='case-(\d+)')"), "12");
  EXPECT_EQ(read("a,12,345,6", R"(regex='a,(\d+),')"), "12");
  EXPECT_EQ(read("2024-01-31 12:30 7.5", "line='1' field='6'"), "7.5");
}

TEST(Numbers, APatternOrColumnsThatCutOneAreAnError) {
  EXPECT_THAT(read("y = -1.5e-3", R"(regex='y.*?([\d.]+)')"),
              HasSubstr(R"(out:1: the regex takes "1.5" out of "-1.5e-3")"));
  EXPECT_THAT(read("  -12.5", "line='1' chars='4-7'"),
              HasSubstr(R"(the columns 4-7 take "12.5" out of "-12.5")"));
  EXPECT_EQ(read("1024.5002048.250", "line='1' chars='9-16'"), "2048.25");
  EXPECT_EQ(read("1024.5002048.250", "line='1' chars='1-8'"), "1024.5");
  EXPECT_EQ(read("   1.024-0.1477", "line='1' chars='1-8'"), "1.024");
  EXPECT_THAT(read("1234567890", "line='1' chars='1-5'"), HasSubstr(R"(packed="true")"));
  EXPECT_EQ(read("1234567890", "line='1' chars='1-5' packed='true'"), "12345");
}

TEST(Numbers, TheNeighbourOfAMissingValueIsNotTaken) {
  for (const char* line :
       {"cost= failed   targ= 2.0e-9", "cost,,17.5", "cost = ######  20", "cost: pending 3",
        "cost | - | 17", "cost   oops   17", "cost oops 17", "cost = #DIV/0! 4", "cost;\"\";8",
        "cost = *****  20", "a\t1\t2\ncost\t\t17.5"})
    EXPECT_NE(reading_of(line, "label='cost'").error, "") << line;
  EXPECT_NE(reading_of("cost 1 NA 3", "label='cost' field='2'").error, "");
  EXPECT_THAT(read("cost = 1\ncost = oops\n", "label='cost' occurrence='last'"),
              HasSubstr("out:2"));
  for (const char* line :
       {"cost per year = 5", "cost is 5", "cost = EUR 5", "cost [EUR/MWh]  5", "cost,EUR,5",
        "cost of runs failed: 5", "cost of the plant     5", "cost\t\t5", "\"cost\": 5,",
        "<cost>5</cost>", "cost -> 5", "| cost | 5 |", "cost ------ 5"})
    EXPECT_EQ(read(line, "label='cost'"), "5") << line;
}

}  // namespace
}  // namespace ballast::test
