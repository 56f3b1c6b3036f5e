cmake_minimum_required(VERSION 3.25)
project(lambda LANGUAGES CXX)

set(BALLAST_GIT "" CACHE STRING "A git URL to build Ballast from, in place of an installed one")
if(BALLAST_GIT)
  include(FetchContent)
  FetchContent_Declare(ballast GIT_REPOSITORY ${BALLAST_GIT} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(ballast)
else()
  find_package(ballast 0.1 REQUIRED)
endif()

add_executable(lambda main.cpp)
target_link_libraries(lambda PRIVATE ballast::analysis ballast::report)

add_executable(run_studies run_studies.cpp)
target_link_libraries(run_studies PRIVATE ballast::session)
