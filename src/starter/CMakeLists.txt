ballast_library(starter USES ballast::adapters PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml)

# Examples are embedded without what running them leaves behind.
file(GLOB paths CONFIGURE_DEPENDS LIST_DIRECTORIES false RELATIVE ${PROJECT_SOURCE_DIR}
  ${PROJECT_SOURCE_DIR}/examples/*/* ${PROJECT_SOURCE_DIR}/examples/*/catalogues/*
  ${PROJECT_SOURCE_DIR}/templates/starters/*/* ${PROJECT_SOURCE_DIR}/templates/rheia/*
  ${PROJECT_SOURCE_DIR}/packaging/study.xsd)
list(TRANSFORM paths REPLACE "^.+$" "\\0=${PROJECT_SOURCE_DIR}/\\0")
ballast_embed(ballast_starter ballast::starter::embedded_files ${paths})
