# Run by CPack, to put the libraries in the tarball.
if(CPACK_GENERATOR STREQUAL TGZ)
  include(${CMAKE_CURRENT_LIST_DIR}/bundle_libraries.cmake)
  ballast_bundle_libraries(${CPACK_BALLAST_BUILD_DIR}/ballast ${CPACK_TEMPORARY_DIRECTORY})
endif()
