"""A replay of ever more cached runs, and how busy 64 slots are kept."""

import csv
import json
import subprocess
import tempfile
from pathlib import Path

from _measure import BALLAST, BUILD, measure, write_study

SLOTS = 64


def replay(folder: Path) -> None:
    print("cached runs   seconds   runs/s   memory (MB)   cache (MB)")
    for runs in (10_000, 100_000, 1_000_000):
        write_study(folder, "exit 1", runs)
        subprocess.run([BUILD / "bench/fill_cache"], cwd=folder, check=True)
        seconds, memory = measure([BALLAST, "run", "--quiet"], folder)
        assert json.loads((folder / "results/summary.json").read_text())["runs"]["cached"] == runs
        cache = (folder / ".ballast/cache.db").stat().st_size / 1e6
        print(f"{runs:11} {seconds:9.2f} {runs / seconds:8.0f} {memory:13.0f} {cache:12.0f}")


def slots(folder: Path) -> None:
    write_study(folder, '{ read -r _; read -r x _; } < "$1"; sleep "$x"; echo "$x" > "$2"', 2000)
    seconds, _ = measure([BALLAST, "run", "--quiet", "--jobs", str(SLOTS)], folder)
    with (folder / "results/evaluations.csv").open() as rows:
        slept = sum(float(row["x"]) for row in csv.DictReader(rows))
    print(f"{SLOTS} jobs that sleep 0.5 to 1.5 s: {slept / seconds / SLOTS:.1%} of slots busy")


if __name__ == "__main__":
    for part in (slots, replay):
        with tempfile.TemporaryDirectory() as scratch:
            part(Path(scratch))
