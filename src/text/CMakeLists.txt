ballast_library(text USES ballast::platform fmt::fmt
  PRIVATE Boost::headers PkgConfig::muparser PkgConfig::minizip PkgConfig::yaml pugixml::pugixml)

# toml++ is used as headers alone, which take long to compile.
find_path(TOML_INCLUDE_DIR toml++/toml.h REQUIRED)
target_include_directories(ballast_text SYSTEM PRIVATE ${TOML_INCLUDE_DIR})
set_source_files_properties(structure/toml_tree.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
