"""One value for each step: codes for missing, repeated dates, times of day and absent steps."""

import re
from typing import Any

import numpy as np
import pandas as pd

from ..._doubt import Doubt
from ..._errors import ReadError
from ...series._spacing import LONGEST_HOLIDAY, spacing_of
from ._cells import MAX_CELLS

_DAY = pd.Timedelta(days=1)
_NINES = re.compile(r"-?9(9+|9*\.9+)|-7777+|-8888+")


def mask_codes(series: pd.Series, doubts: list[Doubt]) -> pd.Series:
    """Turn values of nines that stand far apart from the rest into NaN."""
    rest, counts = series.dropna().to_numpy(), {}
    for extreme in (np.max, np.min):
        while rest.size and _is_nines(code := extreme(rest)):
            counts[code], rest = np.sum(rest == code), rest[rest != code]
    for code, count in counts.items():
        edge = np.max(np.sign(code) * rest, initial=0)  # of the rest, on the side of the code
        factor = 4 if count == 1 else 3 if count < 5 else 2  # a value that recurs is more suspect
        is_far = rest.size > 0 and abs(code) > factor * edge
        is_piled = abs(code) > edge and count >= 5 * max(1, np.sum(np.abs(rest) == edge))
        found = f"{count} value(s) of {code:.10g}"
        # Among larger inflows and outflows, a single -999 may well be an amount.
        if is_far and (count > 1 or edge == 0 or abs(code) > rest.max()):
            series = series.mask(series == code)
            doubt = Doubt(
                "code taken out",
                cause=f"{found} stand far apart",
                effect="and are taken as missing (NaN).",
                cure="If they are data, pass missing=[].",
                mouse_cure='If they are data, write [] under "missing".',
            )
            doubts.append(doubt)
        elif is_far or is_piled:
            doubt = Doubt(
                "possible code",
                cause=f"{found} lie beyond all others,",
                effect="and are kept.",
                cure=f"If that is a code, pass missing=[{code:.10g}]; if not, missing=[].",
                mouse_cure=f'If that is a code, write {code:.10g} under "missing"; if not, [].',
            )
            doubts.append(doubt)
    return series


def mask_declared(series: pd.Series, codes: list[Any]) -> pd.Series:
    numbers = pd.to_numeric([str(code).replace(",", ".") for code in codes], errors="coerce")
    return series.mask(series.isin([*numbers, *numbers.astype(np.float32).tolist()]))


def repeats_error(series: pd.Series, cure: str | None) -> ReadError:
    """`cure` is what would keep the repeats apart, if anything is known to."""
    dates = series.index[series.index.duplicated()].unique()
    cures = [cure] if cure else []
    if disagreements(series):
        cures = cures or ["pick one series with where={column: value}"]
        cures += ['add up the rows of each date with repeated="sum"']
        cures += ['keep only the last of them with repeated="last"']
    else:
        cures += ['take each once with repeated="last", since their values agree']
    found = f"{len(dates)} date(s) are repeated, such as {', '.join(dates[:3].astype(str))}."
    return ReadError(f"{found} You can {', or '.join(cures)}.")


def one_row_each(
    series: pd.Series, repeated: str, daily: str | None, doubts: list[Doubt]
) -> pd.Series:
    if repeated == "last" and series.index.has_duplicates:
        if count := disagreements(series):
            cause = f"On {count} repeated date(s) the values differ."
            doubts.append(Doubt("repeats differ", cause, effect="The last one is kept."))
        series = series[~series.index.duplicated(keep="last")]
    if "sum" in (repeated, daily) and series.index.has_duplicates:
        if not disagreements(series) and series[series.index.duplicated()].any():
            doubt = Doubt(
                "repeats agree",
                cause="The rows of each date agree.",
                cure='If they are copies, pass repeated="last".',
                mouse_cure='If they are copies, set "repeated" to "last".',
            )
            doubts.append(doubt)
        series = _gather(series, "sum") if repeated == "sum" else series
    if daily:
        series = series.set_axis(series.index.normalize())
        counts = series.groupby(level=0).count()
        usual = counts.mode().max()
        if usual > 3 and (counts == usual).mean() > 0.6 and (short := (counts < usual).sum()):
            cause = f"{short} day(s) have fewer than the usual {usual} values for their {daily}."
            doubts.append(Doubt("short days", cause))
        series = _gather(series, daily)
    return series.sort_index()


def fill_absent(series: pd.Series, absent: str) -> pd.Series:
    if len(series) < 2:
        return series
    if (steps := _absent_steps(series.index)) is None:
        raise ReadError("The times are uneven, so absent= has no steps to fill. Pass daily= too.")
    filling = pd.Series(0.0 if absent == "zero" else np.nan, steps, name=series.name)
    return pd.concat([series, filling]).sort_index() if len(steps) else series


def doubt_steps(series: pd.Series) -> list[Doubt]:
    """Say so if the rows are not days, or if steps besides weekends and holidays have no row."""
    dates, days, doubts = series.index, series.index.normalize(), []
    gaps = dates[1:] - dates[:-1]
    if has_times := days.has_duplicates or (dates - days).nunique() > 2:  # two, with summer time
        doubt = Doubt(
            "times of day",
            cause="The rows have times of day,",
            effect="and each is taken as one step.",
            cure='For days, pass daily="sum", "max" or "mean"; to keep these steps, '
            'absent="missing".',
            mouse_cure='For days, set "daily"; to keep these steps, set "absent" to "missing".',
        )
        doubts.append(doubt)
    if len(gaps) < 2 or gaps.min() == gaps.max():
        return doubts
    is_no_holiday = has_times or gaps.max() > LONGEST_HOLIDAY * _DAY
    is_broken = is_no_holiday and gaps.max() > 2.5 * gaps.median()
    if not (is_broken or has_times) and spacing_of(dates, series.isna().to_numpy()).doubt:
        absent = _absent_steps(dates)  # a few holidays are enough to make a short file uneven
        is_broken = absent is None or len(absent) > (5 if _is_on_weekdays(dates) else 3)
    if is_broken:
        start, end = dates[gaps.argmax() :][:2].astype(str)
        doubt = Doubt(
            "absent steps",
            cause=f"Some steps have no row, most of all between {start} and {end},",
            effect="yet the rows are taken as consecutive.",
            cure='Pass absent="zero" if nothing happened, or absent="missing".',
            mouse_cure='Set "absent" to "zero" if nothing happened, or else to "missing".',
        )
        doubts.append(doubt)
    return doubts


def _is_on_weekdays(dates: pd.DatetimeIndex) -> bool:
    return dates.day_of_week.max() < 5


def _is_nines(value: float) -> bool:
    return any(_NINES.fullmatch(f"{value:.{digits}g}") for digits in (7, 15))  # 7: from a float32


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
