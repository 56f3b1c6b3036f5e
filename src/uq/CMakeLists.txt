ballast_library(uq USES ballast::lanes PRIVATE Boost::headers Eigen3::Eigen fmt::fmt)

# Eigen would size its blocks by this machine's caches, and so round differently on the next.
target_compile_definitions(ballast_uq PRIVATE EIGEN_NO_CPUID)

# Highway compiles it once for each instruction set.
set_source_files_properties(fitting/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
