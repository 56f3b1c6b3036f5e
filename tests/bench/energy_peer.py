"""The built-in energy systems against RHEIA's, in results and in speed, and PV against pvlib.

RHEIA has ideal converters, stacks that never degrade and an atmospheric electrolyser, so Ballast is
run both with those settings ("alike") and with its own defaults.

usage: energy_peer.py [agreement] [speed]
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd
import pvlib
import rheia
from rheia.CASES.H2_FUEL import h2_fuel
from rheia.CASES.H2_MOBILITY import h2_mobility
from rheia.CASES.H2_POWER import h2_power

BUILD = Path(__file__).resolve().parents[2] / "build"
CASES = Path(rheia.__file__).parent / "CASES"
WEATHER = CASES / "DATA/climate/climate_Brussels.CSV"
LOAD = CASES / "DATA/demand/load_Brussels_dwelling.csv"
SUN, AIR = h2_power.ReadData(WEATHER, LOAD).load_climate()
DEMAND = h2_power.ReadData(WEATHER, LOAD).load_demand()

Values = dict[str, float]

PARTS = {
    "pv": "pv",
    "pemel": "electrolyser",
    "pemfc": "fuel_cell",
    "tank": "tank",
    "dcdc": "dcdc",
    "dcac": "dcac",
    "compr": "compressor",
    "disp": "dispenser",
    "diesel_bus": "diesel_bus",
    "h2_bus": "hydrogen_bus",
}
FIGURES = {
    "capex": "capex",
    "opex": "opex",
    "life": "life",
    "repl": "replacement",
    "co2": "ghg",
    "cons": "consumption",
}
NAMES = {
    **{
        f"{a}_{b}": f"{part}_{figure}" for a, figure in FIGURES.items() for b, part in PARTS.items()
    },
    "n_pv": "pv_kw",
    "n_pemel": "electrolyser_kw",
    "n_pemfc": "fuel_cell_kw",
    "n_tank": "tank_kwh",
    "n_dcdc_pv": "converter_kw",
    "u_sol_irr": "irradiance_scale",
    "u_t_amb": "temperature_offset",
    "u_load_elec": "load_scale",
    "elec_cost": "wholesale_price",
    "elec_cost_profit": "supplier_margin",
    "elec_cost_ratio": "wholesale_share",
    "int_rate": "discount_rate",
    "infl_rate": "inflation",
    "diesel_cost": "diesel_price",
    "co2_diesel": "diesel_ghg",
    "co2_diesel_engine": "diesel_bus_ghg",
    "co2_fc_engine": "hydrogen_bus_ghg",
}
# In RHEIA's case file, but never read by its model.
UNUSED = {"cons_diesel", "cons_h2"}
ALIKE = {"converter_loss_scale": 0, "electrolyser_pressure": 1, "electrolyser_degradation": 0}


def translate(point: Values) -> Values:
    ours = {}
    for name, value in point.items():
        if name == "n_h2_bus":
            ours["hydrogen_share"] = value / 40
        elif name == "co2_elec":
            ours["grid_ghg"] = value * 1e6
        elif name not in UNUSED and not (value == 0 and name.startswith(("co2_", "repl_"))):
            ours[NAMES[name]] = value
    return ours


def ballast(model: str, inputs: dict[str, Any], *options: str) -> Values:
    files = {"weather": WEATHER} | ({"load": LOAD} if model == "pv-battery-hydrogen" else {})
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder) / "study.xml"
        study.write_text(
            f'<study version="1"><model type="builtin" name="{model}">'
            + "".join(f'<file name="{name}" path="{path}"/>' for name, path in files.items())
            + "</model><variables>"
            + "".join(f'<fixed name="{name}" value="{value}"/>' for name, value in inputs.items())
            + "</variables></study>"
        )
        command = [str(BUILD / "ballast"), "eval", str(study), "--json", "--no-cache", *options]
        return dict(json.loads(subprocess.check_output(command)))


def case_point(case: str, design: Values, draw: random.Random | None) -> Values:
    """The case's own parameters: nominal, or drawn from its stochastic space."""
    space = pd.read_csv(CASES / case / "design_space.csv")
    point = {row.name: float(row.value) for row in space.itertuples() if row.type == "par"}
    if draw:
        for row in pd.read_csv(CASES / case / "stochastic_space.csv").itertuples():
            point[row.name] += draw.uniform(-row.deviation, row.deviation)
    return point | design


def run_power(point: Values) -> Values:
    model = h2_power.Evaluation(SUN, AIR, DEMAND, dict(point))
    model.evaluation()
    return {"lcoe": model.res["lcoe"], "ssr": model.res["ssr"]}


def run_fuel(point: Values) -> Values:
    model = h2_fuel.Evaluation(SUN, AIR, dict(point))
    model.evaluation()
    return {"lcoh": model.res["lcoh"], "hydrogen": model.res["m_h2"]}


