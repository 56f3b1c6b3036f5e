"""What an edit adds to a run, and the time and memory of a series, against pandas and NumPy."""

import statistics
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from _measure import BALLAST, measure

HOURS = 8760
RUNS = 500
INPUTS = 6
REPEATS = 5
PEER = f"""import numpy, pandas
runs = numpy.array([pandas.read_csv(f'runs/{{k}}.csv')['soc'] for k in range({RUNS})])
runs.mean(0), runs.std(0), numpy.quantile(runs, [0.05, 0.5, 0.95], 0)"""


def study(model: str, inputs: int, method: str) -> str:
    variables = "".join(
        f'<uncertain name="x{k}" distribution="uniform" min="0.5" max="1.5"/>'
        for k in range(inputs)
    )
    return (
        f'<study><model type="command">{model}</model><variables>{variables}</variables>'
        f'<uq {method} samples="{RUNS}"/></study>'
    )


def edits(folder: Path) -> None:
    hours = np.arange(HOURS)
    table = pd.DataFrame({"hour": hours, "load": (2 + np.sin(hours)).round(6), "wind": 0.25})
    table.to_csv(folder / "load.csv", index=False)
    common = '<command>echo y {{x0}}</command><output name="y" label="y"/>'
    scaled = '<input from="load.csv"><scale column="load" by="{{x0}}"/></input>'
    added, peer = [], []
    for _ in range(REPEATS):
        seconds = []
        for part in ('<copy from="load.csv"/>', scaled):
            (folder / "study.xml").write_text(study(common + part, 1, 'method="monte-carlo"'))
            seconds.append(measure([BALLAST, "run", "-q", "-j1", "--no-cache"], folder)[0])
        added.append(1000 * (seconds[1] - seconds[0]) / RUNS)
        start = time.perf_counter()
        copy = pd.read_csv(folder / "load.csv")
        copy["load"] *= 1.2345678901234
        copy.to_csv(folder / "copy.csv", index=False)
        peer.append(1000 * (time.perf_counter() - start))
    ours, theirs = statistics.median(added), statistics.median(peer)
    print(
        f"Scaling {HOURS:,} rows adds {ours:.1f} ms to a run, {ours / theirs:.2f} times the "
        f"{theirs:.1f} ms of pandas"
    )


def series(folder: Path) -> None:
    terms = " + ".join(f"${k + 1} * sin(t / {3 + 7 * k * k})" for k in range(INPUTS))
    (folder / "sim").write_text(
        f'#!/bin/sh\nawk "BEGIN {{ print \\"hour,soc\\"; for (t = 1; t <= {HOURS}; ++t) '
        f'printf \\"%d,%.6f\\n\\", t, exp(({terms}) / 4) }}"\n'
    )
    (folder / "sim").chmod(0o755)
    model = "<command>./sim {}</command>".format(" ".join(f"{{{{x{k}}}}}" for k in range(INPUTS)))
    model += '<series name="soc" column="soc" over="hour"/>'
    (folder / "runs").mkdir()
    for k in range(RUNS):
        values = np.exp(np.sin(np.arange(HOURS) / (3 + k))).round(6)
        pd.DataFrame({"soc": values}).to_csv(folder / f"runs/{k}.csv", index_label="hour")
    peer, _ = measure([sys.executable, "-c", PEER], folder)
    print("| Method | First run, s | From the cache, s | Times the peer | MB | Cache, MB |")
    print("|---" * 6 + "|")
    for number, method in enumerate(('method="pce" order="3"', 'method="sparse-pce"')):
        (folder / "study.xml").write_text(study(model, INPUTS, method))
        # Started by a small program, whose memory then does not count.
        command = [
            "/usr/bin/time",
            "-f%M",
            "-omemory",
            BALLAST,
            "run",
            "-q",
            f"--cache={number}.db",
        ]
        first, _ = measure(command, folder)
        memory = int((folder / "memory").read_text()) * 1024 / 1e6
        again, _ = measure(command, folder)
        size = (folder / f"{number}.db").stat().st_size / 1e6
        print(
            f"| `{method}` | {first:.1f} | {again:.1f} | {again / peer:.1f} | {memory:.0f} "
            f"| {size:.0f} |"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        edits(Path(name))
        series(Path(name))
