ballast_library(adapters USES ballast::study ballast::evaluate ballast::models
  PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml PkgConfig::re2 SQLite3::SQLite3)

file(GLOB workers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/templates/workers/*.py)
list(TRANSFORM workers REPLACE "^.*/(.+)$" "\\1=\\0")
ballast_embed(ballast_adapters ballast::adapters::worker_scripts ${workers})

include(${PROJECT_SOURCE_DIR}/cmake/physics_digest.cmake)
ballast_physics_digest(${PROJECT_SOURCE_DIR}/models digest sources)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sources})
set_source_files_properties(builtin/physics_digest.cpp PROPERTIES
  COMPILE_DEFINITIONS "BALLAST_PHYSICS_DIGEST=\"${digest}\"")
