#pragma once

// The ways to change a model that the table in docs/cache.md lists.

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "support/sandbox.h"

namespace ballast::test {

/// A model that prints "y 1", and a change after which it prints "y 2". The study is in `study/`;
/// `opt/` stands for any other folder, and `home/` is the home folder.
struct ModelChange {
  enum class Noticed { yes, warning, no };

  std::string kind;
  std::string description;
  /// Lines of sh, here and in `change`. `put FILE LINE` writes an sh script, and whatever is
  /// written to `profile` is run before Ballast is.
  std::string set_up;
  std::string command;
  std::string change;
  std::string named;  ///< what Ballast must then say
  Noticed noticed = Noticed::yes;
};

const std::vector<ModelChange>& model_changes();

/// Makes each change of that kind between two runs of a study, and expects what the table promises.
void try_model_changes(const std::string& kind);

}  // namespace ballast::test
