find_package(benchmark REQUIRED)

# Each NAME.cpp is a program, build/bench/NAME, that a script in this folder drives.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_custom_target(bench_programs)
if(TARGET unit_analysis)
  add_dependencies(bench_programs unit_analysis)  # intervals.py runs it
endif()
foreach(source ${sources})
  cmake_path(GET source STEM name)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${source})
  set_target_properties(bench_${name} PROPERTIES
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
  target_link_libraries(bench_${name} PRIVATE benchmark::benchmark nlohmann_json::nlohmann_json
    ballast::uq ballast::optimize
    ballast::models ballast::analysis
    ballast::adapters ballast::climate)
  target_include_directories(bench_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  ballast_compile_options(bench_${name})
  add_dependencies(bench_programs bench_${name})
endforeach()
target_link_libraries(bench_linear_algebra PRIVATE Eigen3::Eigen)
