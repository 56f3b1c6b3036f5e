"""The papers' conclusions, from searches like theirs, and the designs that they tabulate.

Prints the tables of docs/models-validation.md.

usage: thesis.py [electrolyser] [dwelling] [station] [heat-pump] [off-grid] [sizing] [stacks]
                 [tables]
"""

import sys

import _coppitters
import _lujano_shim
from _findings import Findings
from _tables import show_tables

PARTS = {
    "electrolyser": _coppitters.electrolyser,
    "dwelling": _coppitters.dwelling_and_community,
    "station": _coppitters.station,
    "heat-pump": _coppitters.heat_pump,
    "off-grid": _lujano_shim.off_grid,
    "sizing": _lujano_shim.sizing,
    "stacks": _lujano_shim.stacks,
}


def main() -> None:
    wanted = sys.argv[1:] or [*PARTS, "tables"]
    if not set(wanted) <= {*PARTS, "tables"}:
        sys.exit(__doc__)
    findings = Findings()
    for name, part in PARTS.items():
        if name in wanted:
            part(findings)
    if findings.conclusions:
        findings.show()
    if "tables" in wanted:
        show_tables()


if __name__ == "__main__":
    main()
