ballast_library(session USES ballast::adapters ballast::report)
target_compile_definitions(ballast_session PRIVATE BALLAST_VERSION="${PROJECT_VERSION}")
