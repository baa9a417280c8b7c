"""How exceedances group together: the clusters themselves, and the extremogram."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._checks import check_count, check_number
from .._errors import FitError
from ..inference._peaks import find_clusters
from ..series._dates import dates_of, spacing
from ..series._values import as_values


def decluster(data: ArrayLike, *, threshold: float = 0.0, run: int = 1) -> pd.DataFrame:
    """One row per cluster of exceedances.

    Parameters
    ----------
    data, threshold
        The series, and the level that an exceedance lies strictly above.
    run
        So many quiet days, or one missing day, end a cluster.

    Returns
    -------
    DataFrame
        The positions `start`, `end` and `peak_at`, the number of `exceedances`, and the `peak`. For
        a dated Series also `start_date`, `end_date` and `peak_date`.

    Examples
    --------
    >>> al.decluster([0, 3, 5, 0, 2, 0, 0, 7], run=2)["peak"].tolist()
    [5.0, 7.0]
    """
    values = as_values(data)
    start, end, peak_at, sizes = find_clusters(
        values, check_number("threshold", threshold), check_count("run", run), np.isnan(values)
    )
    table = pd.DataFrame(
        {
            "start": start,
            "end": end,
            "peak_at": peak_at,
            "exceedances": sizes,
            "peak": values[peak_at],
        }
    )
    if (dates := dates_of(data)) is None:
        return table
    return table.assign(start_date=dates[start], end_date=dates[end], peak_date=dates[peak_at])


def extremogram(data: ArrayLike, *, threshold: float, lags: int | Sequence[int] = 20) -> pd.Series:
    """P(X_{t+h} > u | X_t > u) for each lag h (Davis and Mikosch, 2009).

    That is the share of exceedances that are followed by another, h days on.
    For independent days it is the share of days above u, which is kept in `attrs["independent"]`.
    For a process of this library it tends to `tail_dependence(h)` as u rises.

    Parameters
    ----------
    data, threshold
        The series, and the level u. Pairs with a missing day are left out.
    lags
        The lags, or a number for all lags from 1 up to it. A lag with no pair gives NaN.

    Examples
    --------
    >>> al.extremogram([9, 8, 0, 0, 7, 0, 0], threshold=5, lags=[1, 2]).round(2).tolist()
    [0.33, 0.0]
    """
    if not np.iterable(lags):
        lags = range(1, check_count("lags", lags) + 1)
    lags = [check_count("lag", lag, 0) for lag in lags]
    values = as_values(data)
    days = np.flatnonzero(values > check_number("threshold", threshold))
    if days.size == 0:
        raise FitError(f"No value exceeds the threshold {threshold:g}. Choose a lower one.")
    shares = []
    for lag in lags:
        later = values[days[days + lag < values.size] + lag]
        later = later[~np.isnan(later)]
        shares.append(np.mean(later > threshold) if later.size else np.nan)
    result = pd.Series(shares, pd.Index(lags, name="lag"), dtype=float, name="extremogram")
    result.attrs = {
        **getattr(data, "attrs", {}),
        "step": spacing(data).step,
        "independent": float(days.size / np.count_nonzero(~np.isnan(values))),
    }
    return result
