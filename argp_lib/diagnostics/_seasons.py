"""What a series would look like with its season, and no other dependence."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._checks import Array
from ..series._dates import dates_of, spacing
from ..series._spacing import STEP_DAYS, YEAR

_PARTS = 24  # of a year
_FEWEST_YEARS = 4
_AGREEMENT = 0.7


def shuffled_within_seasons(data: ArrayLike, values: Array, threshold: float) -> Array | None:
    """Each value moves to the same part of any year. None if the exceedances show no season."""
    years = _years_since_start(data, values.size)
    if years is None or years[-1] < _FEWEST_YEARS - 0.1:
        return None
    edges = np.arange(2 * _PARTS * (years[-1] // 2 + 1) + 1) / _PARTS

    def count(times: Array) -> np.ndarray:
        """In each part of the year: a row for the even years, and one for the odd."""
        return np.diff(times.searchsorted(edges)).reshape(-1, 2, _PARTS).sum(axis=0)

    missing = np.isnan(values)
    days, high = count(years) - count(years[missing]), count(years[values > threshold])
    in_both = days.all(axis=0)
    # A few long clusters favour some parts of the year too, but not the same ones in other years.
    even, odd = high[:, in_both] / days[:, in_both]
    if in_both.sum() < 3 or min(np.ptp(even), np.ptp(odd)) == 0:
        return None
    if np.corrcoef(even, odd)[0, 1] < _AGREEMENT:
        return None
    rows = np.flatnonzero(~missing)
    part = np.floor(years[rows] % 1 * _PARTS)
    chance = np.random.default_rng(0).random(rows.size)  # the same answer each time
    shuffled = values.copy()
    shuffled[rows[part.argsort(kind="stable")]] = values[rows[np.argsort(part + chance)]]
    return shuffled


def _years_since_start(data: ArrayLike, size: int) -> Array | None:
    dates = dates_of(data)
    if dates is not None and dates.is_monotonic_increasing:
        return ((dates - dates[0]) / pd.Timedelta(days=YEAR)).to_numpy()
    days = STEP_DAYS.get(spacing(data).step)
    return None if days is None else np.arange(0.5, size, dtype=np.float64) * (days / YEAR)
