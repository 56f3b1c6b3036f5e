ballast_library(adapters USES ballast::study ballast::evaluate ballast::models
  PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml PkgConfig::re2 SQLite::SQLite3)

include(${PROJECT_SOURCE_DIR}/cmake/physics_digest.cmake)
ballast_physics_digest(${PROJECT_SOURCE_DIR}/models digest sources)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sources})
set_source_files_properties(builtin/physics_digest.cpp PROPERTIES
  COMPILE_DEFINITIONS "BALLAST_PHYSICS_DIGEST=\"${digest}\"")
