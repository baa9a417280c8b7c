"""The extremal index: what missing days do to its estimates, and how often its interval covers.

The threshold leaves the top 2%. The columns with percentages say how far the mean estimate moves
when that share of the days is missing, at random or in holes of 100 days; the target is 0.05.

The last two columns are for the 95% interval, on complete series. It covers the estimator's mean,
but knows nothing of its bias: at this threshold, runs and K-gaps merge neighbouring clusters.
"""

from concurrent.futures import Executor
from functools import partial

import numpy as np

import argp_lib as al

from .models import SEED
from .report import print_table

DAYS = 20_000
RUNS = 200
METHODS = {"intervals": 1, "runs": 5, "k-gaps": 5}  # with their `run`
HOLE = 100
GAPS = ((0.01, 1), (0.05, 1), (0.1, 1), (0.1, HOLE))  # the share of missing days, and their length
MODELS = {
    "feedback": al.MARGP(0.25, 1, 0.7, 5 / 7),
    "latent": al.MARGP(0.25, 1, 0.8, 0.7, "latent"),
    "ARGP": al.ARGP(0.25, 1, 0.8),
}


def uniform_path(name: str, rng: np.random.Generator) -> np.ndarray:
    if name in MODELS:
        return MODELS[name].cdf(MODELS[name].simulate(DAYS, rng=rng))
    draws = rng.random(DAYS + 1)
    return np.maximum(draws[1:], draws[:-1]) ** 2


def estimates(name: str, method: str, rng: np.random.Generator) -> list[float]:
    """The ends of the interval, the estimate from the whole path, and one for each of `GAPS`."""
    path = uniform_path(name, rng)
    interval = al.extremal_index_interval(
        path, threshold=0.98, method=method, run=METHODS[method], rng=rng, resamples=399
    )
    paths = [path]
    for share, length in GAPS:
        is_missing = np.repeat(rng.random(DAYS // length) < share, length)
        paths.append(np.where(is_missing, np.nan, path))
    theta = partial(al.extremal_index, threshold=0.98, method=method, run=METHODS[method])
    return [*interval, *map(theta, paths)]


def clusters(pool: Executor) -> bool:
    truths = {name: model.extremal_index for name, model in MODELS.items()} | {"moving maxima": 0.5}
    rows, met = [], True
    for name, truth in truths.items():
        for method in METHODS:
            task = partial(estimates, name, method)
            lower, upper, whole, *broken = np.transpose(
                al.monte_carlo(task, RUNS, rng=SEED, executor=pool)
            )
            moves = np.mean(broken, axis=1) - whole.mean()
            met &= np.abs(moves).max() <= 0.05
            covers = [np.mean((lower <= x) & (x <= upper)) for x in (whole.mean(), truth)]
            row = [f"{name}, {truth:.2f}", method, f"{whole.mean():.3f}"]
            rows.append([*row, *(f"{move:+.3f}" for move in moves), *(f"{c:.0%}" for c in covers)])
    gaps = [f"{share:.0%}" + (" in holes" if length > 1 else "") for share, length in GAPS]
    print_table(["series, θ", "method", "mean", *gaps, "covers the mean", "covers θ"], rows)
    return met
