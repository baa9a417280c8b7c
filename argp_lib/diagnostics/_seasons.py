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
    part, is_odd_year = (years[rows] % 1 * _PARTS).astype(np.intp), years[rows] % 2 >= 1
    # A few long clusters favour some parts of the year too, but not the same ones in other years.
    shares = pd.Series(values[rows] > threshold).groupby([part, is_odd_year]).mean().unstack()
    if shares.shape[1] < 2 or not shares.corr().iloc[0, 1] > _AGREEMENT:
        return None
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
