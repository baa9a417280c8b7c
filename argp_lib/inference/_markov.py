"""Forecasts for a feedback process, which needs only its last observed day."""

import numpy as np

from .._checks import Array, Seed
from ..model._processes import TARGP

_PATHS = 10_000


def next_day_quantiles(excess: Array, model: TARGP, level: float, first: int) -> Array:
    """Exact quantiles for days first, ..., len(excess); after a gap, from a longer lag."""
    days = np.arange(excess.size)
    last_seen = np.maximum.accumulate(np.where(np.isnan(excess), -1, days))[first - 1 :]
    lags = np.where(last_seen >= 0, days[first - 1 :] + 1 - last_seen, 0)
    given = np.minimum(excess[last_seen], model.quantile(1))  # real data may top a bounded tail
    quantiles = np.full(lags.size, model.quantile(level))
    for lag in np.unique(lags[lags > 0]):
        quantiles[lags == lag] = model.conditional_quantile(level, given[lags == lag], lag)
    # The quantile can be the curve itself, where rounding alone would decide on a breach.
    return quantiles * (1 + 1e-9)


def sum_quantiles(today: Array, model: TARGP, level: float, horizon: int, rng: Seed) -> Array:
    """Quantiles of the sum over the `horizon` days after each positive value in `today`.

    Paths start from the nearest points of a fixed grid in log-odds, all with the same draws, and
    their quantiles are interpolated. So no forecast depends on the other values in `today`.
    """
    if today.size == 0:
        return today
    halves = 2 * np.clip(model._to_logodds(today), -30, 30)
    starts = model._law.from_logodds(np.union1d(np.floor(halves), np.ceil(halves)) / 2)
    seed = int(np.random.default_rng(rng).integers(2**63))
    paths = max(_PATHS, round(40 / (1 - level)))
    heights = [np.quantile(model._sums_after(x0, horizon, paths, seed), level) for x0 in starts]
    return np.interp(today + model.u, starts, heights)
