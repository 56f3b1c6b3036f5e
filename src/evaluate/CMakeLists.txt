ballast_library(evaluate USES ballast::text
  PRIVATE Boost::filesystem SQLite::SQLite3 PkgConfig::xxhash PkgConfig::zstd)
