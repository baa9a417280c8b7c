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
    if years is None or np.ptp(years) < _FEWEST_YEARS - 0.1:
        return None
    rows = np.flatnonzero(~np.isnan(values))
    place = (years[rows] * _PARTS).astype(np.intp) % (2 * _PARTS)  # in an even and an odd year
    days = np.bincount(place, minlength=2 * _PARTS).reshape(2, _PARTS)
    high = np.bincount(place, values[rows] > threshold, 2 * _PARTS).reshape(2, _PARTS)
    in_both = days.all(axis=0)
    # A few long clusters favour some parts of the year too, but not the same ones in other years.
    even, odd = high[:, in_both] / days[:, in_both]
    if in_both.sum() < 3 or min(np.ptp(even), np.ptp(odd)) == 0:
        return None
    if np.corrcoef(even, odd)[0, 1] < _AGREEMENT:
        return None
    part = place % _PARTS
    chance = np.random.default_rng(0).random(rows.size)  # the same answer each time
    shuffled = values.copy()
    shuffled[rows[part.argsort(kind="stable")]] = values[rows[np.argsort(part + chance)]]
    return shuffled


def _years_since_start(data: ArrayLike, size: int) -> Array | None:
    dates = dates_of(data)
    if dates is not None and not dates.hasnans:
        return ((dates - dates.min()) / pd.Timedelta(days=YEAR)).to_numpy()
    days = STEP_DAYS.get(spacing(data).step)
    return None if days is None else np.arange(0.5, size, dtype=np.float64) * days / YEAR
