"""Robust design optimisation around any simulator: a thin layer over the `ballast` program.

Every run is cached, so a call that is interrupted or repeated makes no run twice.
"""

from ._commands import evaluate, predict, run
from ._errors import BallastError, BallastWarning, InputError, MachineError, ModelError
from ._functions import optimize, quantify
from ._program import program
from ._results import Result
from ._study_file import lognormal, normal, triangular, uniform

__all__ = [
    "BallastError",
    "BallastWarning",
    "InputError",
    "MachineError",
    "ModelError",
    "Result",
    "evaluate",
    "lognormal",
    "normal",
    "optimize",
    "predict",
    "program",
    "quantify",
    "run",
    "triangular",
    "uniform",
]
