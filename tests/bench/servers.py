"""Python functions and a workbook at two jobs, against a new process for each run."""

import csv
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from _measure import BALLAST, measure

JOBS = 2
WORKBOOK = Path(__file__).resolve().parents[2] / "templates/starters/workbook/finance.xlsx"
AS_SCRIPT = """
if __name__ == "__main__":
    import sys
    print("result", repr(float(f(float(sys.argv[1]))["y"])))
"""
PANDAS = """import pandas
def f(x):
    return {"y": 2 * x}
"""
# A day of wind, gas and a battery at two buses.
PYPSA = """import highspy, numpy, pypsa
hours = numpy.arange(24)
network = pypsa.Network(snapshots=hours)
network.add("Carrier", "AC")
network.add("Bus", ["coast", "town"], carrier="AC")
network.add("Line", "line", bus0="coast", bus1="town", x=0.1, r=0.01, s_nom=150, carrier="AC")
network.add("Load", "load", bus="town", p_set=100 + 30 * numpy.sin(hours / 4))
network.add("Generator", "wind", bus="coast", p_nom_extendable=True, capital_cost=400,
            p_max_pu=0.5 + 0.4 * numpy.cos(hours / 3))
network.add("Generator", "gas", bus="town", p_nom_extendable=True, capital_cost=150)
network.add("StorageUnit", "battery", bus="town", p_nom_extendable=True, capital_cost=200,
            max_hours=4, cyclic_state_of_charge=True)
"""
BUILT_IN_EACH_RUN = """
def f(x):
    network.generators.loc["gas", "marginal_cost"] = 300 * x
    network.optimize(solver_name="highs", log_to_console=False)
    return {"y": network.objective}
"""
BUILT_AT_IMPORT = """
program = network.optimize.create_model()
burnt = program["Generator-p"].sel(name="gas").sum()
def f(x):
    program.objective += 300 * x * burnt
    program.solve(solver_name="highs", io_api="direct", log_to_console=False)
    return {"y": program.objective.value}
"""
BARE_FORK = """import gc, os, pandas, sys, time
gc.freeze()
start = time.perf_counter()
for _ in range(500):
    os.waitpid(os.fork() or os._exit(0), 0)
print(f"A bare fork of Python with pandas takes {2 * (time.perf_counter() - start):.1f} ms.")
"""
# A profile that is already there spares LibreOffice its first start, as a user's own would.
CONVERT = """#!/bin/sh
cp -r "$1/profile" profile
exec soffice -env:UserInstallation="file://$PWD/profile" --headless --convert-to xlsx \\
  --outdir done finance.xlsx
"""


def timed(folder: Path, model: str, runs: int) -> tuple[float, list[float]]:
    """The seconds of a whole study for each of its runs, and their values."""
    (folder / "study.xml").write_text(
        f'<study>{model}<variables><uncertain name="x" distribution="uniform" min="0.1" max="0.3"/>'
        f'</variables><uq method="monte-carlo" samples="{runs}"/></study>'
    )
    shutil.rmtree(folder / ".ballast", ignore_errors=True)
    seconds, _ = measure([BALLAST, "run", "-q", f"-j{JOBS}"], folder)
    with open(folder / "results/evaluations.csv", encoding="utf-8-sig") as file:
        return seconds / runs, [float(row["y"]) for row in csv.DictReader(file)]


def compare(name: str, folder: Path, served: tuple[str, int], afresh: tuple[str, int]) -> None:
    ours, values = timed(folder, *served)
    theirs, expected = timed(folder, *afresh)
    if any(abs(a / b - 1) > 1e-9 for a, b in zip(values, expected, strict=False)):
        raise SystemExit(f"{name}: the two ways give different values")
    times = f"{1000 * ours:.1f} | {1000 * theirs:,.0f}"
    print(f"| {name} | {served[1]:,} | {times} | {theirs / ours:.1f} |")


def function(name: str, folder: Path, source: str, runs: int, runs_afresh: int) -> None:
    (folder / "model.py").write_text(source + AS_SCRIPT)
    served = (
        f'<model type="python" file="model.py" function="f" python="{sys.executable}">'
        '<output name="y"/></model>'
    )
    afresh = (
        f'<model type="command"><command>{sys.executable} model.py {{{{x}}}}</command>'
        '<output name="y" label="result"/></model>'
    )
    compare(name, folder, (served, runs), (afresh, runs_afresh))


def workbook(folder: Path) -> None:
    shutil.copy(WORKBOOK, folder)
    (folder / "convert").write_text(CONVERT)
    (folder / "convert").chmod(0o755)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    measure(["soffice", profile, "--headless", "--terminate_after_init"], folder)
    edit = '<set cell="Inputs!B9" value="{{x}}"/>'
    served = (
        f'<model type="workbook" file="finance.xlsx">{edit}'
        '<output name="y" cell="Results!B5"/></model>'
    )
    afresh = (
        '<model type="command" watch="false"><command>./convert {{study_dir}}</command>'
        f'<input from="finance.xlsx">{edit}</input>'
        '<output name="y" file="done/finance.xlsx" cell="Results!B5"/></model>'
    )
    compare("A workbook of 146 formulas", folder, (served, 100), (afresh, 20))


if __name__ == "__main__":
    print("| Model | Runs | ms a run | As a command | Times faster |")
    print("|---" * 5 + "|")
    with tempfile.TemporaryDirectory() as place:
        function("A trivial function, with pandas", Path(place), PANDAS, 1000, 20)
        function(
            "PyPSA, its program built at import", Path(place), PYPSA + BUILT_AT_IMPORT, 100, 10
        )
        function("PyPSA, built in each run", Path(place), PYPSA + BUILT_IN_EACH_RUN, 40, 10)
        workbook(Path(place))
    subprocess.run([sys.executable, "-c", BARE_FORK], check=True)
