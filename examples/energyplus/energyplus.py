"""Starts EnergyPlus, which PyPI ships as a library, with the arguments of its own command line."""

import sys

from pyenergyplus.api import EnergyPlusAPI

api = EnergyPlusAPI()
sys.exit(api.runtime.run_energyplus(api.state_manager.new_state(), sys.argv[1:]))
