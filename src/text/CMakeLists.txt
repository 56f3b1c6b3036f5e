ballast_library(text USES ballast::platform fmt::fmt
  PRIVATE Boost::headers PkgConfig::muparser PkgConfig::minizip pugixml::pugixml)
