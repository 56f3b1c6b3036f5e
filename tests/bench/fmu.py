"""FMUs from three exporters, in Ballast and in FMPy at the same step. It fails if they differ.

--without-modelica leaves out the exporter that takes longest.
"""

import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import fmpy
import numpy as np
from _measure import BALLAST

STARTER = Path(__file__).resolve().parents[2] / "templates/starters/fmu"
TOLERANCE = 1e-9
STOP, STEP = 86400, 70
SETTINGS = {"volume": 0.21, "loss": 3.3}
TANK = """import math
from {package} import Fmi{n}Causality as Causality, Fmi{n}Slave, Fmi{n}Variability as Variability
from {package} import {real}

class Tank(Fmi{n}Slave):
    def __init__(self, **options):
        super().__init__(**options)
        for name, value, causality, variability in (
            ("time", 0.0, Causality.{time}, Variability.continuous),
            ("volume", 0.3, Causality.parameter, Variability.tunable),
            ("loss", 2.5, Causality.parameter, Variability.tunable),
            ("draw", 0.0, Causality.input, Variability.continuous),
            ("T", 318.15, Causality.output, Variability.continuous),
            ("power", 2000.0, Causality.output, Variability.continuous),
        ):
            setattr(self, name, value)
            self.register_variable({real}(name, causality=causality, variability=variability))

    def do_step(self, now, step):
        self.power = 2000 / (1 + math.exp(2 * (self.T - 333.15)))
        heat = self.power - self.loss * (self.T - 293.15) - self.draw * 4186 * (self.T - 283.15)
        self.T += step * heat / (self.volume * 4186e3)
        return True
"""


def export(exporter: str, folder: Path) -> None:
    shutil.copytree(STARTER, folder)
    if exporter == "OpenModelica":
        command = ["omc", "export.mos"]
    else:
        n, real, clock = (
            (2, "Real", "local") if exporter == "pythonfmu" else (3, "Float64", "independent")
        )
        (folder / f"tank{n}.py").write_text(
            TANK.format(package=exporter, n=n, real=real, time=clock)
        )
        command = [sys.executable, "-m", exporter, "build", "-f", f"tank{n}.py"]
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)


def in_fmpy(folder: str) -> None:
    hours, draws = np.loadtxt(f"{folder}/draws.csv", delimiter=",", skiprows=1, unpack=True)
    signal = np.rec.fromarrays([3600 * hours, draws], names="time,draw")
    start = time.perf_counter()
    found = fmpy.simulate_fmu(
        f"{folder}/Tank.fmu",
        stop_time=STOP,
        output_interval=STEP,
        start_values=SETTINGS,
        input=signal,
    )
    columns = {name: found[name].tolist() for name in ("time", "T", "power")}
    print(json.dumps({"seconds": time.perf_counter() - start, **columns}), flush=True)
    os._exit(0)  # Some FMUs crash as Python ends.


def compare(exporter: str, folder: Path) -> float:
    export(exporter, folder)
    fixed = "".join(f'<fixed name="{name}" value="{value}"/>' for name, value in SETTINGS.items())
    (folder / "study.xml").write_text(f"""<study>
  <model type="fmu" file="Tank.fmu" stop="{STOP}" step="{STEP}" python="{sys.executable}">
    <series-in key="draw" file="draws.csv" column="draw"/>
    <output name="energy" key="power" reduce="integral"/><series name="T"/><series name="power"/>
  </model><variables>{fixed}</variables></study>""")

    subprocess.run([BALLAST, "run", "-q"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
    seconds = json.loads((folder / "results/summary.json").read_text())["seconds"]
    with open(folder / "results/series.csv", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    with open(folder / "results/evaluations.csv", encoding="utf-8-sig") as file:
        energy = float(next(csv.DictReader(file))["energy"])

    theirs = json.loads(subprocess.check_output([sys.executable, "-B", __file__, "--peer", folder]))
    power = np.array(theirs["power"])
    errors = [abs(energy / np.sum(np.diff(theirs["time"]) * (power[1:] + power[:-1]) / 2) - 1)]
    for name in ("T", "power"):
        ours = np.array([(row["at"], row["mean"]) for row in rows if row["series"] == name], float)
        np.testing.assert_allclose(ours[:, 0], theirs["time"], rtol=1e-12)
        errors.append(np.max(np.abs(ours[:, 1] / theirs[name] - 1)))
    version = fmpy.read_model_description(folder / "Tank.fmu").fmiVersion
    print(
        f"| {exporter} | {version} | {len(power)} | {max(errors):.0e} "
        f"| {seconds / theirs['seconds']:.1f} |"
    )
    return max(errors)


def main() -> None:
    exporters = ["pythonfmu", "pythonfmu3"]
    if "--without-modelica" in sys.argv or not shutil.which("omc"):
        print("OpenModelica is left out. It needs omc on PATH, or micromamba to install it.")
    else:
        exporters.insert(0, "OpenModelica")
    print("| Exporter | FMI | Points | Largest relative difference | A study, times FMPy's call |")
    print("|---" * 5 + "|")
    with tempfile.TemporaryDirectory() as name:
        worst = max(compare(exporter, Path(name, exporter)) for exporter in exporters)
    if not worst <= TOLERANCE:
        raise SystemExit(f"Ballast and FMPy differ by more than {TOLERANCE}")


if __name__ == "__main__":
    in_fmpy(sys.argv[2]) if sys.argv[1:2] == ["--peer"] else main()
