# Clp and Cbc. They come with settings for a build without autoconf, which lack only this header.
file(WRITE ${PROJECT_BINARY_DIR}/coin/configall_system.h "")
foreach(header CFLOAT CMATH CSTDINT CINTTYPES STDINT_H INTTYPES_H)
  file(APPEND ${PROJECT_BINARY_DIR}/coin/configall_system.h "#define HAVE_${header} 1\n")
endforeach()
file(APPEND ${PROJECT_BINARY_DIR}/coin/configall_system.h
     "#define COIN_C_FINITE std::isfinite\n#define COIN_C_ISNAN std::isnan\n")
set(coin_headers HEADERS *.hpp *Config.h config_*_default.h INTO coin)

library(CoinUtils coinutils/CoinUtils/src SOURCES *.cpp ${coin_headers} DEFINE COINUTILS_BUILD
  WITHOUT "Coin(Alloc|Param|Presolve(Isolated|Monitor|Psdebug)|Rational|Snapshot|WarmStart[DPV])")
library(Osi coinor-osi/Osi/src/Osi SOURCES *.cpp ${coin_headers} DEFINE OSI_BUILD)
library(Clp clp/Clp/src SOURCES Clp*.cpp Idi*.cpp OsiClp/*.cpp ${coin_headers} INCLUDES OsiClp
  DEFINE CLP_BUILD
  WITHOUT "Clp(_|Cholesky[MPTUW]|Constraint|Dummy|DynamicEx|Gub|Main|PE.*Dantzig|PdcoBase|Solver)")
install(FILES ${SOURCES}/clp/Clp/src/OsiClp/OsiClpSolverInterface.hpp DESTINATION include/coin)

set(cuts Clique DuplicateRow FlowCover Gomory KnapsackCover MixedIntegerRounding2 PreProcess Probing
         Twomir)
list(TRANSFORM cuts PREPEND Cgl)
list(TRANSFORM cuts APPEND /*.cpp OUTPUT_VARIABLE cut_sources)
file(GLOB cut_folders RELATIVE ${SOURCES}/coinor-cgl/Cgl/src ${SOURCES}/coinor-cgl/Cgl/src/Cgl*[^.]???)
library(Cgl coinor-cgl/Cgl/src SOURCES *.cpp ${cut_sources} WITHOUT "Cgl[A-Za-z2]*Test|CglParam"
  ${coin_headers} INCLUDES ${cut_folders} DEFINE CGL_BUILD)

string(JOIN "|" unused _ "Branch(AllDifferent|Base|Lotsize|ToFixLots)" CbcParam "Compare(Estimate|Objective)"
  Consequence "Cut(Subset)?Modifier" EventHandler FathomDynamic FixVariable "Gen([A-Z]|eric)"
  "Heuristic(DINS|DW|Dive[A-Z]|Greedy|Pivot|RENS|RandRound|VND)" Linked MipStart NWay Param Solver
  Symmetry)
library(Cbc coinor-cbc/Cbc/src SOURCES Cbc*.cpp WITHOUT "Cbc(${unused})" ${coin_headers}
  DEFINE CBC_BUILD)

target_include_directories(CoinUtils PUBLIC ${PROJECT_BINARY_DIR}/coin)
target_link_libraries(Osi CoinUtils)
target_link_libraries(Clp Osi)
target_link_libraries(Cgl Clp)
target_link_libraries(Cbc Cgl)
# The time is spent in the simplex method. The rest is most of the code, and compiles faster so.
foreach(name Osi Cgl Cbc)
  target_compile_options(${name} PRIVATE -O1)
endforeach()

set(cbc_flags "-I\${prefix}/include/coin")
describe(cbc Cbc Cgl Clp Osi CoinUtils)
