# What the tests need of the Windows tree. The tests themselves are Linux programs, from the other tree.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/stand_ins)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/stand_ins)

add_executable(energyPLAN ../energyplan.cpp)
add_library(fmu MODULE ../fmu.cpp)
add_executable(sh sh.cpp)
add_executable(simulator simulator.cpp)
foreach(target energyPLAN fmu sh simulator)
  ballast_compile_options(${target})
  target_link_options(${target} PRIVATE -s)
endforeach()
target_link_libraries(sh PRIVATE ballast::platform)
foreach(name cat echo glpsol true)
  add_custom_command(TARGET sh POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E copy $<TARGET_FILE:sh> ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/${name}.exe)
endforeach()
target_link_libraries(simulator PRIVATE ballast::platform)

file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/stand_ins/ballast
     CONTENT "#!/bin/sh\nexec wine '$<TARGET_FILE:ballast>' \"$@\"\n"
     FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
