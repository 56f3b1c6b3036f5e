find_package(CLI11 REQUIRED)

ballast_library(cli
  USES ballast::starter ballast::adapters ballast::report ballast::climate
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
get_target_property(sources ballast_cli SOURCES)
list(FILTER sources EXCLUDE REGEX "/main.cpp$")
set_target_properties(ballast_cli PROPERTIES SOURCES "${sources}")
target_compile_definitions(ballast_cli PRIVATE BALLAST_VERSION="${PROJECT_VERSION}")

add_executable(ballast main.cpp)
target_link_libraries(ballast PRIVATE ballast::cli)
set_target_properties(ballast PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
ballast_compile_options(ballast)
file(GLOB_RECURSE moved CONFIGURE_DEPENDS ../session/*.cpp)
target_sources(ballast_cli PRIVATE ${moved})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/src/session
     ${PROJECT_BINARY_DIR}/include/cli/ballast/session SYMBOLIC)
