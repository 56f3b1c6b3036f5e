ballast_library(models USES ballast::text ballast::threads
                PRIVATE coin_or Boost::headers Eigen3::Eigen fmt::fmt nlohmann_json::nlohmann_json)
# Eigen would size its blocks by this machine's caches, and so round differently on the next.
target_compile_definitions(ballast_models PRIVATE EIGEN_NO_CPUID)
# Highway's headers only: see lanes/kernels.cpp.
target_include_directories(ballast_models SYSTEM PRIVATE ${hwy_INCLUDE_DIRS})
