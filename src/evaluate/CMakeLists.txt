ballast_library(evaluate USES ballast::text
  PRIVATE Boost::filesystem SQLite::SQLite3 PkgConfig::xxhash PkgConfig::zstd)
file(GLOB_RECURSE moved CONFIGURE_DEPENDS ../platform/*.cpp)
target_sources(ballast_evaluate PRIVATE ${moved})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/src/platform
     ${PROJECT_BINARY_DIR}/include/evaluate/ballast/platform SYMBOLIC)
