"""NSGA-II and NSGA-III against pymoo's, at equal evaluations.

Both tools' designs are evaluated and scored by pymoo. Ballast reports the best of every design
tried and pymoo its last population, so Ballast's last population is scored as well.
"""

import json
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.indicators.hv import HV
from pymoo.optimize import minimize
from pymoo.problems import get_problem
from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting
from pymoo.util.ref_dirs import get_reference_directions

PROGRAM = Path(__file__).resolve().parents[2] / "build/bench/genetic"
SEEDS = range(1, 12)
# Population and generations, as in the papers of NSGA-II and NSGA-III.
BUDGETS = {
    **dict.fromkeys(["zdt1", "zdt2", "zdt3", "zdt4", "zdt6"], (100, 250)),
    "dtlz1": (92, 400),
    "dtlz2": (92, 250),
    "osy": (100, 250),
    "welded_beam": (100, 250),
}


def feasible_objectives(problem: Any, designs: Any) -> Any:
    values = problem.evaluate(np.array(designs), return_as_dictionary=True)
    if problem.n_ieq_constr == 0:
        return values["F"]
    return values["F"][values["G"].max(axis=1) <= 1e-12]


def run_pymoo(problem: Any, population: int, generations: int, seed: int) -> tuple[Any, float]:
    if problem.n_obj == 2:
        algorithm = NSGA2(pop_size=population)
    else:
        directions = get_reference_directions("das-dennis", 3, n_partitions=12)
        algorithm = NSGA3(directions, pop_size=population)
    start = time.process_time()
    result = minimize(problem, algorithm, ("n_gen", generations), seed=seed)
    return result.pop.get("X"), time.process_time() - start


def compare(name: str) -> bool:
    # DTLZ2 has 12 variables in its paper, and 10 by default in pymoo.
    problem = get_problem(name, n_var=12) if name == "dtlz2" else get_problem(name)
    population, generations = BUDGETS[name]
    fronts: dict[str, list[Any]] = {"pymoo": [], "front": [], "population": []}
    our_seconds, their_seconds = [], []
    for seed in SEEDS:
        designs, seconds = run_pymoo(problem, population, generations, seed)
        fronts["pymoo"].append(feasible_objectives(problem, designs))
        their_seconds.append(seconds)
        words = [str(word) for word in (PROGRAM, name, population, generations, seed)]
        ours = json.loads(subprocess.run(words, check=True, capture_output=True).stdout)
        if ours["evaluations"] > population * generations:
            raise RuntimeError(f"{name}: Ballast took more evaluations than pymoo")
        our_seconds.append(ours["seconds"])
        for kind in ("front", "population"):
            fronts[kind].append(feasible_objectives(problem, ours[kind]))

    pooled = np.vstack(fronts["pymoo"] + fronts["population"])
    best = pooled[NonDominatedSorting().do(pooled, only_non_dominated_front=True)]
    low, span = best.min(axis=0), np.ptp(best, axis=0)
    indicator = HV(ref_point=np.full(problem.n_obj, 1.1))
    volume = {
        kind: median(indicator((points - low) / span) for points in runs)
        for kind, runs in fronts.items()
    }
    last, front = (volume[kind] / volume["pymoo"] for kind in ("population", "front"))
    time_share = median(our_seconds) / median(their_seconds)
    met = min(last, front) >= 0.99 and time_share <= 0.1
    print(
        f"| {name} | {population * generations:,} | {front:.1%} | {last:.1%} "
        f"| {median(our_seconds):.3f} | {median(their_seconds):.2f} | 1/{1 / time_share:.0f} |"
        + ("" if met else " MISSED"),
        flush=True,
    )
    return met


def main() -> int:
    print(f"Medians over {len(SEEDS)} seeds; hypervolumes as a share of pymoo's.")
    print("| Problem | Evaluations | Front | Last population | Ballast (s) | pymoo (s) | Time |")
    print("|---|---|---|---|---|---|---|")
    met = [compare(name) for name in sys.argv[1:] or BUDGETS]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
