# Three components: "program", which needs nothing from the checkout, "libraries", and on request
# "wheel", which is what the Python package holds beside its modules.
include(CMakePackageConfigHelpers)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME program)
set(documents ${CMAKE_INSTALL_DATADIR}/doc/ballast)
install(TARGETS ballast)
if(WIN32)
  install(DIRECTORY ${BALLAST_WINDOWS_LIBRARIES}/share/licences DESTINATION ${documents})
else()
  set(pages ${PROJECT_BINARY_DIR}/pages)
  add_custom_command(OUTPUT ${pages}/ballast.1 ${pages}/ballast ${pages}/_ballast DEPENDS ballast
    COMMAND ${CMAKE_COMMAND} -E make_directory ${pages}
    COMMAND ballast generate man > ${pages}/ballast.1
    COMMAND ballast generate bash > ${pages}/ballast
    COMMAND ballast generate zsh > ${pages}/_ballast)
  add_custom_target(ballast_pages ALL DEPENDS ${pages}/ballast.1)
  set_property(TARGET ballast APPEND PROPERTY INSTALL_RPATH "$ORIGIN/../lib/ballast")
  # As RPATH, not RUNPATH, it also serves the libraries that the tarball's libraries need.
  target_link_options(ballast PRIVATE LINKER:--disable-new-dtags)
  install(FILES ${pages}/ballast.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${pages}/ballast DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  install(FILES ${pages}/_ballast DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
endif()
install(FILES packaging/study.xsd DESTINATION ${CMAKE_INSTALL_DATADIR}/ballast)
install(FILES README.md DESTINATION ${documents})
install(FILES LICENSE DESTINATION ${documents} RENAME copyright)
install(DIRECTORY docs DESTINATION ${documents})

set(in_wheel COMPONENT wheel EXCLUDE_FROM_ALL)
install(TARGETS ballast DESTINATION bin ${in_wheel})
if(WIN32)
  install(DIRECTORY ${BALLAST_WINDOWS_LIBRARIES}/share/licences DESTINATION ${documents} ${in_wheel})
else()
  install(CODE "
    include([[${PROJECT_SOURCE_DIR}/packaging/bundle_libraries.cmake]])
    ballast_bundle_libraries([[$<TARGET_FILE:ballast>]] \"\${CMAKE_INSTALL_PREFIX}\")" ${in_wheel})
endif()

get_property(libraries GLOBAL PROPERTY BALLAST_LIBRARIES)
list(REMOVE_ITEM libraries cli)
list(TRANSFORM libraries PREPEND ballast_)
install(TARGETS ${libraries} ballast_cluster EXPORT ballast COMPONENT libraries)
install(CODE "
  set(source_dir [[${PROJECT_SOURCE_DIR}]])
  set(forwarding_root [[${forwarding_root}]])
  set(include_dir [[${CMAKE_INSTALL_INCLUDEDIR}]])
  include([[${PROJECT_SOURCE_DIR}/cmake/install_headers.cmake]])" COMPONENT libraries)
set(config ${CMAKE_INSTALL_LIBDIR}/cmake/ballast)
install(EXPORT ballast NAMESPACE ballast:: FILE targets.cmake DESTINATION ${config}
        COMPONENT libraries)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/ballast-config-version.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES packaging/ballast-config.cmake cmake/dependencies.cmake
              ${PROJECT_BINARY_DIR}/ballast-config-version.cmake
        DESTINATION ${config} COMPONENT libraries)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB TGZ)
  set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};ballast;program;/")
  set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/packaging/bundle.cmake)
  set(CPACK_BALLAST_BUILD_DIR ${PROJECT_BINARY_DIR})
  set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
  set(CPACK_PACKAGE_FILE_NAME ballast-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
  set(CPACK_PACKAGE_CONTACT "The Ballast project")
  set(CPACK_PACKAGE_DESCRIPTION "Ballast fills a simulator's input files, runs it and reads its \
outputs,\nto find designs that are cheap and robust and the uncertainties that matter.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "wine, xvfb, slurm-client")
  if(WIN32)
    set(CPACK_GENERATOR ZIP)
    set(CPACK_PACKAGE_FILE_NAME ballast-${PROJECT_VERSION}-windows-${CMAKE_SYSTEM_PROCESSOR})
    set(CPACK_INCLUDE_TOPLEVEL_DIRECTORY OFF)
  endif()
  include(CPack)
endif()
