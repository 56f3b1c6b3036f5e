"""How many runs a robust front takes: the surrogate strategy, the nested one, and a rival.

Usage: surrogate.py [--alone] [PROBLEM... | cost | national | islands | reuse | busy | botorch]

With --alone, the small problems are solved without the nested strategy and the rival. The last five
parts are in _planners.py.

A front is cut to the 32 designs that its own figures rank best, and scored by their true
statistics, from a Sobol' sample that no search saw. The best known front is the best 32 of the
surrogate's last fronts and a long nested search together. Each method goes in stages, and needs the
runs of the stage at which it passes 99% of that front's hypervolume.
"""

import math
import os
import sys
from collections.abc import Callable, Sequence
from functools import cache, partial
from statistics import median
from typing import Any
from xml.etree import ElementTree

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import moocore
import numpy as np
from _fronts import ROOT, SEEDS, STUDIES, Array, Front, Served, box_of, shortlist, volume
from _planners import PARTS
from _rival import Rival

TARGET = 0.99
DWELLING = ROOT / "build/bench/dwelling.xml"
# Each problem's study, the samples behind each design's score, and the runs from which the
# surrogate's rounds are scored. A later start saves time, and can only overstate its need.
PROBLEMS = {
    "truss": (STUDIES / "truss.xml", 4096, 0),
    "kink": (STUDIES / "kink.xml", 4096, 0),
    "ngspice": (ROOT / "examples/ngspice/study.xml", 4096, 0),
    "dwelling": (DWELLING, 2048, 0),
    "station": (ROOT / "examples/refuelling-station/study.xml", 2048, 600),
}
ACCURACY_DESIGNS = 10
GENERATIONS = [1, 2, 3, 4, 6, 8, 11, 15, 20, 27, 36, 48, 64, 90, 128]
RIVAL_RUNS = [24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048]


def write_dwelling() -> None:
    """One of the community example's dwellings, with the same 36 uncertain inputs."""
    study = ElementTree.parse(ROOT / "examples/community/study.xml")
    (scale,) = study.findall("variables/fixed[@name='dwellings']")
    for design in study.iter("design"):
        for bound in ("min", "max", "value"):
            design.set(bound, str(float(design.attrib[bound]) / float(scale.attrib["value"])))
    scale.set("value", "1")
    # So small a fuel cell has its upkeep by the kW.
    (per_kw,) = study.findall("variables/fixed[@name='fuel_cell_opex']")
    (per_hour,) = study.findall("variables/uncertain[@name='fuel_cell_hourly_upkeep']")
    per_kw.set("name", "fuel_cell_hourly_upkeep")
    per_hour.set("name", "fuel_cell_opex")
    study.write(DWELLING)


class Problem(Served):
    """One of PROBLEMS, with the methods that the surrogate is compared with."""

    def __init__(self, name: str) -> None:
        study, samples, self.scored_from = PROBLEMS[name]
        super().__init__(study, samples)
        # The kink is a formula, which would leave nothing to learn.
        self.shows_formulas = name != "kink"

    def surrogate(self, seed: int) -> Front:
        # Searching every round's front would take long, and one in such doubt is too poor.
        rounds = {"fronts_from": self.scored_from, "fronts_below": 0.1}
        return dict(self.ask("surrogate", seed=seed, formulas=self.shows_formulas, **rounds))

    def nested(self, seed: int, generations: int) -> Front:
        return dict(self.ask("nested", seed=seed, generations=generations))

    def rival(self, seed: int, runs: int) -> Front:
        sample = self.ask("sample", seed=seed, runs=runs, simulate=True)
        draws = np.array(self.ask("sample", seed=seed + 100, runs=512, simulate=False)["inputs"])
        span = self.upper - self.lower
        sites = (np.array(sample["designs"]) - self.lower) / span
        inputs, outputs = np.array(sample["inputs"]), np.array(sample["outputs"])
        fits = {
            output: Rival(sites, inputs, outputs[:, output], draws)
            for output in {goal["output"] for goal in self.goals}
        }

        def predict(designs: Array) -> Array:
            drawn = {o: fit.draws((designs - self.lower) / span) for o, fit in fits.items()}
            moments: dict[str, Any] = {"mean": np.mean, "sd": np.std}
            return np.column_stack(
                [g["sign"] * moments[g["stat"]](drawn[g["output"]], axis=1) for g in self.goals]
            )

        random = np.random.default_rng(seed)
        best, points = np.empty((0, len(span))), np.empty((0, len(self.goals)))
        tried = random.uniform(self.lower, self.upper, (1000, len(span)))
        for width in np.geomspace(0.3, 0.01, 8):
            tried = np.clip(np.where(self.whole, np.round(tried), tried), self.lower, self.upper)
            best, points = np.vstack([best, tried]), np.vstack([points, predict(tried)])
            kept = moocore.is_nondominated(points)
            best, points = best[kept], points[kept]
            tried = random.normal(random.choice(best, 600), width * span)
        return {"runs": runs, "designs": best.tolist(), "predicted": points}


def scorer(problem: Problem, leaders: list[Front]) -> Callable[[Front], float]:
    """A front's true hypervolume as a share of the best known, which the `leaders` make up."""
    expected = box_of(moocore.filter_dominated(np.array(leaders[0]["predicted"])))

    def truth(front: Front) -> Array:
        points = np.array(front["predicted"])
        return problem.score([front["designs"][row] for row in shortlist(points, expected)])

    best = moocore.filter_dominated(np.vstack([truth(front) for front in leaders]))
    box = box_of(best)

    most = max(volume(points, box) for points in [best[shortlist(best, box)], *map(truth, leaders)])
    return lambda front: volume(truth(front), box) / most


