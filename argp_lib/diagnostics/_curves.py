"""Curves that describe a series, and the band in which simulated paths put them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._checks import Array
from ..inference._doubts import TAIL_BLOCKS, block_maxima
from ._ranks import SHOWN_LAGS, spearman_of_ranks
from ._waits import Counts, waits_between

_HIGH_SHARE = 0.1


def aspect_grids(excess: Array) -> dict[str, pd.Index]:
    """For each aspect of `check_fit`, where the curves of the data and of all paths are taken."""
    rows = np.unique(np.linspace(0, excess.size - 1, 100).astype(np.intp))
    return {
        "sizes": probability_grid(int(np.sum(excess > 0))),
        "tail": pd.RangeIndex(1, TAIL_BLOCKS + 1, name="rank"),
        "waits": wait_grid(waits_between(excess, high_level(excess)).starting_in_view()),
        "dependence": lag_grid(excess.size),
        "direction": pd.Index([1, 2, 3, 5, 7, 10], name="lag of change"),
        "drift": pd.Index(rows, name="row"),
    }


def aspect_curves(excess: Array, ranks: Array, grids: dict[str, pd.Index]) -> dict[str, Array]:
    waits = waits_between(excess, high_level(excess)).starting_in_view()
    return {
        "sizes": excess_quantiles(grids["sizes"].to_numpy(), excess),
        "tail": np.sort(block_maxima(excess, TAIL_BLOCKS)[0]),
        "waits": survival(waits, grids["waits"].to_numpy()),
        "dependence": spearman_of_ranks(grids["dependence"].tolist(), ranks),
        "direction": falls_by_lag(grids["direction"].tolist(), excess),
        "drift": running_surplus(ranks)[grids["drift"].to_numpy()],
    }


def high_level(excess: Array) -> float:
    """The level of the top 10% of the days; 0 if fewer than that exceed the threshold."""
    present = np.sort(excess[~np.isnan(excess)])
    return float(present[int((1 - _HIGH_SHARE) * present.size)])


def running_surplus(ranks: Array) -> Array:
    """The cumulative sum of the standardised ranks, over √n. A drift bends it far from zero."""
    present = ~np.isnan(ranks)
    centred = np.where(present, ranks - ranks[present].mean(), 0)
    return np.cumsum(centred) / (np.sqrt((centred**2).sum()) or 1)


def probability_grid(excesses: int) -> pd.Index:
    """Plotting positions that grow denser towards both ends."""
    ranks = np.unique(np.geomspace(1, excesses / 2, 40).round())
    return pd.Index(np.union1d(ranks, excesses + 1 - ranks) / (excesses + 1), name="probability")


def wait_grid(waits: Counts) -> pd.Index:
    return pd.RangeIndex(max(waits.max(initial=0), 5), name="days")


def lag_grid(days: int) -> pd.Index:
    return pd.Index([lag for lag in SHOWN_LAGS if 4 * lag < days], name="lag")


def excess_quantiles(probabilities: Array, excess: Array) -> Array:
    ordered = np.sort(excess[excess > 0])
    if ordered.size == 0:
        return np.full(probabilities.size, np.nan)
    return np.interp(probabilities, np.arange(1, ordered.size + 1) / (ordered.size + 1), ordered)


def survival(sample: ArrayLike, points: ArrayLike) -> Array:
    """The share of the sample above each point; NaN if the sample is empty."""
    ordered = np.sort(np.asarray(sample))
    if ordered.size == 0:
        return np.full(np.shape(points), np.nan)
    return 1 - np.searchsorted(ordered, points, side="right") / ordered.size


def falls_by_lag(lags: Sequence[int], values: Array) -> Array:
    """The share of falls among the changes over each lag. A missing day makes no change."""
    falls = np.array([np.count_nonzero(values[lag:] < values[:-lag]) for lag in lags])
    rises = np.array([np.count_nonzero(values[lag:] > values[:-lag]) for lag in lags])
    return np.divide(falls, falls + rises, out=np.full(len(lags), np.nan), where=falls + rises > 0)


def band_table(grid: pd.Index, observed: Array, simulated: Sequence[Array]) -> pd.DataFrame:
    """The data's curve beside the median and the middle 95% of the simulated ones, pointwise."""
    curves = np.array(simulated)
    defined = ~np.isnan(curves).all(axis=0)
    # Plain quantiles are much faster, and only tiny samples give undefined points.
    quantile = np.nanquantile if np.isnan(curves).any() else np.quantile
    band = np.full((3, grid.size), np.nan)
    band[:, defined] = quantile(curves[:, defined], [0.5, 0.025, 0.975], axis=0, method="weibull")
    return pd.DataFrame(np.c_[observed, band.T], grid, ["observed", "median", "lower", "upper"])
