#!/bin/sh
# Takes the reference warehouse and Chicago's weather from EnergyPlus's package.
set -e
data=$(python3 -c 'import pyenergyplus; print(pyenergyplus.__path__[0])')/data
cp "$data/model/RefBldgWarehouseNew2004_Chicago.idf" warehouse.idf
cp "$data/weather/USA_IL_Chicago-OHare.Intl.AP.725300_TMY3.epw" weather.epw
