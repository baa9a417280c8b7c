"""Events: dates known in advance, on which the outflow differs from an ordinary day's."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._checks import Array
from .._doubt import Doubt, warn
from .._errors import ArgpError
from ..series._dates import dates_of
from ._base import YEAR
from ._calendar import ONE_DAY, Days, days_and_week

Events = Iterable[Any] | Mapping[str, Iterable[Any]]
Marks = NDArray[np.bool_]


def mark_events(events: Events, series: pd.Series, train: int, horizon: int) -> list[Marks]:
    """For each kind of event, rarest first: which rows of `series` and which `horizon` after it."""
    days, week = days_and_week(dates_of(series))
    if week is None:
        raise ArgpError(
            "events needs outflows with a date for each day: a Series with a date index, such as "
            "read_series gives, and a step of one day."
        )
    named = events if isinstance(events, Mapping) else {None: events}
    marks = []
    for name, dates in named.items():
        label = "events" if name is None else f"events[{name!r}]"
        own = _as_days(dates, label)
        marks.append(np.isin(np.r_[days, _coming_days(days, week, own, horizon)], own))
        is_seen = (marks[-1][:train] & series.iloc[:train].notna().to_numpy()).any()
        warn(*_stray_dates(own, days, week, label), *([] if is_seen else [_unseen(label)]))
    # Where two fall on one day, the rare one would otherwise inflate all dates of the other.
    return sorted(marks, key=lambda own: int(own[:train].sum()))


def with_events(ordinary: Array, values: Array, marks: Sequence[Marks], size: Array) -> Array:
    """Change the scale of each event by what earlier ones of its kind have shown.

    Row t ≤ n of `ordinary` has the scales of days t, t + 1, ..., as seen before day t. More than
    those is an extra payment, in proportion to `size`, the assets. Less is a factor below 1.
    """
    scale = ordinary
    for kind in marks:
        teaches = kind[: values.size] & ~np.isnan(values + size[:-1])
        days = np.where(teaches[:, None], np.c_[values, scale[:-1, 0], size[:-1]], 0)
        sums = pd.DataFrame(days).ewm(halflife=YEAR).sum().to_numpy()
        paid, expected, sizes = np.vstack([np.zeros(3), np.maximum(sums, 0)]).T
        with np.errstate(invalid="ignore"):  # 0 / 0 until an event has been seen
            factor = np.nan_to_num(np.minimum(paid, expected) / expected, nan=1)
            extra = np.nan_to_num(np.maximum(paid - expected, 0) / sizes * size)
        ahead = np.lib.stride_tricks.sliding_window_view(kind, scale.shape[1])[: size.size]
        scale = np.where(ahead, factor[:, None] * scale + extra[:, None], scale)
    return scale


def _coming_days(days: Days, week: list[bool], event: Days, count: int) -> Days:
    """The next working days. If the event has mostly followed a holiday, it is taken to again."""
    follows_holiday = np.busday_count(days[:-1], days[1:], weekmask=week) > 1
    seen = follows_holiday[np.isin(days[1:], event)]
    eves = np.busday_offset(event, -1, roll="forward", weekmask=week)
    holidays = eves[eves > days[-1]] if 2 * seen.sum() > seen.size else eves[:0]
    ahead = np.arange(1, count + 1)
    return np.busday_offset(days[-1], ahead, roll="backward", weekmask=week, holidays=holidays)


def _as_days(dates: Any, label: str) -> Days:
    is_single = isinstance(dates, str | datetime.date) or not np.iterable(dates)
    days = []
    for date in [dates] if is_single else dates:
        try:
            if isinstance(date, str):  # in any other form, day and month could be swapped
                date = datetime.datetime.fromisoformat(date)
            elif isinstance(date, pd.Period):
                date = date.start_time
            if pd.isna(date) or not isinstance(date, datetime.date | np.datetime64):
                raise ValueError(date)
        except ValueError:
            raise ArgpError(
                f'{label} must be dates, such as "2024-05-31"; it holds {date!r}. For a column '
                "that marks the days with True, pass data.index[column]."
            ) from None
        days.append(pd.Timestamp(date).date())
    return np.unique(np.array(days, dtype="datetime64[D]"))


def _stray_dates(event: Days, days: Days, week: list[bool], label: str) -> list[Doubt]:
    is_stray = np.where(
        event >= days.max() + ONE_DAY,
        ~np.is_busday(event, weekmask=week),
        (event >= days.min()) & ~np.isin(event, days),
    )
    if not is_stray.any():
        return []
    doubt = Doubt(
        "events on no day",
        cause=f"{is_stray.sum()} of the dates in {label} are no working days of the outflows, "
        f"first {pd.Timestamp(event[is_stray][0]):%A, %Y-%m-%d}.",
        effect="They are not moved to another day, and count for nothing.",
        cure="Give the day on which the money leaves.",
    )
    return [doubt]


def _unseen(label: str) -> Doubt:
    return Doubt(
        "unseen event",
        cause=f"{label} has never been seen: none of its dates is an observed day before the "
        "first forecast.",
        effect="Its first date gets the reserve of an ordinary day.",
        cure="List its past dates too, or add its amount to that reserve yourself.",
    )
