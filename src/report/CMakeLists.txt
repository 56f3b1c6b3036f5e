ballast_library(report USES ballast::analysis nlohmann_json::nlohmann_json)

find_file(BALLAST_D3 d3.min.js REQUIRED NO_CMAKE_FIND_ROOT_PATH
  PATHS $ENV{CONDA_PREFIX}/lib/node_modules/d3/dist /usr/share/nodejs/d3/dist NO_DEFAULT_PATH
  DOC "The bundle of D3 5, which draws the report (Debian: node-d3; conda-forge: d3)")
set(page ${PROJECT_SOURCE_DIR}/templates/report)
file(GLOB parts CONFIGURE_DEPENDS RELATIVE ${page} ${page}/*.html ${page}/*.css ${page}/*.js)
list(TRANSFORM parts REPLACE ".+" "\\0=${page}/\\0")
ballast_embed(ballast_report ballast::report::page_parts d3.min.js=${BALLAST_D3} ${parts})
