ballast_library(platform PRIVATE Boost::filesystem Threads::Threads)
