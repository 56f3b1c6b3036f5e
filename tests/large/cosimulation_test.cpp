// Other people's programs in chains, functions and FMUs: each value equals one found without
// Ballast.

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "large/peers.h"
#include "large/readme.h"
#include "support/paths.h"

namespace ballast::test {
namespace {

using CoSimulation = Peers;

TEST_F(CoSimulation, AChainOfThreeRealPartsGivesWhatItsStepsDoByHand) {
  copy_example("warehouse-supply");
  output_of("./prepare.sh");
  // It runs once for each of these choices, of which the test keeps two.
  readme_says(*this, "so it runs three times in all");
  edit("study.xml", "9.68, 6.5, 4", "9.68, 4");
  edit("study.xml", R"(population="12" generations="8")", R"(population="6" generations="2")");
  expect(0, "run");
  const CsvRows runs = csv("results/evaluations.csv");
  std::set<std::string> buildings;
  std::set<std::string> designs;
  for (const auto& run : runs) {
    buildings.insert(run.at("lighting"));
    designs.insert(run.at("pv_kw") + ' ' + run.at("battery_kwh"));
  }
  EXPECT_EQ(buildings.size(), 2);
  EXPECT_GE(designs.size(), 12);
  EXPECT_EQ(json("results/summary.json")["stages"]["building"]["executed"], 2);
  EXPECT_GT(csv("results/pareto.csv").size(), 1);

  // By hand: sed edits the building, and EnergyPlus's own CSV of meters gives its load. The model
  // is run through its files, and LibreOffice converts a copy that openpyxl has filled in.
  const auto run = *std::ranges::find_if(runs, [](const auto& each) {
    return each.at("lighting") == "4" && std::stod(each.at("battery_kwh")) > 10;
  });
  write("hand/fill.py", fmt::format(R"(import openpyxl
given = dict(line.split(" = ") for line in open("out.txt"))
book = openpyxl.load_workbook("../finance.xlsx")
for row, value in {{2: {}, 3: {}, 4: given["load_energy"], 5: given["grid_import"],
                   6: given["grid_export"], 9: {}}}.items():
    book["Inputs"].cell(row, 2, float(value))
book.save("filled.xlsx")
)",
                                    run.at("pv_kw"), run.at("battery_kwh"), run.at("price")));
  write("hand/in.txt", fmt::format("weather = ../weather.epw\nload = load.csv\npv_kw = {}\n"
                                   "battery_kwh = {}\n",
                                   run.at("pv_kw"), run.at("battery_kwh")));
  script("hand/steps", R"sh(set -e; cd hand
sed '/BulkStorage_Lights,/,/;/s/9\.68[0-9]*,/4,/' ../warehouse.idf > in.idf
echo 'OutputControl:Files,Yes;' >> in.idf
python3 "$1" -a -w ../weather.epw in.idf > log
awk -F, 'NR == 1 { for (i = 1; i <= NF; ++i) if ($i ~ /^Electricity:Facility.*Hourly/) at = i
  print "load (kW)"; next } { printf "%.17g\n", $at / 3.6e6 }' eplusmtr.csv > load.csv
ballast model pv-battery-hydrogen in.txt out.txt
python3 fill.py
soffice -env:UserInstallation="file://$PWD/profile" --headless --convert-to xlsx --outdir new \
  filled.xlsx > log
python3 -c 'import openpyxl
sheet = openpyxl.load_workbook("new/filled.xlsx", data_only=True)["Results"]
print([sheet["B4"].value, sheet["B5"].value])')sh");
  const nlohmann::json by_hand = nlohmann::json::parse(
      output_of("hand/steps " + source_path("examples/energyplus/energyplus.py").string()));
  EXPECT_NEAR(std::stod(run.at("cost")), by_hand[0], 1e-9 * by_hand[0].get<double>());
  EXPECT_NEAR(std::stod(run.at("npv")), by_hand[1], 1e-9 * std::abs(by_hand[1].get<double>()));

  edit("study.xml", R"(value="{{price}}")", R"(value="{{1.0001 * price}}")");
  expect(0, "run");
  EXPECT_EQ(json("results/summary.json")["stages"]["building"]["executed"], 0);
}

TEST_F(CoSimulation, FmusOfPythonfmuGiveWhatFmpyGives) {
  const std::string table = output_of(
      fmt::format("python3 -B {} --without-modelica", source_path("tests/bench/fmu.py").string()));
  EXPECT_THAT(
      table, ::testing::AllOf(HasSubstr("| pythonfmu | 2.0 |"), HasSubstr("| pythonfmu3 | 3.0 |")));
}

TEST_F(CoSimulation, AnFmuOfPythonfmuFollowsTheActiveEnvironment) {
  write("study/rate.py", R"(from pythonfmu import Fmi2Causality, Fmi2Slave, Real
class Rate(Fmi2Slave):
    def __init__(self, **options):
        super().__init__(**options)
        self.y = 0.0
        self.register_variable(Real("y", causality=Fmi2Causality.output))
    def do_step(self, now, step):
        import rates
        self.y = float(rates.K)
        return True)");
  write("study/study.xml", R"(<study><model type="fmu" file="Rate.fmu" stop="1" step="1">
    <output name="y"/></model></study>)");
  output_of(R"sh(for k in 1 2; do python3 -m venv --without-pip $k
    echo K = $k > "$(echo $k/lib/python*/site-packages)/rates.py"; done
    cd study && python3 -m pythonfmu build -f rate.py)sh");
  const auto y_in = [&](const std::string& environment) {
    return output_of(". " + environment + "/bin/activate; cd study; ballast eval");
  };
  EXPECT_EQ(y_in("1"), "y = 1\n");
  EXPECT_EQ(y_in("2"), "y = 2\n");
  const int stored = runs_cached("study/study.xml");
  EXPECT_EQ(y_in("1"), "y = 1\n");
  EXPECT_EQ(runs_cached("study/study.xml"), stored);
}

TEST_F(CoSimulation, NumpyAndPandasResultsAreReadByTheirLabelsAndDates) {
  write("model.py", R"(import numpy, pandas
def f(x):
    hours = pandas.date_range("2030-01-01", periods=3, freq="2h")
    flows = pandas.DataFrame({"wind": [0, x, x], "gas": numpy.arange(3)}, index=hours)
    return {"y": numpy.float32(x), "sizes": flows.max(), "flows": flows, "grid": numpy.eye(2)})");
  write("study.xml", R"(<study><model type="python" file="model.py" function="f">
    <output name="y"/><output name="gas" key="sizes/gas"/><series name="wind" key="flows/wind"/>
    <output name="energy" key="flows/wind" reduce="integral" over="index"/></model>
    <variables><fixed name="x" value="1.5"/></variables></study>)");
  EXPECT_EQ(expect(0, "eval").out, "y = 1.5\ngas = 2\nenergy = 4.5\n");
  expect(0, "run");
  EXPECT_EQ(csv("results/series.csv").at(1).at("at"), "2030-01-01 02:00:00");
}

}  // namespace
}  // namespace ballast::test
