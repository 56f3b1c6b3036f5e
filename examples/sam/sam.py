"""Runs SAM's PVWatts and battery models, which PyPI ships as a library: sam.py IN.json OUT.json"""

import json
import sys
from pathlib import Path

from PySAM import Battwatts, Pvwattsv8

inputs = json.loads(Path(sys.argv[1]).read_text())
pv = Pvwattsv8.default("PVWattsBatteryResidential")
battery = Battwatts.from_existing(pv, "PVWattsBatteryResidential")
for model, values in ((pv, inputs["pv"]), (battery, inputs["battery"])):
    model.assign(values)
    model.execute()
outputs = {name: getattr(battery.Outputs, name) for name in inputs["outputs"]}
Path(sys.argv[2]).write_text(json.dumps(outputs))
