"""The one place where a user's list, array or Series becomes an array of floats."""

from typing import Any

import numpy as np
import pandas as pd

from .._checks import Array, check_number
from .._doubt import Doubt, warn
from .._errors import ArgpError, FitError
from ._dates import date_doubts

FLIP_SIGN = "If outflows are written as negative numbers, change the sign: use -data."


def as_values(data: Any, name: str = "data") -> Array:
    """`as_sample` for a series in time, with a warning if its dates are not one a step."""
    values = as_sample(data, name)
    warn(*date_doubts(data, name))
    return values


def as_sample(data: Any, name: str = "data") -> Array:
    """Floats in the order given, with NaN wherever a value is missing."""
    if isinstance(data, np.ma.MaskedArray):
        data = np.ma.filled(data.astype(float), np.nan)
    if not (isinstance(data, np.ndarray) and data.dtype == float and data.ndim == 1):
        data = _convert(data, name)
    if data.size == 0:
        raise ArgpError(f"{name} is empty.")
    if np.isinf(data).any():
        raise ArgpError(
            f"{name} holds an infinite value at position {np.isinf(data).argmax()}. "
            "Correct it, or mark it as missing with NaN."
        )
    if np.isnan(data).all():
        raise ArgpError(f"All {data.size} values of {name} are missing.")
    return data


def as_series(data: Any, name: str = "data") -> pd.Series:
    """`as_values`, keeping the index, name and description of a Series."""
    values = as_values(data, name)
    if not isinstance(data, pd.Series):
        return pd.Series(values, copy=True)
    series = pd.Series(values, index=data.index, name=data.name, copy=True)
    series.attrs = dict(data.attrs)
    return series


def excesses_over(values: Array, threshold: float) -> Array:
    """The strictly positive excesses; an error that says why if there are none."""
    threshold = check_number("threshold", threshold)
    low, high = np.nanmin(values), np.nanmax(values)
    if low == high:
        raise FitError(f"The series is constant (always {low:g}), so there is nothing to fit.")
    if high <= threshold:
        cure = FLIP_SIGN if high <= 0 else "Choose a lower threshold."
        raise FitError(f"No value exceeds the threshold {threshold:g} (largest: {high:g}). {cure}")
    negative = int(np.count_nonzero(values < 0))
    if negative and (threshold == 0 or (threshold > 0 and negative > 2 * np.sum(values > 0))):
        warn(negative_values(negative, count_as="censored days"))
    return values[values > threshold] - threshold


def negative_values(count: int, count_as: str) -> Doubt:
    return Doubt(
        "negative values",
        cause=f"{count} values are negative",
        effect=f"and count as {count_as}.",
        cure=FLIP_SIGN,
        mouse_cure='If outflows are written as negative numbers, say so under "outflows are".',
    )


def pairs(values: Array, lag: int = 1) -> tuple[Array, Array]:
    """(earlier, later) values `lag` days apart, without the pairs that touch a missing day."""
    earlier, later = values[:-lag], values[lag:]
    complete = ~(np.isnan(earlier) | np.isnan(later))
    return earlier[complete], later[complete]


def _convert(data: Any, name: str) -> Array:
    try:
        if np.ndim(data) != 1:
            raise TypeError("pick one column or one path")
        series = pd.Series(data)
        if series.dtype.kind in "mMc":
            raise TypeError(f"it holds {series.dtype}")
        return pd.to_numeric(series).to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise ArgpError(
            f"{name} must be one list, array or Series of numbers: {error}. "
            "To read a file, use read_series."
        ) from None
