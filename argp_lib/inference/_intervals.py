"""Confidence intervals for a fitted process."""

import math
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial

import numpy as np
from scipy import stats

from .._checks import Array, Seed
from .._errors import ArgpError, DataWarning, FitError, warn
from ..model._processes import TARGP
from ._copula_fit import LAGS
from ._estimate import PARAMETERS, Estimate, Settings, estimate
from ._monte_carlo import monte_carlo

Sampler = Callable[[np.random.Generator], Array]


def simulate_like(model: TARGP, values: Array, rng: np.random.Generator) -> Array:
    """A path as long as `values`, missing on the same days."""
    return np.where(np.isnan(values), np.nan, model.simulate(values.size, rng=rng))


def resample_blocks(values: Array, block: int, rng: np.random.Generator) -> Array:
    """Random stretches of the series, kept apart by missing days so that no pair spans a join."""
    if 2 * block > values.size:
        raise ArgpError(f"block must be at most half of the {values.size} days; got {block}.")
    gap = np.full(max(LAGS), np.nan)
    ring = np.r_[values, gap]
    starts = rng.integers(ring.size, size=(round(ring.size / block), 1))
    stretches = ring.take(starts + np.arange(block), mode="wrap")
    return np.hstack([stretches, np.tile(gap, (starts.size, 1))]).ravel()


def percentile_bounds(
    sample: Sampler, settings: Settings, level: float,
    resamples: int, rng: Seed, executor: Executor | None,
) -> Array:  # fmt: skip
    """Refit many samples and cut off both tails of the estimates."""
    needed = math.ceil(2 / (1 - level) - 1 - 1e-9)
    if resamples < needed:
        raise ArgpError(f"A level of {level:g} needs resamples={needed} or more; got {resamples}.")
    runs = monte_carlo(partial(_refit, sample, settings), resamples, rng=rng, executor=executor)
    fitted = [run for run in runs if run is not None]
    failed = f"{resamples - len(fitted)} of {resamples} resamples could not be fitted"
    if len(fitted) < resamples / 2:
        raise FitError(f"{failed}: there are too few exceedances for a bootstrap.")
    if len(fitted) < resamples:
        warn(f"{failed} and were left out, so the intervals may be too short.", DataWarning)
    return np.quantile(fitted, [(1 - level) / 2, (1 + level) / 2], axis=0, method="weibull").T


def independence_bounds(result: Estimate, days: int, level: float) -> Array:
    """Estimate ± z standard errors. Independent days have no β or γ, so those rows are NaN."""
    share = result.censoring
    errors = [*result.gpd.standard_errors(), np.nan, np.nan, math.sqrt(share * (1 - share) / days)]
    centres = np.array([getattr(result, name) for name in PARAMETERS])
    return centres[:, None] + np.outer(errors, stats.norm.interval(level))


def _refit(sample: Sampler, settings: Settings, rng: np.random.Generator) -> list[float] | None:
    try:
        result = estimate(sample(rng), settings)
    except FitError:
        return None
    return [getattr(result, name) for name in PARAMETERS]
