"""What it costs to know a model's files: watching long runs, and checking cached ones."""

import json
import shutil
import sqlite3
import statistics
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from _measure import BALLAST, measure

ROUNDS = 5
LONG_RUNS = 6
CACHED_RUNS = 10_000
# About ten seconds, of which the imports open some 1,100 files.
LONG_MODEL = """import sys, time
import numpy, pandas, scipy.optimize
import rates
time.sleep(9.3)
print("y", rates.PRICE * float(sys.argv[1]))
"""
SHORT_MODEL = """import csv, json, sys
import numpy
import rates
print("y", rates.PRICE * float(sys.argv[1]))
"""


def write_python_study(folder: Path, model: str, runs: int, attributes: str = "") -> None:
    folder.mkdir(parents=True)
    (folder / "model.py").write_text(model)
    (folder / "rates.py").write_text("PRICE = 0.28\n")
    (folder / "study.xml").write_text(f"""<study>
  <model type="command" {attributes}>
    <command>{sys.executable} {{{{study_dir}}}}/model.py {{{{x}}}}</command>
    <output name="y" label="y"/>
  </model>
  <variables><uncertain name="x" distribution="uniform" min="0.5" max="1.5"/></variables>
  <uq method="monte-carlo" samples="{runs}"/>
</study>""")


def compare(title: str, commands: dict[str, tuple[list[str], Path]]) -> None:
    """Times each command in its folder with an empty cache. The first is the peer."""
    seconds: dict[str, list[float]] = {name: [] for name in commands}
    for _ in range(ROUNDS):
        for name, (command, folder) in commands.items():
            shutil.rmtree(folder / ".ballast", ignore_errors=True)
            seconds[name].append(measure(command, folder)[0])
    medians = {name: statistics.median(times) for name, times in seconds.items()}
    peer, floor = next(iter(medians.items()))
    print(f"{title}, the median of {ROUNDS} rounds")
    for name, median in medians.items():
        print(f"  {name:18} {median:6.2f} s  {median / floor:5.3f} times {peer}")


def long_runs(folder: Path) -> None:
    watched, unwatched = folder / "watched", folder / "unwatched"
    write_python_study(watched, LONG_MODEL, LONG_RUNS)
    write_python_study(unwatched, LONG_MODEL, LONG_RUNS, 'watch="false"')
    run = [BALLAST, "run", "--quiet", "--jobs", "2"]
    compare(
        f"{LONG_RUNS} runs that import pandas and SciPy, at 2 jobs",
        {"unwatched": (run, unwatched), "watched": (run, watched)},
    )
    compare(
        "One such run, with Ballast's start and the first hashing of the libraries",
        {
            "Python alone": ([sys.executable, "model.py", "1"], watched),
            "ballast eval": ([BALLAST, "eval"], watched),
        },
    )


def cached_runs(folder: Path) -> None:
    write_python_study(folder, SHORT_MODEL, CACHED_RUNS)
    run = [BALLAST, "run", "--quiet"]
    made = measure(run, folder)[0]
    replayed = statistics.median(measure(run, folder)[0] for _ in range(ROUNDS))
    if json.loads((folder / "results/summary.json").read_text())["runs"]["executed"] != 0:
        raise SystemExit("the replay made runs")
    with closing(sqlite3.connect(folder / ".ballast/cache.db")) as cache:
        (others,) = cache.execute("SELECT count(*) FROM entries WHERE runs = 0").fetchone()
    print(f"{CACHED_RUNS} runs that import NumPy, with {others} entries beside them in the cache")
    print(f"  made               {made:6.2f} s")
    print(f"  checked, replayed  {replayed:6.2f} s  {replayed / made:6.4f} times that")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        long_runs(Path(scratch) / "long")
        cached_runs(Path(scratch) / "cached")
