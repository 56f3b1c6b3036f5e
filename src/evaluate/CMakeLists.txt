ballast_library(evaluate USES ballast::text
  PRIVATE SQLite::SQLite3 PkgConfig::xxhash PkgConfig::zstd)
