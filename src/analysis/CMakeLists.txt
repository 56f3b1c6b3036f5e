ballast_library(analysis USES ballast::study ballast::uq ballast::optimize ballast::evaluate
  ballast::threads)
