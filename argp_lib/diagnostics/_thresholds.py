"""Where does the GPD start to hold? Both tables take the excesses as independent."""

import contextlib

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._checks import Array
from .._errors import FitError
from ..inference._gpd import FEW_EXCESSES, MIN_EXCESSES, maximise_likelihood
from ..series._values import as_numbers, as_sample

_Z95 = 1.959964


def mean_excess(data: ArrayLike, thresholds: ArrayLike | None = None) -> pd.DataFrame:
    """e(u) = mean of x - u over x > u, with a 95% band. For a GPD it is (σ + ξ u) / (1 - ξ).

    Parameters
    ----------
    data
        The series. Its order does not matter, and missing days are left out.
    thresholds
        By default up to 40 of the data's values, from the smallest to the 31st largest.

    Returns
    -------
    DataFrame
        For each threshold, the number of `exceedances`, the `mean_excess`, and a band from `lower`
        to `upper` that takes the excesses as independent. Under five exceedances give NaN.
        `plots.threshold_diagnostic` draws it.

    Examples
    --------
    >>> al.mean_excess([1, 2, 3, 4, 5, 6, 7], thresholds=[0, 2])["mean_excess"].tolist()
    [4.0, 3.0]
    """
    rows = {}
    for u, excesses in _excesses_by_threshold(data, thresholds).items():
        mean = error = np.nan
        if excesses.size >= MIN_EXCESSES:
            mean, error = excesses.mean(), _Z95 * excesses.std(ddof=1) / np.sqrt(excesses.size)
        rows[u] = excesses.size, mean, mean - error, mean + error
    return _table(rows, ["mean_excess", "lower", "upper"], data)


def parameter_stability(data: ArrayLike, thresholds: ArrayLike | None = None) -> pd.DataFrame:
    """ξ with a 95% band, and σ_u - ξ u, by threshold: both stay level where the GPD holds.

    Parameters
    ----------
    data, thresholds
        As in `mean_excess`.

    Returns
    -------
    DataFrame
        For each threshold, the number of `exceedances`, `xi`, a band from `lower` to `upper` that
        takes the excesses as independent, and the `modified_scale` σ_u - ξ u. NaN means no answer.
        `plots.threshold_diagnostic` draws it.

    Examples
    --------
    >>> x = al.ARGP(xi=0.25, sigma=1, beta=0).simulate(50_000, rng=0)
    >>> al.parameter_stability(x, thresholds=[0, 1, 2])["xi"].round(2).tolist()
    [0.24, 0.24, 0.23]
    """
    rows = {}
    for u, excesses in _excesses_by_threshold(data, thresholds).items():
        xi = scale = error = np.nan
        with contextlib.suppress(FitError):
            gpd = maximise_likelihood(excesses)
            xi, scale = gpd.xi, gpd.sigma - gpd.xi * u
            error = _Z95 * gpd.standard_errors()[0]
        rows[u] = excesses.size, xi, xi - error, xi + error, scale
    return _table(rows, ["xi", "lower", "upper", "modified_scale"], data)


def _excesses_by_threshold(data: ArrayLike, thresholds: ArrayLike | None) -> dict[float, Array]:
    values = as_sample(data)
    if thresholds is None:
        ordered = np.sort(values[~np.isnan(values)])
        if ordered.size <= FEW_EXCESSES:
            raise FitError(f"Threshold diagnostics need more than {FEW_EXCESSES} values.")
        # The number of exceedances falls geometrically, so the tail gets its share of the grid.
        counts = np.geomspace(ordered.size - 1, FEW_EXCESSES, 40).round().astype(int)
        thresholds = np.unique(ordered[-counts - 1])
    return {u: values[values > u] - u for u in as_numbers(thresholds, "thresholds").tolist()}


def _table(rows: dict, columns: list[str], data: ArrayLike) -> pd.DataFrame:
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["exceedances", *columns])
    table.index.name, table.attrs = "threshold", dict(getattr(data, "attrs", {}))
    return table
