"""Events: dates known in advance, on which the outflow differs from an ordinary day's."""

import contextlib
import datetime
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._doubt import Doubt, warn
from .._errors import ArgpError
from ..series._dates import dates_of
from ._base import YEAR, Marks
from ._calendar import Days, days_and_week

Events = Iterable[Any] | Mapping[str, Iterable[Any]]


def mark_events(events: Events, series: pd.Series, train: int, horizon: int) -> list[Marks]:
    """For each kind of event, rarest first: which rows of `series` and which `horizon` after it."""
    dates = dates_of(series)
    days, week = days_and_week(dates)
    if dates is None or week is None:
        raise ArgpError(
            "events needs outflows with a date for each day: a Series with a date index, such as "
            "read_series gives, and a step of one day."
        )
    week = days_and_week(dates[-YEAR:])[1] or week  # it may have changed since the start
    named = events if isinstance(events, Mapping) else {None: events}
    marks = []
    for name, given in named.items():
        label = "events" if name is None else f"events[{name!r}]"
        own = _as_days(given, label)
        coming = _coming_days(days, week, own, horizon, pick=min)
        marks.append(np.isin(np.r_[days, coming], own))
        warn(*_stray_dates(own, days, week, label))
        if not (marks[-1][:train] & series.iloc[:train].notna().to_numpy()).any():
            warn(_unseen(label))
        if train == series.size:  # the coming days have no rows to show their dates
            warn(*_run_out(own, days[-1], coming[-1], label))
            at_most = _coming_days(days, week, own, horizon, pick=max)
            if np.isin(at_most, own).sum() > np.isin(coming, own).sum():
                warn(_unclear_holidays(coming[-1], label))
    # Where two fall on one day, the rare one would otherwise inflate all dates of the other.
    return sorted(marks, key=lambda own: int(own[:train].sum()))


def _coming_days(
    days: Days, week: list[bool], event: Days, count: int, pick: Callable[[NDArray], int]
) -> Days:
    """The next working days. If the event has mostly followed holidays, it is taken to again.

    `pick` chooses how many, among the numbers seen before it.
    """
    skipped = np.busday_count(days[:-1], days[1:], weekmask=week)[np.isin(days[1:], event)] - 1
    closed = pick(skipped[skipped > 0]) if 2 * np.sum(skipped > 0) > skipped.size else 0
    eves = np.busday_offset(event[:, None], -np.arange(1, closed + 1), "forward", weekmask=week)
    holidays = eves[(eves > days[-1]).all(axis=1)].ravel()
    ahead = np.arange(1, count + 1)
    return np.busday_offset(days[-1], ahead, roll="backward", weekmask=week, holidays=holidays)


def _as_days(dates: Any, label: str) -> Days:
    is_single = isinstance(dates, str | datetime.date) or not np.iterable(dates)
    days = []
    for date in [dates] if is_single else dates:
        if isinstance(date, str):  # in any other form, day and month could be swapped
            with contextlib.suppress(ValueError):
                date = datetime.datetime.fromisoformat(date)
        elif isinstance(date, pd.Period) and date.freqstr == "D":
            date = date.start_time
        is_day = isinstance(date, np.datetime64) and np.datetime_data(date.dtype)[0] not in "YMW"
        if not (is_day or isinstance(date, datetime.date)) or pd.isna(date):
            hint = " For a column of True and False, pass data.index[column]."
            raise ArgpError(
                f'{label} must be a list of dates, such as ["2024-05-31"]; it holds {date!r}.'
                + (hint if isinstance(date, bool | np.bool_) else "")
            )
        days.append(pd.Timestamp(date).date())
    return np.unique(np.array(days, dtype="datetime64[D]"))


def _stray_dates(event: Days, days: Days, week: list[bool], label: str) -> list[Doubt]:
    is_stray = np.where(
        event > days.max(),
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


def _run_out(event: Days, today: np.datetime64, last_day: np.datetime64, label: str) -> list[Doubt]:
    if event.size < 2 or event[-1] > today or event[-1] + np.diff(event).min() > last_day:
        return []
    doubt = Doubt(
        "no coming event",
        cause=f"{label} ends on {event[-1]}, and by its spacing another may be due.",
        effect="The reserve is for days without one.",
        cure="List its coming dates too.",
    )
    return [doubt]


def _unclear_holidays(last_day: np.datetime64, label: str) -> Doubt:
    return Doubt(
        "unclear holidays",
        cause=f"A date in {label} is near, and such dates have followed several holidays in a row.",
        effect=f"The reserve lasts until {last_day}, and does not reach it.",
        cure="If the next days are holidays, add them to the outflows as missing values.",
    )
