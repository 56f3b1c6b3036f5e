#!/bin/sh
# Takes the reference warehouse from EnergyPlus's package, and has Ballast make its template.
set -e
data=$(python3 -c 'import pyenergyplus; print(pyenergyplus.__path__[0])')/data
cp "$data/model/RefBldgWarehouseNew2004_Chicago.idf" warehouse.idf

mkdir -p draft
cp warehouse.idf energyplus.py draft
cd draft
ballast init --force --command "python3 energyplus.py -D warehouse.idf" \
  --input warehouse.idf --output eplusout.sql \
  --uncertain metal_building_semi_cond_wall_insulation_conductivity \
  --uncertain metal_semi_cond_roof_insulation_conductivity \
  --uncertain semi_cond_fixed_assembly_window_u_factor \
  --uncertain bulkstorage_lights_watts_per_floor_area \
  --uncertain bulkstorage_infiltration_flow_rate_per_exterior_surface_area >../fields.txt
cp warehouse.idf.template ..
