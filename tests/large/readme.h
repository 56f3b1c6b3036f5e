#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <regex>
#include <string>

#include "support/sandbox.h"

namespace ballast::test {

/// Expects README.md to have these words, in which # stands for a number, and returns the first
/// such number. A test that takes its figures from here fails if the text or the result changes.
inline double readme_says(const Sandbox& box, const std::string& words) {
  const std::string text = std::regex_replace(box.read("README.md"), std::regex(R"(\s+)"), " ");
  const std::string literal = std::regex_replace(words, std::regex(R"([.()*+?\[\]])"), R"(\$&)");
  const std::regex pattern(std::regex_replace(literal, std::regex("#"), R"((\d[\d,]*(?:\.\d+)?))"));
  std::smatch found;
  if (!std::regex_search(text, found, pattern)) {
    ADD_FAILURE() << "README.md does not say: " << words;
    return NAN;
  }
  return found.size() > 1 ? std::stod(std::regex_replace(found.str(1), std::regex(","), "")) : 0;
}

}  // namespace ballast::test
