"""The surrogate strategy on problems of the size that planners bring.

Both are dispatch models that stand in for a program such as EnergyPLAN. The best known front comes
from descents on the model itself, and is kept in the build folder.
"""

import hashlib
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import moocore
import numpy as np
from _fronts import PROGRAMS, SEEDS, STUDIES, Front, Served, best_designs, box_of, shortlist, volume
from _measure import BALLAST

SAMPLES = 2048
COVERAGE_RUNS = [250, 500, 1000]
# For each problem: with its formula or without, the budget, and the share of the hypervolume that
# is the aim there.
BUDGETS: dict[str, list[tuple[bool, int, float | None]]] = {
    "national": [(True, 400, 0.97), (True, 1000, None), (False, 500, 0.93), (False, 2000, 0.99)],
    "islands": [(True, 800, 0.97), (False, 500, 0.93), (False, 2000, 0.99)],
}


class Scored(Served):
    """A study with its best known front."""

    def __init__(self, study: Path, samples: int = SAMPLES) -> None:
        super().__init__(study, samples)
        source = study.read_bytes() + (STUDIES / "energy_systems.h").read_bytes()
        kept = PROGRAMS / f"best-{hashlib.sha256(source).hexdigest()[:12]}.json"
        if not kept.exists():
            best = self.score(best_designs(self, min(samples, 256)))
            kept.write_text(json.dumps(best.tolist()))
        best = moocore.filter_dominated(np.array(json.loads(kept.read_text())))
        self.box = box_of(best)
        self.most = volume(best[shortlist(best, self.box)], self.box)

    def judge(self, front: Front) -> tuple[float, float]:
        """Its share of the best hypervolume, and how often its 95% intervals hold the truth."""
        predicted = np.array(front["predicted"])
        rows = shortlist(predicted, self.box)
        truth = self.score([front["designs"][row] for row in rows])
        covered = np.abs(predicted[rows] - truth) <= 1.96 * np.array(front["errors"])[rows]
        return volume(truth, self.box) / self.most, float(covered.mean())


def for_seeds(task: Callable[[int], Any]) -> list[Any]:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(task, SEEDS))


def solve(name: str, formulas: bool, runs: int, seed: int) -> dict[str, Any]:
    problem = Scored(STUDIES / f"{name}.xml")
    marks = [mark for mark in COVERAGE_RUNS if mark < runs and runs >= 800]
    front = problem.ask(
        "surrogate", seed=seed, runs=runs, native=True, formulas=formulas, fronts_at=marks
    )
    share, covered = problem.judge(front)
    coverage = {runs: covered} if runs in COVERAGE_RUNS else {}
    for mark in marks:
        rounds = [each for each in front["rounds"] if "designs" in each and each["runs"] <= mark]
        coverage[mark] = problem.judge(rounds[-1])[1]
    return {
        "share": share,
        "coverage": coverage,
        "said": front["rounds"][-1]["shortfall"],
        **{key: front[key] for key in ("runs", "trusted", "seconds")},
    }


def fronts(name: str) -> None:
    Scored(STUDIES / f"{name}.xml")
    print(
        "| Problem | Cost | Runs | Hypervolume (aim) | Range | Said to lack | Trusted | Coverage "
        "| Own time |\n" + "|---" * 9 + "|"
    )
    for formulas, runs, aim in BUDGETS[name]:
        found = for_seeds(partial(solve, name, formulas, runs))
        shares = [each["share"] for each in found]
        coverage = [
            f"{np.mean([each['coverage'][mark] for each in found]):.0%} at {mark:,}"
            for mark in sorted(found[0]["coverage"])
        ]
        trusted = [f"{each['share']:.1%}" for each in found if each["trusted"]]
        cells = [
            name,
            "formula" if formulas else "read",
            f"{median(each['runs'] for each in found):,}",
            f"{median(shares):.1%}" + (f" ({aim:.0%})" if aim else ""),
            f"{min(shares):.1%} to {max(shares):.1%}",
            f"{median(each['said'] for each in found):.1%}",
            ", ".join(trusted) or "none",
            ", ".join(coverage),
            f"{median(each['seconds'] for each in found):.0f} s",
        ]
        print("| " + " | ".join(cells) + " |", flush=True)


def summary_of_run(folder: Path, *flags: str) -> Any:
    subprocess.run([BALLAST, "run", "--quiet", *flags], cwd=folder, check=True, capture_output=True)
    return json.loads((folder / "results/summary.json").read_text())


