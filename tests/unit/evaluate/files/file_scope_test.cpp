#include "ballast/evaluate/files/file_scope.h"

#include <gtest/gtest.h>

namespace ballast::evaluate {
namespace {

TEST(FileScope, WhatIsInstalledByHandIsTheUsers) {
  const FileScope scope({.study_folder = "/srv/study"});
  for (const char* file : {"/opt/solver/tariffs.csv", "/usr/local/lib/libsolver.so",
                           "/run/media/disk/wind.csv", "/usr/lib/python3.12/site-packages/a.py"})
    EXPECT_TRUE(scope.is_users(file)) << file;
  for (const char* file : {"/usr/lib/libm.so.6", "/etc/localtime", "/usr/bin/awk"})
    EXPECT_FALSE(scope.is_users(file)) << file;
}

}  // namespace
}  // namespace ballast::evaluate
