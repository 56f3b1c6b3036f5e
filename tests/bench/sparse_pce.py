"""Sets Ballast's sparse expansions beside OpenTURNS' LARS, on the same samples and candidates."""

import csv
import io
import json
import statistics
import subprocess
import sys
import tempfile
import time
import xml.etree.ElementTree as ET
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import openturns as ot

ROOT = Path(__file__).resolve().parents[2]
DWELLING = ROOT / "examples/community/study.xml"
SAMPLES = 5
TEST_POINTS = 5000

Input = tuple[str, float, float]  # "uniform" with its ends, or "normal" with its mean and sd


@dataclass
class Problem:
    name: str
    inputs: list[Input]
    function: Callable[[np.ndarray], np.ndarray]
    order: int
    runs: int


def uniform(*ranges: tuple[float, float]) -> list[Input]:
    return [("uniform", low, high) for low, high in ranges]


BOREHOLE = uniform(
    (0.05, 0.15), (100, 50000), (63070, 115600), (990, 1110),
    (63.1, 116), (700, 820), (1120, 1680), (9855, 12045),
)  # fmt: skip
WING = uniform(
    (150, 200), (220, 300), (6, 10), (-10, 10), (16, 45),
    (0.5, 1), (0.08, 0.18), (2.5, 6), (1700, 2500), (0.025, 0.08),
)  # fmt: skip


def borehole(x: np.ndarray) -> np.ndarray:
    rw, r, tu, hu, tl, hl, length, kw = x.T
    log = np.log(r / rw)
    return 2 * np.pi * tu * (hu - hl) / (log * (1 + 2 * length * tu / (log * rw**2 * kw) + tu / tl))


def wing_weight(x: np.ndarray) -> np.ndarray:
    area, fuel, aspect, sweep, pressure, taper, thickness, load, gross, paint = x.T
    cos = np.cos(np.radians(sweep))
    shape = (aspect / cos**2) ** 0.6 * taper**0.04 * (100 * thickness / cos) ** -0.3
    size = area**0.758 * fuel**0.0035 * pressure**0.006 * (load * gross) ** 0.49
    return 0.036 * shape * size + area * paint


def fading(x: np.ndarray) -> np.ndarray:
    """Every input counts, and each less than the one before."""
    return np.exp(x @ (1 / np.arange(1, x.shape[1] + 1)))


def dwelling() -> Problem:
    elements = list(ET.parse(DWELLING).iter("uncertain"))
    inputs: list[Input] = []
    for element in elements:
        kind = element.attrib["distribution"]
        a, b = ("mean", "sd") if kind == "normal" else ("min", "max")
        inputs.append((kind, float(element.attrib[a]), float(element.attrib[b])))

    def lcoe(x: np.ndarray) -> np.ndarray:
        with tempfile.NamedTemporaryFile(suffix=".csv") as points:
            header = ",".join(element.attrib["name"] for element in elements)
            np.savetxt(points.name, x, delimiter=",", header=header, comments="")
            command = ["eval", str(DWELLING), "--no-cache", "--points", points.name]
            table = subprocess.check_output([ROOT / "build/ballast", *command], text=True)
        return np.array([float(row["lcoe"]) for row in csv.DictReader(io.StringIO(table))])

    return Problem("dwelling", inputs, lcoe, order=2, runs=500)


def joint(inputs: list[Input]) -> ot.JointDistribution:
    families = {"uniform": ot.Uniform, "normal": ot.Normal}
    return ot.JointDistribution([families[kind](a, b) for kind, a, b in inputs])


def draw(problem: Problem, size: int, seed: int) -> np.ndarray:
    """A Latin hypercube, with the output as its last column."""
    ot.RandomGenerator.SetSeed(seed)
    x = np.array(ot.LHSExperiment(joint(problem.inputs), size).generate())
    return np.column_stack([x, problem.function(x)])


def fit_ballast(problem: Problem, train: np.ndarray, test: np.ndarray) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        description = {"inputs": problem.inputs, "order": problem.order}
        Path(folder, "problem.json").write_text(json.dumps(description))
        train.tofile(Path(folder, "train.bin"))
        test.tofile(Path(folder, "test.bin"))
        return json.loads(subprocess.check_output([ROOT / "build/bench/sparse_fit", folder]))


def fit_openturns(problem: Problem, train: np.ndarray, test: np.ndarray) -> dict[str, float]:
    distribution = joint(problem.inputs)
    x, y = ot.Sample(train[:, :-1].copy()), ot.Sample(train[:, -1:].copy())
    start = time.perf_counter()
    marginals = [distribution.getMarginal(i) for i in range(len(problem.inputs))]
    basis = ot.OrthogonalProductPolynomialFactory(marginals)
    terms = basis.getEnumerateFunction().getBasisSizeFromTotalDegree(problem.order)
    lars = ot.LeastSquaresMetaModelSelectionFactory(ot.LARS(), ot.CorrectedLeaveOneOut())
    algorithm = ot.FunctionalChaosAlgorithm(
        x, y, distribution, ot.FixedStrategy(basis, terms), ot.LeastSquaresStrategy(lars)
    )
    algorithm.run()
    seconds = time.perf_counter() - start
    predicted = np.array(algorithm.getResult().getMetaModel()(test[:, :-1].copy()))[:, 0]
    error = np.mean((predicted - test[:, -1]) ** 2) / np.var(test[:, -1], ddof=1)
    return {"seconds": seconds, "error": float(error)}


def compare(problem: Problem) -> None:
    test = draw(problem, TEST_POINTS, 0)
    trains = [draw(problem, problem.runs, seed + 1) for seed in range(SAMPLES)]
    ours = [fit_ballast(problem, train, test) for train in trains]
    theirs = [fit_openturns(problem, train, test) for train in trains]

    def typical(fits: list[dict[str, float]], key: str) -> float:
        return statistics.geometric_mean(fit[key] for fit in fits)

    def ratios(key: str) -> str:
        worst = max(a[key] / b[key] for a, b in zip(ours, theirs, strict=True))
        return f"ratio {typical(ours, key) / typical(theirs, key):.3g}, at worst {worst:.3g}"

    print(
        f"{problem.name}: {len(problem.inputs)} inputs, order {problem.order}, "
        f"{problem.runs} runs, {SAMPLES} samples\n"
        f"  test error {typical(ours, 'error'):.2e} (it claims {typical(ours, 'claimed'):.2e}) "
        f"against {typical(theirs, 'error'):.2e}: {ratios('error')}\n"
        f"  {typical(ours, 'seconds'):.3f} s against {typical(theirs, 'seconds'):.3f} s: "
        f"{ratios('seconds')}",
        flush=True,
    )


def measure_large() -> None:
    problem = Problem("large", uniform(*[(0, 1)] * 100), fading, order=3, runs=2000)
    fit = fit_ballast(problem, draw(problem, problem.runs, 1), draw(problem, TEST_POINTS, 0))
    print(
        f"100 inputs, order 3, 2000 runs, Ballast alone: {fit['megabytes']} MB, "
        f"{fit['seconds']:.1f} s, {fit['terms']} terms, test error {fit['error']:.2e}"
    )


def main(names: list[str]) -> None:
    cases: dict[str, Callable[[], None]] = {
        "borehole": lambda: compare(Problem("borehole", BOREHOLE, borehole, order=4, runs=200)),
        "wing": lambda: compare(Problem("wing weight", WING, wing_weight, order=3, runs=150)),
        "dwelling": lambda: compare(dwelling()),
        "large": measure_large,
    }
    for name in names or cases:
        cases[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