def reuse() -> None:
    """How many runs a settled study takes again, once one of its ranges is a tenth narrower."""
    example = STUDIES.parents[2] / "examples/dwelling/study.xml"
    study = re.sub("<reference[^>]*>", "", example.read_text())
    ranges = {"A price": ('min="46" max="97"', 'min="46" max="91.9"')}
    ranges["A size"] = ('min="0" max="12" value="3"', 'min="0" max="10.8" value="3"')

    def counts(seed: int) -> list[int]:
        with tempfile.TemporaryDirectory() as scratch:
            folder, flags = Path(scratch), ["--seed", str(seed), "--reuse", "--jobs", "1"]
            (folder / "study.xml").write_text(study)
            made = [summary_of_run(folder, *flags)["runs"]["executed"]]
            for k, (old, new) in enumerate(ranges.values()):
                copy = shutil.copytree(folder / ".ballast", folder / str(k) / ".ballast").parent
                assert old in study
                (copy / "study.xml").write_text(study.replace(old, new))
                made.append(summary_of_run(copy, *flags)["runs"]["executed"])
            return made

    found = np.array(for_seeds(counts))
    for k, what in enumerate(ranges, start=1):
        print(
            f"{what} narrowed by a tenth: {median(found[:, k])} runs after {median(found[:, 0])}, "
            f"a share of {median(found[:, k] / found[:, 0]):.0%} (the aim is 25%)"
        )


def busy_share(seed: int) -> float:
    """Of 16 slots, from the start of a study of 600 runs with lognormal times to its results."""
    draw = random.Random(seed)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        shutil.copy(STUDIES / "national.template", folder)
        times = [f"{2 * draw.lognormvariate(0, 0.8):.3f}" for _ in range(4096)]
        (folder / "times").write_text("\n".join(times) + "\n")
        (folder / "slow").write_text(f"""#!/bin/sh
seconds=$(sed -n "$(($(cksum <inputs.txt | cut -d' ' -f1) % 4096 + 1))p" '{folder}/times')
sleep "$seconds"
echo "seconds: $seconds"
exec energy_system "$@"
""")
        (folder / "slow").chmod(0o755)
        study = (STUDIES / "national.xml").read_text().replace(">energy_system", ">./slow")
        study = study.replace("<output", '<output name="seconds" label="seconds:"/><output', 1)
        (folder / "study.xml").write_text(study)
        summary = summary_of_run(folder, "--jobs", "16", "--max-runs", "600", "--seed", str(seed))
        header, *rows = (folder / "results/evaluations.csv").read_text().splitlines()
        column = header.split(",").index("seconds")
        slept = sum(float(row.split(",")[column]) for row in rows)
    return float(slept / 16 / summary["seconds"])


def busy() -> None:
    shares = [busy_share(seed) for seed in SEEDS]
    print(f"Slots busy: {median(shares):.0%} (aim 70%), {min(shares):.0%} to {max(shares):.0%}")


def torch_python() -> Path | None:
    home = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "ballast/torch"
    python = home / "bin/python"
    if not (home / "ready").exists():
        if not shutil.which("micromamba"):
            return None
        packages = ["python=3.11", "pytorch-cpu", "pip"]
        subprocess.run(
            ["micromamba", "create", "-y", "-q", "-p", home, "-c", "conda-forge", *packages],
            check=True,
        )
        subprocess.run([python, "-m", "pip", "install", "-q", "botorch"], check=True)
        (home / "ready").touch()
    return python


def botorch() -> None:
    """The national model without <uq>: cost against CO2, both taken as read from the simulator."""
    python = torch_python()
    if not python:
        print("BoTorch is left out, since it is installed with micromamba", file=sys.stderr)
        return
    study = PROGRAMS / "national-certain.xml"
    shutil.copy(STUDIES / "national.template", PROGRAMS)
    text = (STUDIES / "national.xml").read_text().replace("<uq/>", "")
    text = re.sub(r'"cost" stat="sd"', '"co2"', text).replace(' stat="mean"', "")
    study.write_text(text.replace("<optimize>", '<optimize strategy="surrogate">'))
    box = Scored(study, 1).box

    def race(seed: int) -> list[float]:
        problem = Scored(study, 1)
        ours = problem.ask("surrogate", seed=seed, runs=200, native=True, formulas=False)
        limits = {"lower": problem.lower.tolist(), "upper": problem.upper.tolist()}
        setup = {"seed": seed, "runs": 200, "reference": list(box[0] + 1.1 * (box[1] - box[0]))}
        peer = subprocess.Popen(
            [python, Path(__file__).with_name("_botorch.py"), json.dumps(setup | limits)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        assert peer.stdin and peer.stdout
        designs: list[list[float]] = []
        while isinstance(asked := json.loads(peer.stdout.readline()), list):
            designs += asked
            print(json.dumps(problem.score(asked).tolist()), file=peer.stdin, flush=True)
        theirs = moocore.filter_dominated(problem.score(designs))
        shares = [
            volume(points[shortlist(points, box)], box) / problem.most
            for points in (np.array(ours["predicted"]), theirs)
        ]
        print(f"seed {seed}: {shares}, {ours['seconds']}, {asked}", file=sys.stderr, flush=True)
        return [*shares, ours["seconds"], asked]

    ours, theirs, our_time, their_time = np.median(for_seeds(race), axis=0)
    print(
        f"At 200 runs: {ours:.1%} of the best hypervolume in {our_time:.1f} s; qLogNEHVI "
        f"{theirs:.1%} in {their_time:.0f} s, {their_time / our_time:.0f} times as long"
    )


PARTS: dict[str, Callable[[], None]] = {
    **{name: partial(fronts, name) for name in BUDGETS},
    "reuse": reuse,
    "busy": busy,
    "botorch": botorch,
}
