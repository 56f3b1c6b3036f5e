ballast_library(evaluate USES ballast::text
  PRIVATE SQLite3::SQLite3 PkgConfig::xxhash PkgConfig::zstd)
