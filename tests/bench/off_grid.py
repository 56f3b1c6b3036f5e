"""The off-grid studies of Lujano-Rojas et al. (2024), and what the life network gains and loses."""

import csv
import io
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import mean

ROOT = Path(__file__).resolve().parents[2]
DESIGN = ["panel", "panels", "turbine", "turbines", "battery", "battery_strings", "generator"]
Row = dict[str, str]


def ballast(folder: Path, *arguments: str) -> tuple[list[Row], float]:
    start = time.perf_counter()
    command = [str(ROOT / "build/ballast"), *arguments, "--no-cache"]
    output = subprocess.check_output(command, cwd=folder, text=True)
    return list(csv.DictReader(io.StringIO(output))), time.perf_counter() - start


def read(file: Path) -> list[Row]:
    return list(csv.DictReader(io.StringIO(file.read_text())))


def run_studies(folder: Path) -> bool:
    typical = (folder / "study.xml").read_text().replace('generations="8"', 'generations="100"')
    (folder / "typical.xml").write_text(typical)
    print("| Study | Seconds | Cost | Design |\n|---|---|---|---|")
    slowest = 0.0
    for arguments in (
        ["typical.xml"],
        ["stochastic.xml"],
        ["stochastic-poplar.xml"],
        ["stochastic.xml", "--set", "scenario_method=published"],
    ):
        seconds = ballast(folder, "run", *arguments, "--quiet")[1]
        best = read(folder / "results/pareto.csv")[0]
        cost = float(best.get("npc_mean") or best["npc"])
        design = ", ".join(best[name] for name in DESIGN)
        print(f"| {' '.join(arguments)} | {seconds:.1f} | {cost:.0f} | {design} |")
        slowest = max(slowest, seconds)
    return slowest < 300


def write_random_designs(folder: Path, count: int) -> None:
    chance = random.Random(1)
    names = {
        file: [row["name"] for row in read(folder / f"{file}.csv")]
        for file in ("panels", "turbines", "batteries", "generators")
    }
    with (folder / "designs.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow([*DESIGN, "scenario"])
        for _ in range(count):
            writer.writerow(
                [
                    chance.choice(names["panels"]),
                    chance.randint(1, 12),
                    chance.choice(names["turbines"]),
                    chance.randint(0, 2),
                    chance.choice(names["batteries"]),
                    chance.randint(1, 3),
                    chance.choice(names["generators"]) if chance.random() < 0.3 else "none",
                    chance.randint(1, 1000),
                ]
            )


def compare_network(folder: Path) -> bool:
    """On designs from the catalogues, none of which the network is trained on."""
    count = 2000
    write_random_designs(folder, count)
    study = (folder / "stochastic.xml").read_text()
    option = '<variables><fixed name="life_model" value="network"/>'
    (folder / "network.xml").write_text(study.replace("<variables>", option))
    points = ["--points", "designs.csv", "--jobs", "1"]
    full, full_seconds = ballast(folder, "eval", "stochastic.xml", *points)
    predicted, seconds = ballast(folder, "eval", "network.xml", *points)
    training = ballast(folder, "eval", "network.xml")[1]
    saved = (full_seconds - (seconds - training)) / count
    print(
        f"A run takes {1000 * full_seconds / count:.2f} ms in full and "
        f"{1000 * (seconds - training) / count:.2f} ms with the network, after {training:.1f} s of "
        f"training, which {training / saved:.0f} runs repay."
    )
    met = True
    for output, papers in (("npc", 0.096), ("battery_life", 0.206)):
        errors = sorted(
            abs(float(ours[output]) / float(truth[output]) - 1)
            for ours, truth in zip(predicted, full, strict=True)
        )
        print(
            f"{output}: mean error {mean(errors):.2%}, 95th percentile "
            f"{errors[count * 95 // 100]:.2%}, largest {errors[-1]:.2%}; the paper's {papers:.1%}"
        )
        met = met and mean(errors) <= papers
    return met


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(shutil.copytree(ROOT / "examples/off-grid", Path(name) / "case"))
        if not all([run_studies(folder), compare_network(folder)]):
            sys.exit("a target was missed")


if __name__ == "__main__":
    main()
