"""The rival: scikit-learn's Gaussian process over designs and uncertain inputs together.

Its kernel is a constant times an RBF with a length for each input, plus noise. scikit-learn's own
gradient of the likelihood builds an array of runs by runs by inputs, which takes minutes a fit at
39 inputs; so the same likelihood is maximised here with a leaner gradient, on the first 512 runs,
and scikit-learn is given the result.
"""

from typing import Any

import numpy as np
from scipy.linalg import cho_factor, lapack
from scipy.optimize import minimize
from scipy.spatial.distance import cdist
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel, WhiteKernel

Array = Any
LEARNING_RUNS = 512


def rbf(a: Array, b: Array) -> Array:
    return np.exp(-0.5 * cdist(a, b, "sqeuclidean"))


def misfit(theta: Array, x: Array, y: Array) -> tuple[float, Array]:
    """Minus the log likelihood, in the logarithms of the variance, the lengths and the noise."""
    scaled = x / np.exp(theta[1:-1])
    signal = np.exp(theta[0]) * rbf(scaled, scaled)
    factor, _ = cho_factor(signal + np.exp(theta[-1]) * np.eye(len(y)), lower=True)
    lower = np.tril(lapack.dpotri(factor, lower=True)[0])
    inverse = lower + np.tril(lower, -1).T
    weights = inverse @ y
    by_entry = (inverse - np.outer(weights, weights)) / 2
    pull = by_entry * signal
    by_length = 2 * (pull.sum(axis=1) @ scaled**2 - (scaled * (pull @ scaled)).sum(axis=0))
    gradient = np.r_[pull.sum(), by_length, np.trace(by_entry) * np.exp(theta[-1])]
    return y @ weights / 2 + np.log(np.diag(factor)).sum(), gradient


class Rival:
    """One output's mean and sd at any design. Designs are scaled to run from 0 to 1."""

    def __init__(self, designs: Array, inputs: Array, values: Array, draws: Array) -> None:
        x = np.hstack([designs, inputs])
        self.centre, self.unit = values.mean(), values.std()
        y = (values - self.centre) / self.unit
        self.axes = designs.shape[1]
        start = np.log(np.r_[1, [0.5] * self.axes, [10] * inputs.shape[1], 1e-2])
        bounds = np.log([(1e-2, 1e3), *[(1e-2, 1e4)] * x.shape[1], (1e-8, 1)])
        runs = (x[:LEARNING_RUNS], y[:LEARNING_RUNS])
        theta = minimize(misfit, start, runs, jac=True, bounds=bounds, options={"maxfun": 100}).x
        variance, self.lengths, noise = np.exp(theta[0]), np.exp(theta[1:-1]), np.exp(theta[-1])
        kernel = ConstantKernel(variance) * RBF(self.lengths) + WhiteKernel(noise)
        process = GaussianProcessRegressor(kernel, optimizer=None).fit(x, y)
        # The RBF is a product over inputs, so the draws' part of it serves every design.
        self.sites = designs / self.lengths[: self.axes]
        rest = self.lengths[self.axes :]
        self.weights = variance * process.alpha_[:, None] * rbf(inputs / rest, draws / rest)
        own = process.predict(np.r_[designs[0], draws[0]][None])[0] * self.unit + self.centre
        if abs(self.draws(designs[:1])[0, 0] - own) > 1e-3 * self.unit:
            raise RuntimeError("the rival's draws are not scikit-learn's predictions")

    def draws(self, designs: Array) -> Array:
        near = rbf(designs / self.lengths[: self.axes], self.sites)
        return self.centre + self.unit * (near @ self.weights)
