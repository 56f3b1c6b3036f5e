#include "ballast/text/columns.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>
#include <set>

#include "ballast/text/strings.h"

namespace ballast::text {
namespace {

const TextRows kDesigns{{"", "lowest cost", "knee", "lowest spread"},
                        {"pv (kW)", "2.644", "5.161", "6.115"},
                        {"área (m²)", "10", "20", "30"}};

TEST(Columns, ATableThatFitsIsLeftAsItIs) {
  const std::string table =
      "              lowest cost    knee   lowest spread\n"
      "  pv (kW)           2.644   5.161           6.115\n"
      "  área (m²)            10      20              30\n";
  EXPECT_EQ(align_columns(kDesigns, 1), table);
  EXPECT_EQ(align_table(kDesigns, 1, 49), table);
}

TEST(Columns, HeadingsAreWrappedFirst) {
  EXPECT_EQ(align_table(kDesigns, 1, 45),
            "              lowest           lowest\n"
            "                cost    knee   spread\n"
            "  pv (kW)      2.644   5.161    6.115\n"
            "  área (m²)       10      20       30\n");
}

TEST(Columns, BlocksRepeatTheFirstColumn) {
  EXPECT_EQ(align_table(kDesigns, 1, 29),
            "              lowest\n"
            "                cost    knee\n"
            "  pv (kW)      2.644   5.161\n"
            "  área (m²)       10      20\n"
            "\n"
            "              lowest spread\n"
            "  pv (kW)             6.115\n"
            "  área (m²)              30\n");
}

TEST(Columns, DescriptionsAreWrappedWithinTheirColumn) {
  EXPECT_EQ(
      align_columns({{"truss", "two bars under a load"}, {"pv", "a panel"}}, std::string::npos, 24),
      "  truss  two bars under\n"
      "         a load\n"
      "  pv     a panel\n");
}

TEST(Columns, WithNoRoomBesideTheLabelsCellsAreListed) {
  EXPECT_EQ(align_table({{"", "mean", "sd"}, {"levelised_cost", "260.2", "52.6"}}, 1, 18),
            "  levelised_cost\n"
            "    mean: 260.2\n"
            "    sd: 52.6\n");
}

TEST(Columns, WidthIsCountedInColumnsNotBytes) {
  EXPECT_EQ(display_width("€/m² ±"), 6);
  EXPECT_EQ(display_width("e\u0301"), 1);
  EXPECT_EQ(display_width("成本"), 4);
  EXPECT_EQ(display_width("\xFF\x80"), 1);
}

/// A table in which every word is different. Right-aligned cells below the headings are numbers.
TextRows random_table(std::mt19937& random, std::size_t first_right) {
  const std::vector<std::string> letters{"a", "é", "€", "成"};
  int serial = 0;
  TextRows rows(1 + random() % 6);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    rows[r].resize(random() % 9);
    for (std::size_t c = 0; c < rows[r].size(); ++c) {
      const bool is_number = r > 0 && c >= first_right;
      std::vector<std::string> cell(random() % (is_number ? 2 : 5));
      for (std::string& word : cell) {
        for (auto n = random() % 8; n > 0; --n) word += is_number ? "7" : letters[random() % 4];
        word += fmt::format(".{}", ++serial);
      }
      rows[r][c] = join(cell, " ");
    }
  }
  return rows;
}

TEST(Columns, NoLineExceedsTheWidthAndNoCellIsLost) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const std::size_t first_right = trial % 5 == 0 ? std::string::npos : random() % 4;
    const TextRows rows = random_table(random, first_right);
    const std::size_t width = random() % 120;
    const bool has_headings = trial % 2 == 0;
    const std::string table = has_headings ? align_table(rows, first_right, width)
                                           : align_columns(rows, first_right, width);
    for (const std::string_view line : lines(table)) {
      const bool is_one_word = line.find(' ') == std::string_view::npos;
      ASSERT_TRUE(display_width(line) <= width || is_one_word) << width << '\n' << table;
    }
    const std::string without_colons = replace_all(table, ":", "");
    const std::vector<std::string_view> pieces = words(without_colons);
    const std::set<std::string_view> shown(pieces.begin(), pieces.end());
    for (const auto& row : rows) {
      for (const std::string& cell : row) {
        for (const std::string_view word : words(cell)) {
          ASSERT_TRUE(shown.contains(word)) << word << '\n' << table;
        }
      }
    }
  }
}

}  // namespace
}  // namespace ballast::text
