"""microgrid-sizing against glpsol on a full year, and multi-stack under fresh and recorded sun.

Name any of sizing, risk and structures as arguments to run only those parts. glpsol takes many
minutes.
"""

import csv
import io
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean

ROOT = Path(__file__).resolve().parents[2]
BALLAST = ROOT / "build/ballast"
WEATHER = ROOT.parent / "shared/data/weather"


def timed(*command: object, folder: Path) -> tuple[str, float]:
    start = time.perf_counter()
    ran = subprocess.run(
        [str(word) for word in command], cwd=folder, text=True, capture_output=True
    )
    if ran.returncode != 0:
        sys.exit(ran.stderr)
    return ran.stdout, time.perf_counter() - start


def run_model(name: str, folder: Path, *options: str, **inputs: object) -> dict[str, float]:
    (folder / "in.txt").write_text("".join(f"{key} = {value}\n" for key, value in inputs.items()))
    output, seconds = timed(BALLAST, "model", name, "in.txt", "-", *options, folder=folder)
    values = {key: float(value) for key, value in re.findall(r"(\w+) = (\S+)", output)}
    return values | {"seconds": seconds}


def weather_or(site: str, file: str) -> dict[str, object]:
    if (WEATHER / file).exists():
        return {"weather": WEATHER / file}
    print(f"{WEATHER} is absent; using the generated year of {site}")
    return {"site": site}


def compare_sizing(folder: Path) -> bool:
    weather = weather_or("brussels", "amsterdam.epw")
    ours = run_model("microgrid-sizing", folder, **weather)
    run_model("microgrid-sizing", folder, "--program", "year.lp", **weather)
    seconds = timed("glpsol", "--lp", "year.lp", "-w", "year.txt", folder=folder)[1]
    # The line is "s bas ROWS COLUMNS PRIMAL DUAL OBJECTIVE", with f for feasible.
    theirs = float(re.findall(r"^s bas .* f f (\S+)", (folder / "year.txt").read_text(), re.M)[0])
    difference = abs(ours["annual_cost"] / theirs - 1)
    print(
        f"a year: {ours['annual_cost']:.6f} in {ours['seconds']:.2f} s; glpsol {theirs:.6f} in "
        f"{seconds:.0f} s; relative difference {difference:.1e}"
    )
    return difference <= 1e-6 and ours["seconds"] < 60


def measure_risk(folder: Path) -> bool:
    """The battery is a twentieth of the thesis's, so that its limits decide most plans."""
    plant = {"battery_kwh": 100, "battery_split": "halves", "hydrogen_scale": 1.5, "horizon": 3}
    plant |= weather_or("madrid", "greensboro-tmy3.csv")
    print("| Risk | Fresh sun | Recorded sun |\n|---|---|---|")
    met = True
    for risk in (0.01, 0.05, 0.2):
        fresh, recorded = (
            mean(
                run_model(
                    "multi-stack",
                    folder,
                    **plant,
                    risk=risk,
                    first_day=day,
                    days=15,
                    scenario=0 if replay else day,
                )["violation_rate"]
                for day in range(1, 360, 30)
            )
            for replay in (False, True)
        )
        print(f"| {risk} | {fresh:.4f} | {recorded:.4f} |")
        met = met and fresh <= risk
    return met


def search_structures(folder: Path) -> bool:
    study = ROOT / "examples/multi-stack/all-structures.xml"
    seconds = timed(BALLAST, "run", study, "--no-cache", "--quiet", "--out", "all", folder=folder)[
        1
    ]
    rows = list(csv.DictReader(io.StringIO((folder / "all/evaluations.csv").read_text())))
    splits = [name for name in rows[0] if name.endswith("_split")]
    best = min(rows, key=lambda row: float(row["net_cost"]))
    single = next(row for row in rows if all(row[name] == "single" for name in splits))
    structures = {tuple(row[name] for name in splits) for row in rows}
    print(f"{len(structures)} structures in {seconds:.0f} s")
    shown = [*splits, "net_cost", "operating_cost", "operating_saving"]
    for row in (best, single):
        print({name: row[name] for name in shown})
    return len(structures) == 625


def main() -> None:
    parts = {"risk": measure_risk, "structures": search_structures, "sizing": compare_sizing}
    with tempfile.TemporaryDirectory() as folder:
        missed = [name for name in sys.argv[1:] or parts if not parts[name](Path(folder))]
    if missed:
        sys.exit(f"targets missed: {', '.join(missed)}")


if __name__ == "__main__":
    main()
