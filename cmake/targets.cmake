# The flags that every target of the project is compiled with.
function(ballast_compile_options target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${BALLAST_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  # Fused multiply-adds round differently, and results must not depend on the instruction set.
  target_compile_options(${target} PRIVATE -ffp-contract=off
    -Wall -Wextra -Wpedantic -Wshadow -Wfloat-conversion -Wnon-virtual-dtor
    -Wno-missing-field-initializers
    # GCC 12 reports these inside std::string and std::optional (bugs 105329 and 80635).
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-maybe-uninitialized>
    $<$<BOOL:${BALLAST_WERROR}>:-Werror>)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
    # Each later GCC reports these of other sound uses of std::vector and of references.
    target_compile_options(${target} PRIVATE -Wno-array-bounds -Wno-stringop-overflow
      -Wno-stringop-overread -Wno-dangling-reference)
  endif()
  if(MINGW)
    # GCC does not align the stack for AVX on Windows (bug 54412).
    target_compile_options(${target} PRIVATE -Wa,-muse-unaligned-vector-move -Wa,-mbig-obj)
  endif()
  if(BALLAST_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=address,undefined
      -fno-sanitize-recover=all -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
    target_link_options(${target} PRIVATE -fsanitize=address,undefined)
    # libFuzzer follows the folders that hold parsers.
    if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
      if(target MATCHES "^ballast_(text|study|evaluate|adapters|starter)$")
        target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link)
      elseif(target STREQUAL ballast_models)
        target_compile_options(${target} PRIVATE -fsanitize-coverage=inline-8bit-counters,pc-table)
      endif()
    endif()
    # Loops over numbers take minutes under the sanitizers unless their calls are inlined.
    if(target MATCHES "^ballast_(text|uq|optimize|climate|models|analysis)$")
      target_compile_options(${target} PRIVATE -O1)
    endif()
  endif()
endfunction()

# Makes the current folder the library ballast::NAME, included as "ballast/NAME/file.h".
#
# Each library has an include root of its own, so including a header of a folder that is not
# listed under USES fails to compile. PRIVATE lists libraries that its headers do not mention.
# WITHOUT names a subfolder to leave out.
function(ballast_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "WITHOUT" "USES;PRIVATE")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  if(arg_WITHOUT)
    list(FILTER sources EXCLUDE REGEX ^${arg_WITHOUT}/)
  endif()
  add_library(ballast_${name} STATIC ${sources})
  add_library(ballast::${name} ALIAS ballast_${name})

  set(root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${root}/ballast)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/ballast/${name} SYMBOLIC)
  target_include_directories(ballast_${name} PUBLIC $<BUILD_INTERFACE:${root}>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  # Position-independent, for plug-ins and Python modules. The flag keeps calls as fast as without.
  set_target_properties(ballast_${name} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_compile_options(ballast_${name} PRIVATE -fno-semantic-interposition)
  set_property(GLOBAL APPEND PROPERTY BALLAST_LIBRARIES ${name})
  target_compile_features(ballast_${name} PUBLIC cxx_std_20)
  target_link_libraries(ballast_${name} PUBLIC ${arg_USES} PRIVATE ${arg_PRIVATE})
  ballast_compile_options(ballast_${name})
endfunction()

# ballast_embed(TARGET FUNCTION NAME=FILE...) compiles files into a target, by defining
#   const std::map<std::string_view, std::string_view>& FUNCTION();
# FUNCTION has its namespace, as in ballast::report::page_files; the target declares it itself.
function(ballast_embed target function)
  string(MAKE_C_IDENTIFIER ${function} stem)
  set(source ${PROJECT_BINARY_DIR}/embedded/${stem}.cpp)
  list(TRANSFORM ARGN REPLACE "^[^=]*=" "" OUTPUT_VARIABLE files)
  add_custom_command(OUTPUT ${source} VERBATIM
    DEPENDS ${files} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    COMMAND ${CMAKE_COMMAND} -Dfunction=${function} "-Dentries=${ARGN}" -Dsource=${source}
            -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake)
  target_sources(${target} PRIVATE ${source})
  set_source_files_properties(${source} PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -Wno-overlength-strings)
endfunction()
