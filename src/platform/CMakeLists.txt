ballast_library(platform PRIVATE Boost::filesystem Threads::Threads ${CMAKE_DL_LIBS})
