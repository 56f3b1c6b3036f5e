"""BoTorch's qLogNEHVI, for _planners.py. It prints each batch of designs as a line of JSON, reads
their objectives, which are minimised, and ends by printing the seconds of its own computing.

Like Ballast, it starts with 32 Sobol' points and goes on in batches of 16. It is told the reference
point of the hypervolume, which Ballast is not.
"""

import json
import sys
import time
import warnings
from typing import Any

import torch
from botorch.acquisition.multi_objective.logei import qLogNoisyExpectedHypervolumeImprovement
from botorch.fit import fit_gpytorch_mll
from botorch.models import SingleTaskGP
from botorch.optim import optimize_acqf
from gpytorch.mlls import ExactMarginalLogLikelihood


def main() -> None:
    setup = json.loads(sys.argv[1])
    warnings.simplefilter("ignore")
    torch.set_num_threads(1)
    torch.set_default_dtype(torch.double)
    torch.manual_seed(setup["seed"])
    lower, upper = torch.tensor(setup["lower"]), torch.tensor(setup["upper"])
    cube = torch.stack([torch.zeros_like(lower), torch.ones_like(lower)])

    def run(sites: Any) -> Any:
        print(json.dumps((lower + (upper - lower) * sites).tolist()), flush=True)
        return -torch.tensor(json.loads(sys.stdin.readline()))

    start = time.process_time()
    sites = torch.quasirandom.SobolEngine(len(lower), True, setup["seed"]).draw(32).double()
    values = run(sites)
    while len(sites) < setup["runs"]:
        model = SingleTaskGP(sites, values)
        fit_gpytorch_mll(ExactMarginalLogLikelihood(model.likelihood, model))
        acquisition = qLogNoisyExpectedHypervolumeImprovement(
            model, [-limit for limit in setup["reference"]], sites, prune_baseline=True
        )
        batch, _ = optimize_acqf(
            acquisition,
            cube,
            q=min(16, setup["runs"] - len(sites)),
            num_restarts=4,
            raw_samples=256,
            options={"maxiter": 50},
            sequential=True,
        )
        sites, values = torch.cat([sites, batch]), torch.cat([values, run(batch)])
    print(time.process_time() - start, flush=True)


if __name__ == "__main__":
    main()
