cmake_minimum_required(VERSION 3.25)
project(ballast VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Robust design optimisation around black-box simulators")

option(BALLAST_TESTS "Build the tests" OFF)
option(BALLAST_BENCH "Build the benchmark programs" OFF)
option(BALLAST_WERROR "Treat warnings as errors" OFF)
option(BALLAST_SANITIZE "Build under ASan and UBSan" OFF)
option(BALLAST_UNITY "Compile each folder as one source, which is several times faster from cold" ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/targets.cmake)

foreach(folder src/platform src/text src/threads src/lanes src/uq src/optimize src/study
               src/evaluate models adapters src/starter src/analysis src/report src/climate
               src/session src/cli)
  add_subdirectory(${folder})
endforeach()

include(cmake/released.cmake)
include(cmake/install.cmake)

if(BALLAST_TESTS AND WIN32)
  add_subdirectory(tests/stand_ins/windows)
elseif(BALLAST_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(BALLAST_BENCH)
  add_subdirectory(tests/bench)
endif()
