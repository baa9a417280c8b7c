"""The one place where a user's list, array or Series becomes an array of floats."""

import contextlib
from typing import Any

import numpy as np
import pandas as pd

from .._checks import Array, check_number
from .._errors import ArgpError, DataWarning, FitError, warn
from ._spacing import Spacing, spacing_of

FLIP_SIGN = "If outflows are written as negative numbers, change the sign: use -data."
_DATE_FORMS = ("ISO8601", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y")
_NAMED_STEPS = ("hour", "week", "month", "year", "claim", "event")


def as_values(data: Any, name: str = "data") -> Array:
    """`as_sample` for a series in time, with a warning if its dates are not one a step."""
    values = as_sample(data, name)
    check_dates(data, name)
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


def dates_of(data: Any) -> pd.DatetimeIndex | None:
    """The dates of a Series indexed by timestamps, periods, dates, or dates as text."""
    if not isinstance(data, pd.Series):
        return None
    index = data.index
    if isinstance(index, pd.DatetimeIndex):
        return index
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    if index.inferred_type in ("date", "datetime", "string"):
        readings = []
        for form in _DATE_FORMS:
            with contextlib.suppress(ValueError):  # another form, or labels that are no dates
                readings.append(pd.to_datetime(index.astype(str).str[:19], format=form))
        # If 01/02/2020 can be read both ways, the wrong one makes the dates jump.
        return min(readings, key=lambda dates: abs(dates[1:] - dates[:-1]).max(), default=None)
    return None


def spacing(data: Any) -> Spacing:
    """Without dates a row is a day, unless the index is named after another step."""
    dates = dates_of(data)
    if dates is None or dates.hasnans:
        name = str(data.index.name).lower() if isinstance(data, pd.Series) else ""
        return Spacing(name if name in _NAMED_STEPS else "day", None)
    order = dates.argsort(kind="stable")
    return spacing_of(dates[order], data.isna().to_numpy()[order])


def check_dates(data: Any, name: str = "data") -> None:
    if doubt := date_doubt(data, name):
        warn(doubt, DataWarning)


def date_doubt(data: Any, name: str = "data") -> str | None:
    dates = dates_of(data)
    if dates is None:
        return None
    if dates.hasnans:
        return (
            f"{dates.isna().sum()} rows have no date (NaT), so their order cannot be checked and "
            "no calendar can place them. Give them their dates, or drop them."
        )
    if not dates.is_monotonic_increasing:
        return (
            "The dates are not in rising order, and the values are taken in the order given. "
            f"Use {name}.sort_index(), or {name}.reset_index(drop=True) if that order is meant."
        )
    if dates.has_duplicates:
        return "Some dates repeat, and each row is taken as a day of its own."
    return spacing(data).doubt


def excesses_over(values: Array, threshold: float) -> Array:
    """The strictly positive excesses; an error that says why if there are none."""
    threshold = check_number("threshold", threshold)
    low, high = np.nanmin(values), np.nanmax(values)
    if low == high:
        raise FitError(f"The series is constant (always {low:g}), so there is nothing to fit.")
    if high <= threshold:
        cure = FLIP_SIGN if high <= 0 else "Choose a lower threshold."
        raise FitError(f"No value exceeds the threshold {threshold:g} (largest: {high:g}). {cure}")
    negative = np.count_nonzero(values < 0)
    if negative and (threshold == 0 or (threshold > 0 and negative > 2 * np.sum(values > 0))):
        warn(f"{negative} values are negative and count as censored days. {FLIP_SIGN}", DataWarning)
    return values[values > threshold] - threshold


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
