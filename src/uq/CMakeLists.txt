ballast_library(uq PRIVATE Boost::headers Eigen3::Eigen fmt::fmt)

# Eigen would size its blocks by this machine's caches, and so round differently on the next.
target_compile_definitions(ballast_uq PRIVATE EIGEN_NO_CPUID)
