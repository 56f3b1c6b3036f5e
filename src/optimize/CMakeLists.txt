ballast_library(optimize USES ballast::lanes Boost::headers PRIVATE Eigen3::Eigen)

# Lets the surrogate's inner loops be vectorised. No flag here changes a result.
set_source_files_properties(gaussian_process/dense.cpp gaussian_process/kernel.cpp
  gaussian_process/tile.cpp PROPERTIES
  COMPILE_OPTIONS "$<$<CONFIG:Release>:-O3;-fno-math-errno;-fno-trapping-math>")
