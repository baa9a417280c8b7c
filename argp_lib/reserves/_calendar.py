"""The calendar factor: how much more than usual flows out on this kind of day?

A day has two kinds: its place in the month, and its weekday. The date of a coming day is never
read from the data. It is the next working day, so a holiday is seen only once it has passed.
"""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._checks import Array
from ._level import CAP
from ._scaled import WINDOW

Days = NDArray[np.datetime64]
ONE_DAY, ONE_MONTH = np.timedelta64(1, "D"), np.timedelta64(1, "M")

PRIOR_DAYS = 20  # each kind starts with so many imagined days of factor 1
MONTH_END = 3  # the last working days of a month are counted from its end
FIRST_ROWS = 250  # they show the working week, and no forecast is handed out before them


def calendar_factors(ratios: Array, dates: pd.DatetimeIndex | None, horizon: int) -> Array:
    """Row t ≤ n: the factors of days t, ..., t + horizon - 1, from the days before t.

    `ratios` are the outflows divided by the running level. Without daily dates the factor is 1.
    """
    factors = np.ones((ratios.size + 1, horizon))
    days, week = days_and_week(dates)
    if week is None:
        return factors
    by_place = learn_factors(ratios, place_in_month(days, week), kinds=31 + MONTH_END)
    by_weekday = learn_factors(ratios, weekday(days), kinds=7)
    rows = np.arange(days.size)
    for ahead in range(horizon):
        coming = np.busday_offset(days, ahead + 1, roll="backward", weekmask=week)
        place = place_in_month(coming, week)
        factors[1:, ahead] = by_place[rows, place] * by_weekday[rows, weekday(coming)]
    return factors


def learn_factors(ratios: Array, kind_of_day: NDArray[np.intp], kinds: int) -> Array:
    """Row t, column k: the mean ratio on days of kind k up to day t, relative to all days."""
    counted = (kind_of_day[:, None] == np.arange(kinds)) & ~np.isnan(ratios)[:, None]
    capped = np.nan_to_num(np.clip(ratios, 0, CAP))
    counts, sums = _fading_sums(counted), _fading_sums(counted * capped[:, None])
    usual = (sums.sum(axis=1) + 1) / (counts.sum(axis=1) + 1)
    return (sums / usual[:, None] + PRIOR_DAYS) / (counts + PRIOR_DAYS)


def days_and_week(dates: pd.DatetimeIndex | None) -> tuple[Days, list[bool] | None]:
    """The days, and which of Monday to Sunday are working days; None unless the step is a day."""
    if dates is None:
        return np.array([], dtype="datetime64[D]"), None
    days = pd.Series(dates.tz_localize(None)).ffill().to_numpy().astype("datetime64[D]")
    first = days[:FIRST_ROWS]
    if first.size < 2 or np.isnat(first).any() or np.median(np.diff(first).astype(np.int64)) != 1:
        return days, None
    counts = np.bincount(weekday(first), minlength=7)
    return days, (counts > counts.max() / 4).tolist()


def place_in_month(days: Days, week: list[bool]) -> NDArray[np.intp]:
    """0 for the last working day of the month, 1 and 2 for those before; 3 for its first, ..."""
    months = days.astype("datetime64[M]")
    start, next_start = months.astype(days.dtype), (months + ONE_MONTH).astype(days.dtype)
    before = np.busday_count(start, days, weekmask=week)
    after = np.busday_count(days + ONE_DAY, next_start, weekmask=week)
    return np.where(after < MONTH_END, after, MONTH_END + before).astype(np.intp)


def weekday(days: Days) -> NDArray[np.intp]:
    return ((days.astype(np.int64) + 3) % 7).astype(np.intp)  # 1 January 1970 was a Thursday


def _fading_sums(table: NDArray) -> Array:
    return pd.DataFrame(table, dtype=float).ewm(halflife=WINDOW).sum().to_numpy()