def first_stage(
    stages: Sequence[Callable[[], Front]], share: Callable[[Front], float], guess: int
) -> int:
    """Walks from `guess` to a stage that reaches the target where the one before it does not."""
    stage = max(min(guess, len(stages) - 1), 0)
    while stage < len(stages) and share(stages[stage]()) < TARGET:
        stage += 1
    while 0 < stage < len(stages) and share(stages[stage - 1]()) >= TARGET:
        stage -= 1
    return stage


def accuracy(problem: Problem, fronts: list[Front]) -> tuple[Array, Array, float]:
    """The relative errors of means and of sds, and how often a 95% interval holds the truth."""
    errors, covered = [], []
    for front in fronts:
        rows = np.unique(np.linspace(0, len(front["designs"]) - 1, ACCURACY_DESIGNS).astype(int))
        designs = [front["designs"][row] for row in rows]
        truth = np.array(problem.ask("truth", designs=designs, samples=8 * problem.samples))
        miss = np.abs(np.array(front["predicted"])[rows] - truth)
        errors.append(miss / np.abs(truth))
        covered.append(miss <= 1.96 * np.array(front["errors"])[rows])
    is_mean = np.array([goal["stat"] == "mean" for goal in problem.goals])
    stacked = np.vstack(errors)
    return stacked[:, is_mean], stacked[:, ~is_mean], float(np.vstack(covered).mean())


def compare(name: str, alone: bool) -> dict[str, float]:
    problem = Problem(name)
    ours = [problem.surrogate(seed) for seed in SEEDS]
    nested, rival = cache(problem.nested), cache(problem.rival)
    share = scorer(problem, ours if alone else [*ours, nested(SEEDS[0], GENERATIONS[-1])])
    needs: dict[str, list[float]] = {"ours": []} | ({} if alone else {"nested": [], "rival": []})
    guesses = dict.fromkeys(needs, 6)
    for seed, front in zip(SEEDS, ours, strict=True):
        stages: dict[str, list[Callable[[], Front]]] = {
            "ours": [partial(dict, each) for each in front["rounds"] if "designs" in each],
            "nested": [partial(nested, seed, count) for count in GENERATIONS],
            "rival": [partial(rival, seed, runs) for runs in RIVAL_RUNS],
        }
        for method, runs in needs.items():
            stage = guesses[method] = first_stage(stages[method], share, guesses[method])
            runs.append(
                stages[method][stage]()["runs"] if stage < len(stages[method]) else math.inf
            )
        print(f"{name}: runs to 99% by seed: {needs}", file=sys.stderr, flush=True)
    lasts = [(each["runs"], round(share(each), 4), each["trusted"]) for each in ours]
    print(f"{name}: last fronts: {lasts}", file=sys.stderr)
    means, sds, coverage = accuracy(problem, ours)
    need = {method: median(runs) for method, runs in needs.items()}
    # A method that never got there counts as its last stage, which understates its need.
    most: dict[str, int] = {}
    if not alone:
        most = {"nested": nested(SEEDS[0], GENERATIONS[-1])["runs"], "rival": RIVAL_RUNS[-1]}
    ratios = {method: min(need[method], runs) / need["ours"] for method, runs in most.items()}
    cells = [name, f"{need['ours']:,}" if math.isfinite(need["ours"]) else "never"]
    for method, last in most.items():
        above = "over " if need[method] > last else ""
        ratio = f"{above}{ratios[method]:.1f}" if ratios[method] else "none"
        cells += [f"{above}{min(need[method], last):,}", ratio]
    cells += [""] * (4 if alone else 0)
    cells += [
        f"{median(front['runs'] for front in ours):,}",
        f"{sum(front['trusted'] for front in ours)} of {len(ours)}",
        f"{min(share(front) for front in ours):.1%}",
        f"{np.quantile(means, 0.95):.2%} ({means.max():.2%})",
        f"{np.quantile(sds, 0.95):.1%} ({sds.max():.1%})",
        f"{coverage:.0%}",
    ]
    print("| " + " | ".join(cells) + " |", flush=True)
    return ratios


def cost() -> None:
    for runs in (1000, 5000):
        front = Problem("dwelling").ask("surrogate", seed=1, runs=runs, endless=True)
        seconds, megabytes = front["seconds"], front["megabytes"]
        print(f"{runs:,} runs: {seconds:.0f} s of one core, {megabytes} MB", flush=True)


def main() -> None:
    write_dwelling()
    alone = "--alone" in sys.argv
    names = [name for name in sys.argv[1:] if name != "--alone"] or [*PROBLEMS, "cost", *PARTS]
    if problems := [name for name in names if name in PROBLEMS]:
        print(
            "| Problem | Runs to 99% | Nested | Ratio | Rival | Ratio | Stops after | Trusted "
            "| Least hypervolume | Error of means | Error of sds | Coverage |\n" + "|---" * 12 + "|"
        )
        ratios = [compare(name, alone) for name in problems]
        for method, target in () if alone else (("nested", 100), ("rival", 2)):
            found = median(each[method] for each in ratios)
            print(f"Median ratio to {method}: {found:.1f} (the target is {target})")
    for name in names:
        if name not in PROBLEMS:
            {"cost": cost, **PARTS}[name]()


if __name__ == "__main__":
    main()
