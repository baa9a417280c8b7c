"""What the dates of a series say about its rows: their step, and the steps that have no row."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._checks import Array
from .._doubt import Doubt
from .._text import day_name

ONLY_EVENTS = "only events"
YEAR = 365.25
STEP_DAYS = {
    "year": YEAR,
    "quarter": YEAR / 4,
    "month": YEAR / 12,
    "week": 7.0,
    "day": 1.0,
    "hour": 1 / 24,
    "minute": 1 / 1440,
    "second": 1 / 86400,
}
_SLACK = 0.15  # months differ in length, and days at a change of the clocks
_HOLE_STEPS = 4
LONGEST_HOLIDAY = 11  # days from one row to the next
_ABSENT_SHARE = 0.02
_ABSENT_SHARE_WITH_HOLIDAYS = 0.1


class Spacing(NamedTuple):
    step: str  # what one row is: "day", "hour", "10-minute step", ...
    per_year: float | None
    doubt: Doubt | None = None


def spacing_of(dates: pd.DatetimeIndex, missing: NDArray[np.bool_]) -> Spacing:
    """`dates` do not fall. A gap beside a `missing` value has been marked, and raises no doubt."""
    clock = dates.tz_localize(None)
    days = ((clock - clock[0].normalize()) / pd.Timedelta(days=1)).to_numpy()
    gaps = np.diff((dates - dates[0]) / pd.Timedelta(days=1))  # the true ones, if the clocks change
    if not gaps.any():
        return Spacing("row", None)
    usual = float(np.quantile(gaps[gaps > 0], 0.5, method="lower"))
    span = days[-1] - days[0] + usual
    if np.mean(np.abs(gaps / usual - 1) <= _SLACK) < 0.5:
        doubt = _only_events("The dates are not evenly spaced", "step")
        return Spacing("row", float(YEAR * days.size / span), doubt)

    step = _name_of(usual)
    absent, has_holidays = _absent_steps(days, gaps, STEP_DAYS.get(step, usual))
    is_hole = (absent >= _HOLE_STEPS) & (gaps > (LONGEST_HOLIDAY if has_holidays else 0))
    per_year = float(YEAR * days.size / (span - (gaps[is_hole] - usual).sum()))
    unmarked = np.where(missing[:-1] | missing[1:], 0, absent)

    # A few holes are an outage. Absent steps all over the series are another matter.
    scattered = np.sort(unmarked)[:-5].sum()
    allowed = _ABSENT_SHARE_WITH_HOLIDAYS if has_holidays else _ABSENT_SHARE
    if scattered / (days.size + scattered) > allowed:
        share = absent.sum() / (days.size + absent.sum())
        doubt = _only_events(f"{share:.0%} of the {step}s have no row", step)
        return Spacing(step, float(YEAR * days.size / span), doubt)
    holes = np.flatnonzero(is_hole & (unmarked > 0))
    if holes.size == 0:
        return Spacing(step, per_year)
    longest = holes[gaps[holes].argmax()]
    ends = " to ".join(map(day_name, clock[longest : longest + 2]))
    doubt = Doubt(
        "holes",
        cause=f"The dates have {holes.size} long hole(s), the longest from {ends}.",
        effect=f"The rows on either side are taken as consecutive {step}s.",
        cure="Add the absent ones as NaN, with data.reindex.",
        mouse_cure='Set "absent" to "missing".',
    )
    return Spacing(step, per_year, doubt)


def _only_events(finding: str, step: str) -> Doubt:
    return Doubt(
        ONLY_EVENTS,
        cause=f"{finding},",
        effect="yet the rows are taken as consecutive.",
        cure=f"If only the {step}s with an event are listed, add the others as zeros: "
        "data.reindex(all_dates, fill_value=0). If their values are unknown, add them as NaN. If "
        "one row is meant as one step, drop the dates.",
        mouse_cure=f'If only the {step}s with an event are listed, set "absent" to "zero". If the '
        'others are unknown, set "absent" to "missing".',
    )


def _name_of(length: float) -> str:
    for name, known in STEP_DAYS.items():
        if abs(length / known - 1) < 0.09:
            return name
    units = ("year", "month", "day", "hour", "minute")
    unit = next((name for name in units if STEP_DAYS[name] < length), "second")
    return f"{length / STEP_DAYS[unit]:.2g}-{unit} step"


def _absent_steps(days: Array, gaps: Array, length: float) -> tuple[NDArray[np.intp], bool]:
    """For each gap, the steps that it skips; and whether parts of the week are always closed.

    Closed parts, such as weekends, or nights in a series of trading hours, do not count.
    """
    steps = np.maximum(np.rint(gaps / length), 1).astype(np.intp)
    if not STEP_DAYS["minute"] <= length <= 1 or days[-1] < 21:
        return steps - 1, False
    per_week = round(7 / length)
    week, place = np.divmod(np.floor(days / length + 1e-3).astype(np.intp), per_week)
    rows = np.bincount(place, minlength=per_week)
    is_open = rows > rows.max() / 4
    if is_open.all():
        return steps - 1, False
    position = week * is_open.sum() + np.cumsum(is_open)[place]
    return np.clip(np.diff(position), 1, steps) - 1, True
