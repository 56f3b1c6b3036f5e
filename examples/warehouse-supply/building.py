"""Simulates a year of the warehouse in EnergyPlus, and writes its electricity to load.csv."""

import sqlite3
from pathlib import Path

from pyenergyplus.api import EnergyPlusAPI

HOURLY_KW = """
    SELECT Value / 3.6e6 FROM ReportData JOIN ReportDataDictionary USING (ReportDataDictionaryIndex)
    WHERE Name = 'Electricity:Facility' AND ReportingFrequency = 'Hourly' ORDER BY TimeIndex"""


def simulate() -> dict[str, list[float]]:
    api = EnergyPlusAPI()
    arguments = ["--annual", "--weather", "weather.epw", "warehouse.idf"]
    if api.runtime.run_energyplus(api.state_manager.new_state(), arguments) != 0:
        raise RuntimeError("EnergyPlus failed; see eplusout.err")
    load = [kw for (kw,) in sqlite3.connect("eplusout.sql").execute(HOURLY_KW)]
    Path("load.csv").write_text("load (kW)\n" + "".join(f"{kw!r}\n" for kw in load))
    return {"load": load}
