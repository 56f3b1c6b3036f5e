find_package(CLI11 REQUIRED)

ballast_library(cli
  USES ballast::starter ballast::session ballast::climate
  PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
get_target_property(sources ballast_cli SOURCES)
list(FILTER sources EXCLUDE REGEX "^main.cpp$")
set_target_properties(ballast_cli PROPERTIES SOURCES "${sources}")
target_compile_definitions(ballast_cli PRIVATE BALLAST_VERSION="${PROJECT_VERSION}")

add_executable(ballast main.cpp)
target_link_libraries(ballast PRIVATE ballast::cli)
set_target_properties(ballast PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
ballast_compile_options(ballast)
if(WIN32)
  enable_language(RC)
  target_sources(ballast PRIVATE ${PROJECT_SOURCE_DIR}/packaging/windows/ballast.rc)
  # The stack is as large as on Linux, for which the parsers' limits on nesting are set. CRT_glob
  # has wildcards on the command line expanded, which cmd.exe leaves to the program.
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=CRT_glob.o OUTPUT_VARIABLE glob
                  OUTPUT_STRIP_TRAILING_WHITESPACE)
  target_link_options(ballast PRIVATE LINKER:--stack,8388608 ${glob})
  # See packaging/windows/libraries/mathematics.cmake.
  find_library(BALLAST_MATHEMATICS mathematics REQUIRED)
  target_link_libraries(ballast PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,${BALLAST_MATHEMATICS}>)
endif()
