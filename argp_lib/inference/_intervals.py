"""Confidence intervals for a fitted process."""

import math

import numpy as np
import scipy

from .._checks import Array, check_count
from .._errors import ArgpError
from ._copula_fit import LAGS
from ._estimate import PARAMETERS, Estimate


def resample_blocks(values: Array, block: int, rng: np.random.Generator) -> Array:
    """Random stretches of the series, kept apart by missing days so that no pair spans a join."""
    if 2 * block > values.size:
        raise ArgpError(f"block must be at most half of the {values.size} days; got {block}.")
    gap = np.full(max(LAGS), np.nan)
    ring = np.r_[values, gap]
    starts = rng.integers(ring.size, size=(round(ring.size / block), 1))
    stretches = ring[(starts + np.arange(block)) % ring.size]
    return np.hstack([stretches, np.tile(gap, (starts.size, 1))]).ravel()


def check_resamples(resamples: int, level: float) -> int:
    needed = math.ceil(2 / (1 - level) - 1 - 1e-9)
    if check_count("resamples", resamples) < needed:
        raise ArgpError(f"A level of {level:g} needs resamples={needed} or more; got {resamples}.")
    return int(resamples)


def without_bias(refits: Array, estimates: Array) -> Array:
    """The refits, moved to where the truth is to be expected.

    If the estimates are off by some bias, then the refits are off by twice as much. The step from
    the estimates to the refits shows that bias. For σ_u it is taken as a factor.
    """
    xi, sigma_u, *shares = refits.T
    moved = [
        xi - 2 * (xi.mean() - estimates[0]),
        sigma_u / np.exp(2 * np.log(sigma_u / estimates[1]).mean()),
    ]
    for share, estimated in zip(shares, estimates[2:], strict=True):
        # Only the paper's estimates can lie outside [0, 1].
        low, high = min(share.min(), 0), max(share.max(), 1)
        moved.append(np.clip(share - 2 * (share.mean() - estimated), low, high))
    return np.transpose(moved)


def covering_bounds(plain: Array, moved: Array, level: float) -> Array:
    """For each column, the interval that holds the middle `level` of both sets of rows.

    The bias is itself uncertain, so the moved refits alone would cover too seldom.
    """
    tails = [(1 - level) / 2, (1 + level) / 2]
    lower, upper = np.quantile([plain, moved], tails, axis=1, method="weibull")
    return np.column_stack([lower.min(axis=0), upper.max(axis=0)])


def independence_bounds(result: Estimate, days: int, level: float) -> Array:
    """Estimate ± z standard errors. Independent days have no β or γ, so those rows are NaN."""
    share = result.censoring
    errors = [*result.gpd.standard_errors(), np.nan, np.nan, math.sqrt(share * (1 - share) / days)]
    centres = np.array([getattr(result, name) for name in PARAMETERS])
    return centres[:, None] + np.outer(errors, scipy.stats.norm.interval(level))
