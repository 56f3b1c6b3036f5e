#include "support/toy_study.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "support/paths.h"

namespace ballast::test {

void ToyStudy::set_up(std::string_view simulator, std::string_view methods,
                      std::string_view model_attributes) const {
  script("sim", fmt::format(". ./in.txt\necho \"$x $p\" >> \"$1/starts\"\n{}\n", simulator));
  write("in.template", "x={{x}}\np={{p}}\n");
  write("study.xml", fmt::format(R"(<study version="1" name="toy">
  <model type="command" {}>
    <command>./sim {{{{study_dir}}}}</command>
    <input template="in.template" file="in.txt"/>
    <output name="y" file="out.txt" label="y"/>
  </model>
  <variables>
    <design name="x" min="-2" max="2" value="1"/>
    <uncertain name="p" distribution="uniform" min="1" max="3"/>
  </variables>
  {}
</study>
)",
                                 model_attributes, methods));
  // A stand-in that counts its starts reads what other runs write. Without watching, any might.
  if (is_under_wine() || simulator.find("$1/starts") != std::string_view::npos)
    add_to_model(R"(<ignore path="starts"/>)");
}

void ToyStudy::add_to_model(std::string_view elements) const {
  edit("study.xml", "</model>", fmt::format("{}</model>", elements));
}

std::size_t ToyStudy::starts() const {
  const std::string lines = exists("starts") ? read("starts") : "";
  return static_cast<std::size_t>(std::count(lines.begin(), lines.end(), '\n'));
}

int ToyStudy::runs_cached(const std::string& where) const {
  return nlohmann::json::parse(expect(0, "cache stats --json " + where).out)["runs"];
}

bool ToyStudy::eventually_caches(int runs) const {
  return eventually([&] {
    const Ended stats = ballast("cache stats --json");
    return stats.status == 0 && nlohmann::json::parse(stats.out)["runs"] >= runs;
  });
}

Ended ToyStudy::expect(int status, const std::string& arguments) const {
  Ended ended = ballast(arguments);
  EXPECT_EQ(ended.status, status) << "ballast " << arguments << "\n" << ended.out << ended.err;
  return ended;
}

int ToyStudy::executed_by(const std::string& flags) const {
  expect(0, "run " + flags);
  return json("results/summary.json")["runs"]["executed"];
}

void ToyStudy::expect_same_results(const std::string& folder, const std::string& other) const {
  const Ended difference =
      shell(fmt::format("diff -r -q -x summary.json -x failed {} {}", folder, other));
  EXPECT_EQ(difference.status, 0) << difference.out << difference.err;
  const auto findings = [&](const std::string& results) {
    nlohmann::json summary = json(results + "/summary.json");
    summary.erase("runs");
    summary.erase("stages");
    summary.erase("seconds");
    return summary.dump();
  };
  EXPECT_EQ(findings(folder), findings(other));
}

}  // namespace ballast::test
