ballast_library(analysis USES ballast::study ballast::uq ballast::optimize ballast::cluster ballast::evaluate
  ballast::threads)
