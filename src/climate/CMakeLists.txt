ballast_library(climate USES ballast::text ballast::threads ballast::lanes ballast::models
  PRIVATE pugixml::pugixml)

# Highway compiles it once for each instruction set.
set_source_files_properties(cluster/distances.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

ballast_embed(ballast_climate ballast::climate::climate_styles
  style.css=${PROJECT_SOURCE_DIR}/templates/report/style.css
  climate.css=${PROJECT_SOURCE_DIR}/templates/climate/climate.css)
