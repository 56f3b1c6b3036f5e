ballast_library(study USES ballast::text ballast::uq PRIVATE pugixml::pugixml)
