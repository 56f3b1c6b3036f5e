// What init drafts from each kind of file, around stand-in simulators.

#include <fmt/format.h>

#include "support/toy_study.h"
#include "support/zip.h"

namespace ballast::test {
namespace {

using ::testing::AllOf;

class InitDraft : public ToyStudy {
 protected:
  /// Drafts a study of a program that keeps its input as `seen`, and prints a number.
  Ended draft(const std::string& file, std::string_view bytes,
              const std::string& flags = "") const {
    write(file, bytes);
    script("sim", fmt::format("cp {} {}; echo cost 1", file, path("seen").string()));
    return expect(0, fmt::format("init --force -c ./sim -i {} {}", file, flags));
  }

  std::string seen_with(const std::string& settings) const {
    expect(0, "eval --no-cache " + settings);
    return read("seen");
  }
};

TEST_F(InitDraft, ATableOffersColumnsCategoriesAndCellsButNoKeys) {
  const Ended drafted = draft(
      "g.csv", "name,carrier,year,capital_cost\nA,wind,2030,10\nB,gas,2030,1\nC,wind,2040,20\n",
      "--uncertain capital_cost_wind --design capital_cost_b=0..5");
  EXPECT_THAT(drafted.out, AllOf(HasSubstr("capital_cost (factor)"),
                                 HasSubstr("capital_cost_a = 10"), Not(HasSubstr("year"))));
  EXPECT_THAT(read("study.xml"), Not(HasSubstr("template")));
  EXPECT_EQ(seen_with("--set capital_cost_wind=2 --set capital_cost_b=3"),
            "name,carrier,year,capital_cost\nA,wind,2030,20\nB,gas,2030,3\nC,wind,2040,40\n");
}

TEST_F(InitDraft, StructuredFilesAreNamedByTheirKeysAndKeepTheirCommas) {
  for (const auto& [file, bytes] : std::vector<std::pair<std::string, std::string>>{
           {"in.json", "{\n \"pv\": {\"price\": 4,\n \"n\": 2},\n \"gas\": {\"price\": 0.28}\n}\n"},
           {"in.yaml", "pv:\n  price: 4\ngas: {price: 0.28}\n"},
           {"in.toml", "[pv]\nprice = 4\n[gas]\nprice = 0.28\n"},
           {"in.cfg", "[pv]\nkind = flat roof\nprice = 4\n[gas]\nprice = 0.28\n"},
           {"in.nml", "&pv\n price = 4,\n/\n&gas price = 0.28,\n/\n"},
           {"in.xml", "<m><t name='pv' price='4'/><t name='gas' price='0.28'/></m>"},
           {"in.py", "pv_price = 4,\ngas_price = 0.28,\n"}}) {
    EXPECT_THAT(draft(file, bytes).out, HasSubstr("gas_price = 0.28")) << file;
    EXPECT_EQ(seen_with(""), bytes);
    EXPECT_EQ(seen_with("--set pv_price=7.5"),
              std::string(bytes).replace(bytes.find('4'), 1, "7.5"));
  }
}

TEST_F(InitDraft, AWorkbookIsNamedByItsLabels) {
  const std::string book = workbook_of(
      {{"In", "<row><c t='s'><v>0</v></c><c><v>0.25</v></c><c><f>B1</f><v>0.25</v></c></row>"}});
  EXPECT_THAT(draft("f.xlsx", book, "--uncertain price").out, HasSubstr("price = 0.25"));
  EXPECT_THAT(read("study.xml"), HasSubstr(R"(<set cell="In!B1" value="{{price}}"/>)"));
}

TEST_F(InitDraft, KeysStayAndCountsStayWhole) {
  const char* input = "Gradient 1,65,  --- per 1 km\nNumber of wells,3,\nDepth,2,\n";
  const Ended drafted =
      draft("in.txt", input,
            "--uncertain gradient_1=70..80 --uncertain number_of_wells --uncertain depth");
  EXPECT_THAT(drafted.err,
              AllOf(HasSubstr("in.txt:1: the file has gradient_1 = 65, which is outside its range"),
                    HasSubstr("in.txt:3: depth is a whole number")));
  EXPECT_THAT(
      read("study.xml"),
      HasSubstr(R"(name="number_of_wells" type="integer" distribution="uniform" min="2" max="4")"));
  EXPECT_EQ(seen_with(""), "Gradient 1,75,  --- per 1 km\nNumber of wells,3,\nDepth,2,\n");
}

TEST_F(InitDraft, LaterChangesToTheUsersFileCount) {
  draft("in.txt", "price = 2.5\ngas price = 3\n", "--uncertain gas_price");
  edit("in.txt", "2.5", "500");
  EXPECT_EQ(seen_with(""), "price = 500\ngas price = 3\n");
  EXPECT_EQ(seen_with("--set price=1"), "price = 1\ngas price = 3\n");
}

TEST_F(InitDraft, TheTemplateIsStillWrittenAndAChangeToItIsNoticed) {
  draft("in.json", R"({"a": 2.0, "b": 3})");
  EXPECT_EQ(read("in.json.template"), R"({"a": {{a:#}}, "b": {{b}}})");
  EXPECT_EQ(expect(0, "eval").messages(), "");
  shell("touch -d '1 hour' in.json.template");
  EXPECT_THAT(expect(0, "eval").err, HasSubstr("does not use it"));
}

TEST_F(InitDraft, ALongListIsGroupedAndCanBeSearched) {
  std::string table = "name,cost,size\n";
  for (int row = 0; row < 200; ++row)
    table += fmt::format("plant{},{},{}\n", row, row + 1, 2 * row + 1);
  const std::string listing = draft("g.csv", table).out;
  EXPECT_LT(std::count(listing.begin(), listing.end(), '\n'), 12);
  EXPECT_THAT(listing, HasSubstr("--find WORD"));
  shell("rm study.xml");
  EXPECT_THAT(expect(0, "init -i g.csv --find PLANT177 --find size").out,
              AllOf(HasSubstr("size_plant177 = 355"), Not(HasSubstr("cost"))));
  EXPECT_FALSE(exists("study.xml"));
}

TEST_F(InitDraft, BinaryFilesAreSkippedAndLongTablesAreRead) {
  write("data/in.txt", "x = 2.5\n");
  write("data/grid.nc", std::string("\211HDF\r\n\0\0\nsize 5\n", 16));
  script("sim", R"(cp data/grid.nc out.nc
    printf 'GAS,YEAR,VALUE\nCO2,2020,1\nCO2,2030,2\nNOX,2020,10\nNOX,2030,10\n' > results/Emitted.csv)");
  const Ended drafted =
      expect(0, "init -c ./sim -i data --folder results --uncertain x --output emitted_co2");
  EXPECT_THAT(drafted.out + read("study.xml"), Not(HasSubstr(".nc")));
  EXPECT_EQ(expect(0, "eval").out, "emitted_co2 = 3\n");
}

TEST_F(InitDraft, TheProofComparesWholeOutputs) {
  EXPECT_THAT(draft("in.txt", "x = 2.5\n").err,
              HasSubstr("all that the plain run wrote (1 file) is the same"));
  script("sim", "echo cost 1; echo nanoseconds $(date +%s%N)");
  const Ended drafted = expect(0, "init --force -c ./sim -i in.txt");
  EXPECT_THAT(drafted.err, AllOf(HasSubstr("stdout:2: \"nanoseconds"),
                                 HasSubstr("nanoseconds differed between two runs")));
  EXPECT_EQ(expect(0, "eval").out, "cost = 1\n");
}

TEST_F(InitDraft, AMathProgModelIsWrappedForGlpsol) {
  write("m.mod", R"(set T; param Cost{T}; param Limit{T}; var use{t in T} >= 0, <= Limit[t];
    minimize total: sum{t in T} Cost[t] * use[t]; s.t. demand: sum{t in T} use[t] = 10; solve;
    table out {t in T: use[t] > 0} OUT "CSV" "results/Use.csv": t~TECH, use[t]~VALUE; end;)");
  write(
      "m.dat",
      "set T := coal gas;\nparam Cost :=\ncoal 1\ngas 3;\nparam Limit :=\ncoal 6\ngas 20;\nend;\n");
  expect(0,
         "init -c 'glpsol -m m.mod -d m.dat' -i m.dat --folder results --design limit_coal=0..9 "
         "--output gas");
  EXPECT_EQ(expect(0, "eval --set limit_coal=2.5").out, "gas = 7.5\n");
}

}  // namespace
}  // namespace ballast::test
