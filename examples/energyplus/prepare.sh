#!/bin/sh
# Takes the reference warehouse from EnergyPlus's package, and lists its fields.
set -e
data=$(python3 -c 'import pyenergyplus; print(pyenergyplus.__path__[0])')/data
cp "$data/model/RefBldgWarehouseNew2004_Chicago.idf" warehouse.idf
ballast init --input warehouse.idf --find bulkstorage >fields.txt
