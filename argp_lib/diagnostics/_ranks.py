"""Dependence seen through ranks, which heavy tails cannot upset."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._checks import Array, check_count
from ..series._values import as_series, as_values

SHOWN_LAGS = (1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 45, 60)


def rank_correlations(data: ArrayLike, lags: Sequence[int] = SHOWN_LAGS) -> pd.Series:
    """Spearman's ρ by lag, as a Series. Ties share their mean rank.

    Parameters
    ----------
    data
        The series. Pairs with a missing day are left out.
    lags
        The lags, each 1 or more. One with under three pairs, or with constant ranks, gives NaN.

    Examples
    --------
    >>> al.rank_correlations([1, 9, 1, 9, 1, 9], lags=[1, 2]).round(2).tolist()
    [-1.0, 1.0]
    """
    lags = [check_count("lag", lag) for lag in lags]
    correlations = spearman_by_lag(lags, as_values(data))
    return pd.Series(correlations, pd.Index(lags, name="lag"), name="rank correlation")


def uniform_scale(data: ArrayLike) -> pd.Series:
    """Each value as the share of days at or below it: the data's own G(X_t).

    Parameters
    ----------
    data
        The series. Missing days are not counted, and stay missing in the Series that is returned.

    Examples
    --------
    >>> al.uniform_scale([0, 70, 0, 5]).tolist()
    [0.5, 1.0, 0.5, 0.75]
    """
    series = as_series(data)
    shares = series.rank(method="max", pct=True)
    shares.attrs = series.attrs
    return shares


def spearman_by_lag(lags: Sequence[int], values: Array) -> Array:
    return spearman_of_ranks(lags, mean_ranks(values))


def mean_ranks(values: Array) -> Array:
    """Ties share their mean rank, and missing days stay missing."""
    # Several times faster than scipy.stats.rankdata, and each simulated path is ranked.
    # The censored days all tie for the lowest rank, so they need no sorting.
    lowest = np.fmin.reduce(values, initial=np.inf)
    is_lowest, is_higher = values == lowest, values > lowest
    _, group, ties = np.unique(values[is_higher], return_inverse=True, return_counts=True)
    below = np.count_nonzero(is_lowest)
    ranks = np.where(is_lowest, (below + 1) / 2, np.nan)
    ranks[is_higher] = (below + np.cumsum(ties) - (ties - 1) / 2)[group]
    return ranks


def spearman_of_ranks(lags: Sequence[int], ranks: Array) -> Array:
    present = ~np.isnan(ranks)
    centred = np.where(present, ranks - (present.sum() + 1) / 2, 0)
    # Each sum runs over the pairs in which both days are present. A row holds one day's terms.
    terms = np.array([present, centred, centred**2])
    correlations = np.full(len(lags), np.nan)
    for position, lag in enumerate(lags):
        # Ranks are halves of whole numbers, so up to 300000 days these sums are exact.
        (n, b, bb), (a, ab, _), (aa, _, _) = (terms[:, :-lag] @ terms[:, lag:].T).tolist()
        variances = (n * aa - a**2) * (n * bb - b**2)
        if n > 2 and variances > 0:
            correlations[position] = (n * ab - a * b) / math.sqrt(variances)
    return correlations
