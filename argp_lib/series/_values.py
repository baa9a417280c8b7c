"""The one place where a user's list, array or Series becomes an array of floats."""

from typing import Any

import numpy as np
import pandas as pd

from .._checks import Array, check_number
from .._doubt import Doubt, warn
from .._errors import ArgpError, FitError
from ._codes import NO_CODES, Code, code_doubts, codes_in, find_codes, take_out
from ._dates import date_doubts

FLIP_SIGN = "If outflows are written as negative numbers, change the sign: use -data."
FLIP_BY_MOUSE = 'If outflows are written as negative numbers, set "outflows are" to "negative".'


def as_values(data: Any, name: str = "data") -> Array:
    """`as_sample` for a series in time, with a warning if its dates are not one a step."""
    values = as_sample(data, name)
    warn(*date_doubts(data, name))
    return values


def as_sample(data: Any, name: str = "data") -> Array:
    """`as_numbers` for observations, among which a number may be a code for "missing"."""
    values = as_numbers(data, name)
    codes = codes_in(data, values)
    warn(*_code_doubts(codes, data, name))
    return take_out(values, codes)


def as_numbers(data: Any, name: str) -> Array:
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
    series, doubts = series_and_doubts(data, name)
    warn(*doubts)
    return series


def series_and_doubts(data: Any, name: str = "data") -> tuple[pd.Series, list[Doubt]]:
    values = as_numbers(data, name)
    codes = codes_in(data, values)
    series = pd.Series(take_out(values, codes), copy=True)
    if isinstance(data, pd.Series):
        series.index, series.name, series.attrs = data.index, data.name, dict(data.attrs)
    if kept := [code.value for code in codes if not code.is_sure]:  # so that they are named once
        series.attrs[NO_CODES] = [*series.attrs.get(NO_CODES, []), *kept]
    return series, _code_doubts(codes, data, name) + date_doubts(data, name)


def excesses_over(values: Array, threshold: float) -> Array:
    """The strictly positive excesses; an error that says why if there are none."""
    threshold = check_number("threshold", threshold)
    low, high = np.nanmin(values), np.nanmax(values)
    if low == high:
        raise FitError(f"The series is constant (always {low:g}), so there is nothing to fit.")
    if high <= threshold:
        cure = FLIP_SIGN if high <= 0 else "Choose a lower threshold."
        raise FitError(f"No value exceeds the threshold {threshold:g} (largest: {high:g}). {cure}")
    if threshold == 0 or (threshold > 0 and np.sum(values < 0) > 2 * np.sum(values > 0)):
        warn(*negative_values(values, count_as="censored days"))
    return values[values > threshold] - threshold


def negative_values(values: Array, count_as: str) -> list[Doubt]:
    """Nothing if they all look like codes for "missing", since those have been named."""
    negative = np.count_nonzero(values < 0)
    if not negative or negative == sum(c.rows for c in find_codes(values) if c.value < 0):
        return []
    doubt = Doubt("negative values", f"{negative} values are negative", f"and count as {count_as}.")
    if negative > np.count_nonzero(values > 0):
        doubt = doubt._replace(cure=FLIP_SIGN, mouse_cure=FLIP_BY_MOUSE)
    return [doubt]


def pairs(values: Array, lag: int = 1) -> tuple[Array, Array]:
    """(earlier, later) values `lag` days apart, without the pairs that touch a missing day."""
    earlier, later = values[:-lag], values[lag:]
    complete = ~(np.isnan(earlier) | np.isnan(later))
    return earlier[complete], later[complete]


def _code_doubts(codes: list[Code], data: Any, name: str) -> list[Doubt]:
    source = name if isinstance(data, pd.Series) else f"pd.Series({name})"
    return code_doubts(codes, f"it through al.read_series({source}, {{}})")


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
