if(NOT WIN32)
  ballast_library(platform WITHOUT windows PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
  return()
endif()

ballast_library(platform WITHOUT posix PRIVATE Threads::Threads ntdll)
target_compile_definitions(ballast_platform PRIVATE WIN32_LEAN_AND_MEAN NOMINMAX UNICODE
                           _WIN32_WINNT=0x0A00)
# See windows/wide_text.cpp.
target_link_options(ballast_platform INTERFACE
                    LINKER:--wrap=_ZNKSt7codecvtIwciE5do_inERiPKcS3_RS3_PwS5_RS5_)

# Windows has no time zone database that knows names like Europe/Brussels, so it gets this machine's.
set(database /usr/share/zoneinfo)
file(GLOB_RECURSE zones RELATIVE ${database} ${database}/*)
list(FILTER zones INCLUDE REGEX "^[A-Z].*/")
if(NOT zones)
  message(FATAL_ERROR "${database} has no time zones; install tzdata")
endif()
set(rules "\n")
foreach(zone IN LISTS zones)
  execute_process(COMMAND tail -n 1 ${database}/${zone} OUTPUT_VARIABLE rule)
  string(APPEND rules "${zone} ${rule}")
endforeach()
file(CONFIGURE OUTPUT zones.txt CONTENT "${rules}" @ONLY)
ballast_embed(ballast_platform ballast::platform::time_zone_files
              zones.txt=${CMAKE_CURRENT_BINARY_DIR}/zones.txt)
