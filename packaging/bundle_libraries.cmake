if(POLICY CMP0207)
  cmake_policy(SET CMP0207 NEW)
endif()

# Copies every library that ROOT/bin/ballast needs but the C library to ROOT/lib/ballast, each with
# its licence where Debian keeps one. PROGRAM is the one in the build tree, which knows where they are.
function(ballast_bundle_libraries program root)
  file(GET_RUNTIME_DEPENDENCIES EXECUTABLES ${program} RESOLVED_DEPENDENCIES_VAR libraries
       PRE_EXCLUDE_REGEXES "^ld-linux" "^lib(c|m|mvec|dl|rt|pthread)\\.so")
  file(MAKE_DIRECTORY ${root}/lib/ballast ${root}/share/doc/ballast/licences)
  foreach(library IN LISTS libraries)
    cmake_path(GET library FILENAME name)
    file(REAL_PATH ${library} real)
    file(COPY_FILE ${real} ${root}/lib/ballast/${name})
    cmake_path(GET real FILENAME real_name)
    execute_process(COMMAND dpkg-query --search */${real_name} OUTPUT_VARIABLE owner ERROR_QUIET)
    string(REGEX MATCH "^[^:]+" owner "${owner}")
    if(EXISTS /usr/share/doc/${owner}/copyright)
      file(COPY_FILE /usr/share/doc/${owner}/copyright ${root}/share/doc/ballast/licences/${owner})
    endif()
  endforeach()
endfunction()
