ballast_library(lanes)

# Highway's headers only: see instruction_set.cpp.
target_include_directories(ballast_lanes SYSTEM PUBLIC "$<BUILD_INTERFACE:${hwy_INCLUDE_DIRS}>")
