"""A study that surrogate.cpp serves, and the true hypervolume of its fronts."""

import heapq
import json
import math
import os
import subprocess
from pathlib import Path
from typing import Any

import moocore
import numpy as np
from scipy.optimize import minimize

Array = Any
Front = dict[str, Any]  # "runs", "designs" and their "predicted" objectives

ROOT = Path(__file__).resolve().parents[2]
STUDIES = ROOT / "tests/bench/surrogate"
PROGRAMS = ROOT / "build/bench"
SEEDS = range(1, 6)
REFERENCE = 1.1
SHORTLIST = 32
# The studies of the stand-in simulators name this program.
os.environ["PATH"] = f"{PROGRAMS}{os.pathsep}{os.environ['PATH']}"


class Served:
    """Designs are scored on `samples` Sobol' points that no search saw."""

    def __init__(self, study: Path, samples: int) -> None:
        self.samples = samples
        self.server = subprocess.Popen(
            [PROGRAMS / "surrogate", study],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        about = self.ask("describe")
        if about["native_gap"] > 1e-3:
            raise RuntimeError(f"{study}: the stand-in is {about['native_gap']:.2%} off")
        self.goals = about["goals"]
        self.lower, self.upper, self.whole = np.array(about["space"], dtype=float).T
        self.scores: dict[tuple[float, ...], list[float]] = {}

    def ask(self, what: str, **request: Any) -> Any:
        assert self.server.stdin and self.server.stdout
        print(json.dumps({"do": what, **request}), file=self.server.stdin, flush=True)
        return json.loads(self.server.stdout.readline())

    def score(self, listed: list[list[float]]) -> Array:
        designs = [tuple(design) for design in listed]
        new = list(set(designs) - self.scores.keys())
        found = self.ask("truth", designs=new, samples=self.samples)
        self.scores.update(zip(new, found, strict=True))
        return np.array([self.scores[design] for design in designs])


def shortlist(points: Array, box: Array) -> list[int]:
    """Picks points one by one, each adding the most hypervolume to those before it."""
    scaled = (points - box[0]) / (box[1] - box[0])
    chosen: list[int] = []
    volume = 0.0
    # A point's gain only falls as others are picked, so an old one is an upper bound.
    bounds = [(-math.inf, row) for row in range(len(points))]
    while bounds and len(chosen) < SHORTLIST:
        _, row = heapq.heappop(bounds)
        gain = moocore.hypervolume(scaled[[*chosen, row]], ref=REFERENCE) - volume
        if bounds and gain < -bounds[0][0]:
            heapq.heappush(bounds, (-gain, row))
        else:
            chosen.append(row)
            volume += gain
    return chosen


def box_of(points: Array) -> Array:
    return np.array([points.min(axis=0), points.max(axis=0)])


def volume(points: Array, box: Array) -> float:
    return float(moocore.hypervolume((points - box[0]) / (box[1] - box[0]), ref=REFERENCE))


def best_designs(problem: Served, samples: int, count: int = 40) -> list[list[float]]:
    """For two objectives of real variables: minimises weighted sums of them on the simulator
    itself, by L-BFGS-B, each time across the widest gap of the front so far."""
    span = problem.upper - problem.lower

    def objectives(sites: Array) -> Array:
        designs = (problem.lower + span * sites).tolist()
        return np.array(problem.ask("truth", designs=designs, samples=samples))

    def descend(weights: Array, start: Array) -> tuple[Array, Array]:
        def with_slopes(site: Array) -> tuple[float, Array]:
            steps = np.where(site > 0.5, -1e-4, 1e-4)
            sums = objectives(np.vstack([site, site + np.diag(steps)])) @ weights
            return float(sums[0]), (sums[1:] - sums[0]) / steps

        options = {"maxfun": 150 if len(found) < 2 else 40, "maxcor": 30, "ftol": 1e-6}
        bounds = [(0, 1)] * len(span)
        site = minimize(with_slopes, start, jac=True, bounds=bounds, options=options).x
        return objectives(site[None])[0], site

    middle = np.full(len(span), 0.5)
    scale = 100 / np.abs(objectives(middle[None])[0])
    found: list[tuple[Array, Array]] = []
    for weights in ([1, 1e-3], [1e-3, 1]):
        found.append(descend(scale * weights, middle))
    width = np.abs(found[0][0] - found[1][0])
    while len(found) < count:
        gaps = np.abs(np.diff([point for point, _ in found], axis=0)) / width
        k = int(np.argmax(gaps.prod(axis=1)))
        weights = gaps[k, ::-1] / gaps[k].sum() / width
        found.insert(k + 1, descend(10 * weights, (found[k][1] + found[k + 1][1]) / 2))
    return [(problem.lower + span * site).tolist() for _, site in found]
