# Ballast's dependencies as static libraries for Windows, from the folders under SOURCES. One project
# builds them all, and only the parts that Ballast links: their own builds take several times as long.
cmake_minimum_required(VERSION 3.25)
project(windows_libraries LANGUAGES C CXX)
set(CMAKE_CXX_STANDARD 17)
add_compile_options(-O2 -DNDEBUG -w)

# Tells pkg-config of a package, with the libraries that follow.
function(describe package)
  list(TRANSFORM ARGN PREPEND -l)
  list(JOIN ARGN " " flags)
  set(file ${PROJECT_BINARY_DIR}/${package}.pc)
  file(WRITE ${file} "prefix=${CMAKE_INSTALL_PREFIX}\nName: ${package}\nDescription: static\nVersion: 0\n"
       "Cflags: -I\${prefix}/include ${${package}_flags}\nLibs: -L\${prefix}/lib ${flags}\n")
  install(FILES ${file} DESTINATION lib/pkgconfig)
endfunction()

# library(NAME FOLDER SOURCES pattern... [WITHOUT regex] [HEADERS pattern... [INTO folder]]
#         [INCLUDES folder...] [DEFINE name...]). Patterns and folders are relative to FOLDER.
function(library name folder)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "WITHOUT;INTO" "SOURCES;HEADERS;INCLUDES;DEFINE")
  foreach(list arg_SOURCES arg_HEADERS arg_INCLUDES)
    list(TRANSFORM ${list} PREPEND ${SOURCES}/${folder}/)
  endforeach()
  file(GLOB sources ${arg_SOURCES})
  if(arg_WITHOUT)
    list(FILTER sources EXCLUDE REGEX "/(${arg_WITHOUT})[^/]*$")
  endif()
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC ${SOURCES}/${folder} ${arg_INCLUDES})
  target_compile_definitions(${name} PRIVATE ${arg_DEFINE})
  install(TARGETS ${name})
  file(GLOB headers ${arg_HEADERS})
  install(FILES ${headers} DESTINATION include/${arg_INTO})
endfunction()

library(sqlite3 sqlite3 SOURCES sqlite3.c HEADERS sqlite3.h
        DEFINE SQLITE_ENABLE_MATH_FUNCTIONS SQLITE_OMIT_LOAD_EXTENSION)
library(zstd libzstd/lib SOURCES common/*.c compress/*.c decompress/*.c HEADERS zstd*.h
        DEFINE ZSTD_DISABLE_ASM)
library(xxhash xxhash SOURCES xxhash.c HEADERS xxhash.h)
library(z zlib SOURCES *.c WITHOUT gz HEADERS zlib.h zconf.h)
library(minizip minizip SOURCES ioapi.c unzip.c zip.c HEADERS *.h INTO minizip)
target_link_libraries(minizip z)
library(yaml libyaml SOURCES src/*.c HEADERS include/yaml.h INCLUDES include
        DEFINE YAML_DECLARE_STATIC YAML_VERSION_MAJOR=0 YAML_VERSION_MINOR=2 YAML_VERSION_PATCH=5
               YAML_VERSION_STRING="0.2.5")
library(muparser muparser SOURCES src/*.cpp WITHOUT "muParser(DLL|Int|Test)" HEADERS include/*.h
        INCLUDES include DEFINE MUPARSER_STATIC)
library(re2 re2 SOURCES re2/*.cc util/rune.cc util/strutil.cc WITHOUT "filtered|prefilter|set|mimics"
        HEADERS re2/re2.h re2/stringpiece.h INTO re2)

set(muparser_flags -DMUPARSER_STATIC)
set(yaml-0.1_flags -DYAML_DECLARE_STATIC)
describe(libhwy)
describe(libxxhash xxhash)
describe(libzstd zstd)
describe(minizip minizip z)
describe(muparser muparser)
describe(re2 re2)
describe(yaml-0.1 yaml)

set(FMT_INSTALL ON CACHE BOOL "")
add_subdirectory(${SOURCES}/fmtlib fmt)
add_subdirectory(${SOURCES}/pugixml pugixml)

include(coin_or.cmake)
include(mathematics.cmake)
