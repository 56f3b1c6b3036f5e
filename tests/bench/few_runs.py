"""How close the moments of a sparse expansion come from few runs, over many seeds."""

import csv
import statistics
import subprocess
import tempfile
import xml.etree.ElementTree as ET
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def moments(example: str, output: str, uq: str, sweep: str, seed: int) -> list[tuple[float, float]]:
    """The mean and the sd at each step of the sweep."""
    study = ET.parse(ROOT / "examples" / example / "study.xml").getroot()
    study[2:] = ET.fromstring(f'<_><uq {uq} outputs="{output}"/><sweep {sweep}/></_>')[:]
    with tempfile.TemporaryDirectory() as folder:
        ET.ElementTree(study).write(Path(folder, "study.xml"))
        command = [str(ROOT / "build/ballast"), "run", folder, "--no-cache", "--seed", str(seed)]
        subprocess.run(command, check=True, capture_output=True)
        with Path(folder, "results/sweep.csv").open() as file:
            rows = list(csv.DictReader(file))
    return [(float(row[f"{output}_mean"]), float(row[f"{output}_sd"])) for row in rows]


def measure(example: str, output: str, sweep: str, fits: list[str], seeds: int) -> None:
    exact = moments(example, output, 'method="monte-carlo" samples="65536"', sweep, 0)
    print(f"{output} of {example}, <sweep {sweep}/>, against 65,536 runs a design")
    for fit in fits:
        by_seed = []
        for seed in range(1, seeds + 1):
            found = moments(example, output, f'method="sparse-pce" {fit}', sweep, seed)
            pairs = zip(found, exact, strict=True)
            by_seed.append([max(abs(a[0] / b[0] - 1), abs(a[1] / b[1] - 1)) for a, b in pairs])
        errors = [error for designs in by_seed for error in designs]
        print(
            f"  {fit}: {sum(error < 0.01 for error in errors)} of {len(errors)} fits within 1% "
            f"(at every design for {sum(max(each) < 0.01 for each in by_seed)} of {seeds} seeds); "
            f"median {statistics.median(errors):.2%}, worst {max(errors):.2%}, "
            f"worst at seed 1 {max(by_seed[0]):.2%}",
            flush=True,
        )


if __name__ == "__main__":
    measure(
        "uncertainty",
        "displacement",
        'variable="a1" from="0" to="1.767" steps="16"',
        ['samples="22"', 'samples="30"'],
        seeds=40,
    )
    measure(
        "community",
        "lcoe",
        'variable="battery_kwh" values="7100"',
        [f'order="2" samples="{runs}"' for runs in (128, 250, 500)],
        seeds=20,
    )
