ballast_library(climate USES ballast::text ballast::threads ballast::models)

ballast_embed(ballast_climate ballast::climate::climate_styles
  style.css=${PROJECT_SOURCE_DIR}/templates/report/style.css
  climate.css=${PROJECT_SOURCE_DIR}/templates/climate/climate.css)
