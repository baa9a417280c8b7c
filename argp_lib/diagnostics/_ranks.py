"""Dependence seen through ranks, which heavy tails cannot upset."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from .._checks import Array, check_count
from ..inference._series import as_series, as_values, pairs

SHOWN_LAGS = (1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 45, 60)


def rank_correlations(data: ArrayLike, lags: Sequence[int] = SHOWN_LAGS) -> pd.Series:
    """Spearman's ρ between days `lag` apart. Ties share their mean rank."""
    lags = [check_count("lag", lag) for lag in lags]
    correlations = spearman_by_lag(lags, as_values(data))
    return pd.Series(correlations, pd.Index(lags, name="lag"), name="rank correlation")


def uniform_scale(data: ArrayLike) -> pd.Series:
    """Each value as the share of days at or below it: the data's own G(X_t)."""
    series = as_series(data)
    shares = series.rank(method="max", pct=True)
    shares.attrs = series.attrs
    return shares


def spearman_by_lag(lags: Sequence[int], values: Array) -> Array:
    return spearman_of_ranks(lags, mean_ranks(values))


def mean_ranks(values: Array) -> Array:
    """Ties share their mean rank, and missing days stay missing."""
    ranks, present = np.full(values.size, np.nan), ~np.isnan(values)
    ranks[present] = stats.rankdata(values[present])
    return ranks


def spearman_of_ranks(lags: Sequence[int], ranks: Array) -> Array:
    correlations = np.full(len(lags), np.nan)
    has_gaps = np.isnan(ranks).any()
    for position, lag in enumerate(lags):
        earlier, later = pairs(ranks, lag) if has_gaps else (ranks[:-lag], ranks[lag:])
        if earlier.size > 2:
            earlier, later = earlier - earlier.mean(), later - later.mean()
            spread = np.sqrt((earlier**2).sum() * (later**2).sum())
            correlations[position] = (earlier * later).sum() / spread if spread else np.nan
    return correlations
