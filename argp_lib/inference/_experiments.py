"""Small experiments with the estimators, which the lessons' explorers draw."""

import numpy as np
import pandas as pd

from .._checks import Array
from ..model._marginals import gpd_excess
from ..model._processes import MARGP
from ._copula_fit import closest_copula, empirical_copula
from ._fit_gpd import fit_gpd
from ._gpd import GPDFit, maximise_likelihood
from ._paper_fit import count_steps


def noisy_paths(model: MARGP, n: int, paths: int, noise: float, seed: int) -> Array:
    """Each value times a lognormal error."""
    errors = np.random.default_rng([seed, 1]).normal(size=(paths, n))
    return model.simulate(n, paths=paths, rng=seed) * np.exp(noise * errors)


def fit_each(paths: Array) -> list[GPDFit]:
    """`maximise_likelihood` for each row, several times faster, by Newton's method on all at once.

    With θ = ξ / σ and ξ(θ) the mean of ln(1 + θ x), the cost to minimise is ln(ξ / θ) + ξ.
    """
    # It starts from the estimate by probability-weighted moments.
    mean = paths.mean(axis=1)
    weighted = (np.sort(paths) * np.linspace(1, 0, paths.shape[1])).mean(axis=1)
    theta = np.maximum((mean - 4 * weighted) / (2 * mean * weighted), -0.9 / paths.max(axis=1))
    with np.errstate(all="ignore"):  # a row that goes astray gets the full search
        for _ in range(6):
            scaled = theta[:, None] * paths
            xi, ratios = np.log1p(scaled).mean(axis=1), paths / (1 + scaled)
            slope, bend = ratios.mean(axis=1), -(ratios**2).mean(axis=1)
            curvature = bend * (1 + 1 / xi) - (slope / xi) ** 2 + 1 / theta**2
            step = (slope * (1 + 1 / xi) - 1 / theta) / curvature
            sigma, theta = xi / theta, theta - step
        loglik = -paths.shape[1] * (np.log(sigma) + 1 + xi)
        arrived = (np.abs(step) * sigma < 1e-7) & (curvature > 0)
    fits = map(GPDFit, xi, sigma, loglik, paths)
    return [
        gpd if has_arrived else maximise_likelihood(gpd.excesses)
        for gpd, has_arrived in zip(fits, arrived, strict=True)
    ]


def paper_points(paths: Array, tolerance: float) -> Array:
    """The paper's (β, γ), a row for each path."""
    fits = [count_steps(gpd.excesses, 0, gpd, tolerance) for gpd in fit_each(paths)]
    return np.array([(found.beta, found.gamma) for found in fits])


def copula_points(paths: Array) -> Array:
    """The copula method's (β, γ), a row for each path of a feedback process."""
    fits = [closest_copula(empirical_copula(x, 0), "feedback") for x in paths]
    return np.array([(found.beta, found.gamma) for found in fits])


def root_mean_squared_errors(points: Array, model: MARGP) -> Array:
    return np.sqrt(np.mean((points - [model.beta, model.gamma]) ** 2, axis=0))


def naive_xi_intervals(paths: Array) -> tuple[Array, Array]:
    """For each path, the ends of the 95% interval for ξ that takes its days as independent."""
    xi = np.array([gpd.xi for gpd in fit_each(paths)])
    reach = 1.96 * (1 + xi) / np.sqrt(paths.shape[1])
    return xi - reach, xi + reach


def threshold_at(data: pd.Series, share: float) -> float:
    """The level with this share of the days below it; for a share of 0, the level 0."""
    return float(data.quantile(share)) if share else 0.0


def fit_largest(ordered: Array, count: int) -> tuple[float, GPDFit]:
    """The threshold that leaves `count` of the sorted values above it, and the fit to those."""
    threshold = ordered[-min(count + 1, ordered.size)]
    return threshold, fit_gpd(ordered[ordered > threshold] - threshold)


def expected_excesses(gpd: GPDFit) -> Array:
    """The fitted quantiles at 1 / (n + 1), ..., n / (n + 1), for a QQ plot."""
    n = gpd.excesses.size
    return gpd_excess(gpd.xi, gpd.sigma, -np.log1p(-np.arange(1, n + 1) / (n + 1)))
