ballast_library(threads PRIVATE Threads::Threads)
