#pragma once

#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <string>
#include <utility>
#include <vector>

#include "support/sandbox.h"

namespace ballast::test {

/// Writes a study.xml whose outputs are named expressions, so that it takes one process in all.
inline void write_formula_study(const Sandbox& box,
                                const std::vector<std::pair<std::string, std::string>>& outputs,
                                const std::string& variables, const std::string& methods) {
  std::string study = "<study><model type=\"command\"><command>true</command>\n";
  for (const auto& [name, formula] : outputs) {
    study.append("<output name=\"").append(name).append("\" expr=\"").append(formula);
    study.append("\"/>\n");
  }
  box.write("study.xml",
            study + "</model><variables>" + variables + "</variables>\n" + methods + "</study>");
}

/// Runs study.xml, and expects that to go well.
inline Ended run_study_in(const Sandbox& box, const std::string& options = "") {
  Ended ended = box.ballast("run study.xml " + options);
  EXPECT_EQ(ended.status, 0) << ended.err;
  return ended;
}

inline nlohmann::json front_in(const Sandbox& box) {
  return box.json("results/summary.json")["front"];
}

}  // namespace ballast::test
