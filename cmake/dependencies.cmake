# What the libraries link to. Projects that use them read this file too.
find_package(Threads REQUIRED)
# Only Boost's headers are needed, and some systems give those no configuration file.
if(POLICY CMP0167)
  cmake_policy(SET CMP0167 OLD)
endif()
find_package(Boost 1.74 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(SQLite3 REQUIRED)
if(NOT TARGET SQLite3::SQLite3)
  add_library(SQLite3::SQLite3 ALIAS SQLite::SQLite3)
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(hwy REQUIRED IMPORTED_TARGET libhwy)
pkg_check_modules(minizip REQUIRED IMPORTED_TARGET minizip)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser)
pkg_check_modules(re2 REQUIRED IMPORTED_TARGET re2)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)
pkg_check_modules(yaml REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(zstd REQUIRED IMPORTED_TARGET libzstd)

# Clp and Cbc. As shared libraries they and their LAPACK take longer to load than most commands
# take to run, so the archives are linked wherever the system has them all.
pkg_check_modules(cbc REQUIRED IMPORTED_TARGET cbc)
if(NOT TARGET coin_or)
  add_library(coin_or INTERFACE IMPORTED)
  set(coin_archives)
  foreach(name Cbc Cgl OsiClp Clp Osi CoinUtils lapack blas bz2 z)
    find_library(${name}_ARCHIVE lib${name}.a HINTS ${cbc_LIBRARY_DIRS})
    list(APPEND coin_archives ${${name}_ARCHIVE})
  endforeach()
  if(coin_archives MATCHES NOTFOUND)
    # Some builds of Cbc do not name the libraries under it, which Ballast calls too.
    pkg_check_modules(coin QUIET IMPORTED_TARGET cgl osi-clp clp osi coinutils)
    target_link_libraries(coin_or INTERFACE PkgConfig::cbc $<TARGET_NAME_IF_EXISTS:PkgConfig::coin>)
  else()
    target_include_directories(coin_or SYSTEM INTERFACE ${cbc_INCLUDE_DIRS})
    target_compile_definitions(coin_or INTERFACE BALLAST_STATIC_LAPACK)
    # The archives are not position-independent, so a shared library must take the shared ones.
    set(is_program $<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>)
    target_link_libraries(coin_or INTERFACE "$<${is_program}:${coin_archives}>"
                          $<$<NOT:${is_program}>:PkgConfig::cbc>)
  endif()
endif()
