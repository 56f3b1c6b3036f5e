# Keeps the include paths and target names of earlier releases working.

# Writes a forwarding header under `root` for each header in released_headers.txt that has moved.
function(ballast_write_forwarding_headers root)
  set(table ${PROJECT_SOURCE_DIR}/cmake/released_headers.txt)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
  file(STRINGS ${table} rows REGEX "^[^#]+ ")
  foreach(row IN LISTS rows)
    string(REGEX MATCHALL "[^ ]+" words "${row}")
    list(POP_FRONT words old_path)
    string(REGEX MATCH "^[^/]+" namespace ${old_path})
    set(includes "")
    set(names "")
    foreach(word IN LISTS words)
      if(word MATCHES "\\.h$")
        string(APPEND includes "#include \"ballast/${word}\"\n")
      else()
        string(APPEND names "using ballast::${word};\n")
      endif()
    endforeach()
    if(NOT names STREQUAL "")
      set(names "\nnamespace ballast::${namespace} {\n${names}}\n")
    endif()
    file(CONFIGURE OUTPUT ${root}/ballast/${old_path} @ONLY CONTENT
         "// This header has moved. Its old path and names keep working.\n#pragma once\n\n${includes}${names}")
  endforeach()
endfunction()

set(forwarding_root ${PROJECT_BINARY_DIR}/forwarding)
ballast_write_forwarding_headers(${forwarding_root})

# The clustering of sites used to be in cluster, analysis and report.
add_library(ballast_cluster INTERFACE)
add_library(ballast::cluster ALIAS ballast_cluster)
set_target_properties(ballast_cluster PROPERTIES EXPORT_NAME cluster)
target_link_libraries(ballast_cluster INTERFACE ballast::climate)

# Ballast's own code sees none of this. A project that adds it as a subfolder sees all of it.
if(PROJECT_IS_TOP_LEVEL)
  target_link_libraries(ballast_analysis INTERFACE $<INSTALL_INTERFACE:ballast::climate>)
else()
  target_link_libraries(ballast_analysis INTERFACE ballast::climate)
  get_property(libraries GLOBAL PROPERTY BALLAST_LIBRARIES)
  foreach(name IN LISTS libraries)
    target_include_directories(ballast_${name} INTERFACE $<BUILD_INTERFACE:${forwarding_root}>)
  endforeach()
endif()