def run_mobility(point: Values) -> Values:
    model = h2_mobility.Evaluation(SUN, AIR, dict(point))
    if not model.evaluation():
        sys.exit("RHEIA's electrolyser cannot meet the demand of this design")
    return {"lcod": model.res["lcom"], "carbon_intensity": model.res["ci"]}


def compare(
    case: str,
    peer: Callable[[Values], Values],
    model: str,
    settings: dict[str, Any],
    names: list[str],
    designs: list[tuple[float, ...]],
) -> float:
    """Prints a line for each output of each design, and returns the largest difference."""
    print(f"\n{case} against {model}; designs are {', '.join(names)}")
    draw = random.Random(1)
    alike = ALIKE | ({"fuel_cell_degradation": 0} if case == "H2_POWER" else {})
    worst = 0.0
    for index, sizes in enumerate(designs):
        point = case_point(case, dict(zip(names, sizes, strict=True)), draw if index else None)
        inputs = translate(point) | settings
        ours, defaults = ballast(model, inputs | alike), ballast(model, inputs)
        for name, value in peer(point).items():
            worst = max(worst, abs(ours[name] / value - 1))
            print(
                f"  {sizes!s:28} {name:17} RHEIA {value:9.4f}  alike {ours[name] / value - 1:+.2%}"
                f"  defaults {defaults[name] / value - 1:+.2%}",
                flush=True,
            )
    return worst


def pv_against_pvlib() -> float:
    with tempfile.TemporaryDirectory() as folder:
        ballast("pv-battery-hydrogen", {"pv_kw": 1}, "--trace", f"{folder}/trace.csv")
        ours = pd.read_csv(f"{folder}/trace.csv")["pv_kw"].to_numpy()[SUN > 0]
    module = pvlib.pvsystem.retrieve_sam("CECmod").SunPower_SPR_X19_240_BLK
    constants = module[["alpha_sc", "a_ref", "I_L_ref", "I_o_ref", "R_sh_ref", "R_s"]]

    def watts(irradiance: Any, celsius: Any) -> Any:
        diode = pvlib.pvsystem.calcparams_desoto(irradiance, celsius, *constants)
        return pvlib.pvsystem.max_power_point(*diode, method="newton")["p_mp"]

    theirs = watts(SUN[SUN > 0], AIR[SUN > 0]) / watts(1000.0, 25.0)
    return float(abs(ours / theirs - 1).max())


def agreement() -> None:
    print(f"PV power against pvlib, the worst hour of a year: {pv_against_pvlib():.3%}")
    worst = {
        "H2_POWER": compare(
            "H2_POWER",
            run_power,
            "pv-battery-hydrogen",
            {},
            ["n_pv", "n_pemel", "n_pemfc", "n_tank"],
            [(10, 2, 0.5, 100), (3, 1e-8, 1e-8, 1e-8), (6, 1, 1, 20), (30, 6, 2, 900)],
        ),
        "H2_FUEL": compare(
            "H2_FUEL",
            run_fuel,
            "pv-electrolyser",
            {"coupling": "converter"},
            ["n_dcdc_pv", "n_pemel"],
            [(1.68, 1.68), (0.8, 1), (3, 2.5), (5, 6.5)],
        ),
        "H2_MOBILITY": compare(
            "H2_MOBILITY",
            run_mobility,
            "refuelling-station",
            {"sell_surplus": "yes"},
            ["n_pv", "n_pemel", "n_tank", "n_h2_bus"],
            [
                (2500, 4000, 60000, 20),
                (500, 1200, 3000, 5),
                (15000, 7500, 2e5, 40),
                (4e4, 6000, 3e5, 30),
            ],
        ),
    }
    print("\nlargest difference, alike:", ", ".join(f"{k} {v:.2%}" for k, v in worst.items()))


def speed() -> None:
    design = {"n_pv": 10.0, "n_pemel": 2.0, "n_pemfc": 0.5, "n_tank": 100.0}
    point = case_point("H2_POWER", design, None)
    start = time.process_time()
    run_power(point)
    peer_seconds = time.process_time() - start
    print(f"\nRHEIA's H2_POWER: {peer_seconds:.1f} s a year\nBallast, microseconds a year:")
    lines = subprocess.check_output([BUILD / "bench/energy_speed", WEATHER, LOAD]).splitlines()
    for index, line in enumerate(lines):
        times = json.loads(line)
        label, (one, two) = times.pop("case"), times.pop("threads")
        plain = next(iter(times.values()))
        sets = "  ".join(f"{name} {us:5.0f} ({plain / us:.1f}x)" for name, us in times.items())
        print(f"  {label:33} {sets}  two threads {one / two:.2f}x")
        if index == 0:
            print(f"  {'':33} {peer_seconds * 1e6 / min(times.values()):,.0f} times RHEIA's speed")


if __name__ == "__main__":
    for part in sys.argv[1:] or ["agreement", "speed"]:
        {"agreement": agreement, "speed": speed}[part]()
