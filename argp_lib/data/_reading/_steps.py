"""One value for each step: codes for missing, repeated dates, times of day and absent steps."""

from typing import Any

import numpy as np
import pandas as pd

from ..._errors import ReadError
from ...series._codes import code_doubts, find_codes
from ...series._spacing import LONGEST_HOLIDAY, spacing_of
from ._account import Account
from ._cells import MAX_CELLS

_DAY = pd.Timedelta(days=1)


def mask_codes(series: pd.Series, declared: list | None, account: Account) -> tuple:
    """NaN for the `declared` codes, or else for the sure ones; and the values declared as data."""
    values = series.to_numpy()
    given = pd.to_numeric([str(code).replace(",", ".") for code in declared or []], errors="coerce")
    # Advice gives a code to 12 digits, and a float32 holds it to 7.
    is_code = np.isclose(values[:, None], [*given, *given.astype(np.float32)], 1e-11, 0).any(axis=1)
    codes = find_codes(values[~is_code])
    if declared is None:
        is_code = np.isin(values, [code.value for code in codes if code.is_sure])
    account.doubts += code_doubts(codes, declared=declared)
    for code, count in series[is_code].value_counts().items():
        account.note("missing", f"{count} × {code:.12g}")
    return series.mask(is_code), [code.value for code in codes if declared is not None]


def repeats_error(series: pd.Series, cure: str | None, rows: Any = None) -> ReadError:
    """`cure` is what would keep the repeats apart, if anything is known to."""
    dates = series.index[series.index.duplicated()].unique()
    cures = ['take each once with repeated="last", since their values agree']
    if disagreements(series):
        cures = ['add up each date with repeated="sum"', 'keep its last row with repeated="last"']
    at = "" if rows is None else " in row {} and row {}".format(*rows[series.index == dates[0]])
    found = f"{len(dates)} date(s) are repeated, such as {dates[:1].astype(str)[0]}{at}."
    return ReadError(f"{found} You can {', or '.join(filter(None, [cure, *cures]))}.")


def one_row_each(series: pd.Series, repeated: str, daily: Any, account: Account) -> pd.Series:
    if repeated == "last" and series.index.has_duplicates:
        if count := disagreements(series):
            cause = f"On {count} repeated date(s) the values differ."
            account.doubt("repeats differ", cause, "The last one is kept.")
        series = series[~series.index.duplicated(keep="last")]
    if "sum" in (repeated, daily) and series.index.has_duplicates:
        if not disagreements(series) and series[series.index.duplicated()].any():
            cure = 'If they are copies, pass repeated="last".'
            account.doubt("repeats agree", "The rows of each date agree.", cure=cure)
        series = _gather(series, "sum") if repeated == "sum" else series
    if daily:
        series = series.set_axis(series.index.normalize())
        counts = series.groupby(level=0).count()
        usual = counts.mode().max()
        if usual > 3 and (counts == usual).mean() > 0.6 and (short := (counts < usual).sum()):
            cause = f"{short} day(s) have fewer than the usual {usual} values for their {daily}."
            account.doubt("short days", cause)
        series = _gather(series, daily)
    return series.sort_index()


def fill_absent(series: pd.Series, absent: str, account: Account) -> pd.Series:
    if (steps := _absent_steps(series.index) if len(series) > 1 else []) is None:
        raise ReadError("The times are uneven, so absent= has no steps to fill. Pass daily= too.")
    added = f"{len(steps)} absent step(s), added as {absent}" if len(steps) else ""
    account.note("missing" if absent == "missing" else "rows", added)
    filling = pd.Series(0.0 if absent == "zero" else np.nan, steps, name=series.name)
    return pd.concat([series, filling]).sort_index() if len(steps) else series


def doubt_steps(series: pd.Series, account: Account) -> None:
    """Say so if the rows are not days, or if steps besides weekends and holidays have no row."""
    dates, days = series.index, series.index.normalize()
    gaps = dates[1:] - dates[:-1]
    if has_times := days.has_duplicates or (dates - days).nunique() > 2:  # two, with summer time
        cause, effect = "The rows have times of day,", "and each is taken as one step."
        cure = 'For days, pass daily="sum", "max" or "mean"; to keep these steps, absent="missing".'
        account.doubt("times of day", cause, effect, cure)
    if len(gaps) < 2 or gaps.min() == gaps.max():
        return
    is_no_holiday = has_times or gaps.max() > LONGEST_HOLIDAY * _DAY
    is_broken = is_no_holiday and gaps.max() > 2.5 * gaps.median()
    if not (is_broken or has_times) and spacing_of(dates, series.isna().to_numpy()).doubt:
        absent = _absent_steps(dates)  # a few holidays are enough to make a short file uneven
        is_broken = absent is None or len(absent) > (5 if _is_on_weekdays(dates) else 3)
    if is_broken:
        start, end = dates[gaps.argmax() :][:2].astype(str)
        cause = f"Some steps have no row, most of all between {start} and {end},"
        cure = 'Pass absent="zero" if nothing happened, or absent="missing".'
        account.doubt("absent steps", cause, "yet the rows are taken as consecutive.", cure)


def _is_on_weekdays(dates: pd.DatetimeIndex) -> bool:
    return dates.day_of_week.max() < 5


def disagreements(series: pd.Series) -> int:
    repeated = series[series.index.duplicated(keep=False)]
    return int((repeated.groupby(level=0).nunique(dropna=False) > 1).sum())


def _gather(series: pd.Series, how: str) -> pd.Series:
    gathered = series.groupby(level=0).agg(how)
    # A sum with an unknown term is unknown.
    return gathered.mask(series.isna().groupby(level=0).any()) if how == "sum" else gathered


def _absent_steps(dates: pd.DatetimeIndex) -> pd.DatetimeIndex | None:
    """The steps without a row, on the coarsest grid that holds the dates; None if none does."""
    days = dates.normalize()
    times = days if days.is_unique else dates
    for length, step in _possible_steps(times).items():
        places = np.asarray((times - times[0]) / length)
        taken = np.rint(places).astype(np.int64)
        if np.abs(places - taken).max() < 0.2 and np.diff(taken).all() and taken[-1] < MAX_CELLS:
            grid = pd.date_range(dates[0], periods=taken[-1] + 1, freq=step, unit="us", name="date")
            absent = grid.delete(taken)
            on_weekdays = length == _DAY and _is_on_weekdays(dates)
            return absent[absent.day_of_week < 5] if on_weekdays else absent
    return None


def _possible_steps(times: pd.DatetimeIndex) -> dict[pd.Timedelta, Any]:
    """By their mean length, the longest first."""
    if not times.is_normalized:
        gaps = (times[1:] - times[:-1]).sort_values()
        return {gap: gap for gap in (gaps[(len(gaps) - 1) // 2], gaps[0])}
    steps = {}
    if times.day.nunique() == 1 or times.day.max() <= 4 or times.day.min() >= 26:
        for months in [n for n in (12, 3, 1) if (times.month % n).nunique() == 1]:
            step = f"{months}ME" if times.is_month_end.all() else pd.DateOffset(months=months)
            steps[months * _DAY * 365.25 / 12] = step
    is_weekly = times.day_of_week.value_counts().max() > 0.75 * len(times)
    return steps | {days * _DAY: days * _DAY for days in ((14, 7, 1) if is_weekly else (1,))}
