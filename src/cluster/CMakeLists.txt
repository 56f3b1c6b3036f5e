ballast_library(cluster USES ballast::threads)
