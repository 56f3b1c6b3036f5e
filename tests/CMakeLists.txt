find_package(GTest REQUIRED)
find_library(RAPIDCHECK_LIBRARY rapidcheck REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC GTest::gmock ${RAPIDCHECK_LIBRARY}
                      fmt::fmt nlohmann_json::nlohmann_json)
set_source_files_properties(support/paths.cpp PROPERTIES COMPILE_DEFINITIONS
  "BALLAST_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";BALLAST_BINARY_DIR=\"${PROJECT_BINARY_DIR}\"")
ballast_compile_options(test_support)
target_compile_options(test_support PRIVATE -O0)

# Makes one test program of every source under FOLDER. Tests are not optimised: they compile
# for longer than they run.
function(ballast_tests target folder label)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${target} ${sources})
  target_link_libraries(${target} PRIVATE test_support ${ARGN})
  ballast_compile_options(${target})
  target_compile_options(${target} PRIVATE -O0)
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
    PROPERTIES LABELS ${label} TIMEOUT 900 ENVIRONMENT "RC_PARAMS=seed=1")
endfunction()

foreach(name platform session text threads uq optimize climate study evaluate models adapters starter analysis report)
  ballast_tests(unit_${name} unit/${name} unit ballast::${name})
endforeach()

add_dependencies(unit_session ballast)
target_link_libraries(unit_optimize PRIVATE Eigen3::Eigen)
target_link_libraries(unit_adapters PRIVATE ballast::starter)

add_executable(energyplan_stand_in stand_ins/energyplan.cpp)
ballast_compile_options(energyplan_stand_in)

# It is loaded by the program under test, as somebody else's library would be.
add_library(fmu_stand_in MODULE stand_ins/fmu.cpp)
ballast_compile_options(fmu_stand_in)
target_compile_options(fmu_stand_in PRIVATE -fno-sanitize=all)

foreach(name cli large windows)
  ballast_tests(${name}_tests ${name} ${name})
  add_dependencies(${name}_tests ballast energyplan_stand_in fmu_stand_in)
endforeach()

add_library(nfs_stand_in MODULE stand_ins/nfs.cpp)
ballast_compile_options(nfs_stand_in)
add_dependencies(large_tests nfs_stand_in)

# Debian's own Python is the one that sees Debian's Selenium.
add_test(NAME report_in_chromium
  COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/browser/report_test.py $<TARGET_FILE:ballast>)
set_tests_properties(report_in_chromium PROPERTIES LABELS large TIMEOUT 900)

add_test(NAME schema_matches_parser
  COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/schema/schema_test.py $<TARGET_FILE:ballast>)
set_tests_properties(schema_matches_parser PROPERTIES LABELS large)

add_test(NAME released_headers
  COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/tree/released_headers_test.py ${PROJECT_BINARY_DIR})
set_tests_properties(released_headers PROPERTIES LABELS large TIMEOUT 900 PROCESSORS 2)

set(install_test python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/python/install_test.py)
add_test(NAME pip_wheel COMMAND ${install_test} ${PROJECT_BINARY_DIR} Installed.test_wheel)
add_test(NAME pip_git_url COMMAND ${install_test} ${PROJECT_BINARY_DIR} Installed.test_git_url)
set_tests_properties(pip_wheel pip_git_url PROPERTIES LABELS large TIMEOUT 1200)
set_tests_properties(pip_git_url PROPERTIES PROCESSORS 2)

add_test(NAME pip_windows_wheel COMMAND ${install_test} ${PROJECT_BINARY_DIR} Installed.test_windows_wheel)
set_tests_properties(pip_windows_wheel PROPERTIES LABELS windows TIMEOUT 1200)

add_test(NAME tree_layout COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/tree/layout_test.py)
set_tests_properties(tree_layout PROPERTIES LABELS unit)

add_library(fuzz_targets STATIC fuzz/targets.cpp)
target_include_directories(fuzz_targets PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(fuzz_targets PUBLIC ballast::starter PRIVATE SQLite3::SQLite3)
ballast_compile_options(fuzz_targets)
target_compile_options(fuzz_targets PRIVATE -O0)
target_link_libraries(unit_starter PRIVATE fuzz_targets)
target_sources(unit_starter PRIVATE fuzz/replay_test.cpp)

# Only ./dev fuzz, with clang, can link it.
add_executable(fuzzer EXCLUDE_FROM_ALL fuzz/fuzzer.cpp)
target_link_libraries(fuzzer PRIVATE fuzz_targets)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
ballast_compile_options(fuzzer)

# A test of the package builds these. The targets here are for clang-tidy.
foreach(name main run_studies)
  add_executable(example_${name} EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/library/${name}.cpp)
  target_link_libraries(example_${name} PRIVATE ballast::session)
  ballast_compile_options(example_${name})
endforeach()
