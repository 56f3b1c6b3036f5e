ballast_library(adapters USES ballast::study ballast::evaluate ballast::models
  PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml PkgConfig::re2 SQLite::SQLite3)

# Cached runs of built-in models are keyed by the models' source, so that corrected physics is
# never answered from an old cache.
file(GLOB_RECURSE physics CONFIGURE_DEPENDS ../models/*.cpp ../models/*.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${physics})
set(digest "")
foreach(source ${physics})
  file(SHA256 ${source} of_source)
  string(SHA256 digest "${digest}${of_source}")
endforeach()
set_source_files_properties(builtin/physics_digest.cpp PROPERTIES
  COMPILE_DEFINITIONS "BALLAST_PHYSICS_DIGEST=\"${digest}\"")
