"""The dates of a Series, in whatever form its index holds them."""

import contextlib
from typing import Any

import pandas as pd

from .._doubt import Doubt
from ._spacing import Spacing, spacing_of

_DATE_FORMS = ("ISO8601", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y")
_NAMED_STEPS = ("hour", "week", "month", "year", "claim", "event")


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


def date_doubts(data: Any, name: str = "data") -> list[Doubt]:
    """The first reason, if any, not to take the rows as consecutive steps."""
    dates = dates_of(data)
    if dates is None:
        return []
    if dates.hasnans:
        undated = Doubt(
            "rows without a date",
            cause=f"{dates.isna().sum()} rows have no date (NaT),",
            effect="so their order cannot be checked and no calendar can place them.",
            cure="Give them their dates, or drop them.",
        )
        return [undated]
    if not dates.is_monotonic_increasing:
        unsorted = Doubt(
            "dates out of order",
            cause="The dates are not in rising order,",
            effect="and the values are taken in the order given.",
            cure=f"Use {name}.sort_index(), or {name}.reset_index(drop=True) if that order is "
            "meant.",
            mouse_cure="Sort the rows by date.",
        )
        return [unsorted]
    if dates.has_duplicates:
        effect = "and each row is taken as a day of its own."
        return [Doubt("repeated dates", cause="Some dates repeat,", effect=effect)]
    doubt = spacing(data).doubt
    return [doubt] if doubt else []
