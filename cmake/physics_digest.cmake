# Cached runs of built-in models are keyed by a hash of the models' code, so that corrected physics
# is never answered from an old cache. File names, includes and comment lines are left out of the
# hash: moving a file or rewording a comment costs no run.
function(ballast_physics_digest folder digest_variable sources_variable)
  set(rescan CONFIGURE_DEPENDS)
  if(CMAKE_SCRIPT_MODE_FILE)
    set(rescan "")
  endif()
  file(GLOB_RECURSE sources ${rescan} ${folder}/*.cpp ${folder}/*.h)
  set(hashes "")
  foreach(source IN LISTS sources)
    file(READ ${source} code)
    string(REGEX REPLACE "\n *(//|#include )[^\n]*" "" code "\n${code}")
    string(SHA256 hash "${code}")
    list(APPEND hashes ${hash})
  endforeach()
  list(SORT hashes)
  string(SHA256 digest "${hashes}")

  # Existing caches hold the runs of this code under an older key. After an edit that cannot change
  # any number or any cached message, put the new hash in the condition to keep them.
  if(digest STREQUAL "719ac19279a989229083c450d132772318532747df0cb54443ba667861a5b5ff")
    set(digest "68c9c721f2e109ac7bd8963aafff3f5f1b02c67fdbd88c5627a930dde4abbac4")
  endif()
  set(${digest_variable} ${digest} PARENT_SCOPE)
  set(${sources_variable} ${sources} PARENT_SCOPE)
endfunction()
