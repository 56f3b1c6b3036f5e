ballast_library(text USES fmt::fmt
  PRIVATE Boost::headers PkgConfig::muparser PkgConfig::minizip pugixml::pugixml)
