"""Small experiments with the processes, which the lessons' explorers draw."""

import numpy as np
import scipy

from .._checks import Array, Seed
from ._processes import ARGP, TARGP


def mismatched_paths(beta: float, bend: float, days: int, paths: int, rng: Seed) -> Array:
    """Uniform values after `days` of the recursion whose coin has β, but whose curve has `bend`."""
    generator = np.random.default_rng(rng)
    x = generator.random(paths)
    for _ in range(days):
        grown = x / (bend + (1 - bend) * x)
        is_kept = generator.random(paths) < beta
        x = np.where(is_kept, grown, np.minimum(grown, generator.random(paths)))
    return x


def mismatched_cdf(beta: float, bend: float, days: int, grid: Array) -> Array:
    """The law of `mismatched_paths`, on a fine grid from 0 to 1."""
    cdf = grid
    for _ in range(days):
        grown_below = np.interp(bend * grid / (1 - (1 - bend) * grid), grid, cdf)
        cdf = 1 - (1 - grown_below) * (1 - (1 - beta) * grid)
    return cdf


def uncut_shares(model: ARGP, start: float, paths: Array) -> Array:
    """For each day, the share of the paths from `start` that are still on their first build-up."""
    first_curve = [model.build_up(start, day) for day in range(paths.shape[1])]
    return np.isclose(paths, first_curve, rtol=1e-9, atol=0).mean(axis=0)


def uncut_probability(model: ARGP, start: float, days: np.ndarray) -> Array:
    """What `uncut_shares` estimates."""
    kept = model.beta**days
    return kept / (kept + (1 - kept) * model.cdf(start))


def running_means(paths: np.ndarray, days: np.ndarray) -> Array:
    """A row for each path: the mean of its first so many `days`."""
    return paths.cumsum(axis=1)[:, days - 1] / days


def step_frequency(model: TARGP, kind: str, steps: int, rng: Seed) -> tuple[float, float]:
    """The share of independent steps that "fall" or rise "off_curve", and its standard error."""
    before, after = model.simulate(2, paths=steps, rng=rng).T
    on_curve = np.isclose(after + model.u, model.build_up(before + model.u), rtol=1e-9, atol=0)
    events = after < before if kind == "fall" else (after > before) & ~on_curve
    return events.mean(), events.std() / np.sqrt(steps)


def classical_shot_noise(beta: float, days: int, rng: Seed) -> Array:
    """X_t = β X_{t-1}, plus an exponential jump with the probability 1 - β."""
    generator, run_in = np.random.default_rng(rng), 200
    jumps = generator.exponential(size=run_in + days) * (generator.random(run_in + days) > beta)
    return scipy.signal.lfilter([1], [1, -beta], jumps)[run_in:]
