ballast_library(models USES ballast::text ballast::threads ballast::lanes
                PRIVATE coin_or Boost::headers Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json)
# Eigen would size its blocks by this machine's caches, and so round differently on the next.
target_compile_definitions(ballast_models PRIVATE EIGEN_NO_CPUID)
