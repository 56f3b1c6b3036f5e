#pragma once

#include "support/paths.h"
#include "support/toy_study.h"

namespace ballast::test {

/// A study of tests/stored, with the cache that an earlier version wrote for its three points.
class StoredCache : public ToyStudy {
 protected:
  static constexpr const char* kEval = "eval --points points.csv";
  static constexpr const char* kResults =
      "x,p,y,status,reason\n2,3,6,ok,\n0.5,7,3.5,ok,\n-1,1,,failed,sim exited with code 3\n";

  void restore(const std::string& format) const {
    shell("rm -rf .ballast *");
    std::filesystem::copy(source_path("tests/stored/format-" + format), path());
    ASSERT_EQ(shell("mkdir .ballast && sqlite3 .ballast/cache.db < cache.sql").status, 0);
  }
  std::string ask(const std::string& sql) const {
    return shell("sqlite3 .ballast/cache.db '" + sql + "'").out;
  }
  /// A run that is made again changes this.
  std::string stored_runs() const {
    return ask("SELECT hex(key), stored_at FROM entries WHERE runs ORDER BY key");
  }
};

}  // namespace ballast::test
