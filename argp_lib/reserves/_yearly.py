"""Do the large breaches keep falling on the same dates of the year?"""

import numpy as np
import pandas as pd
import scipy

from .._checks import Array
from .._doubt import Doubt
from ..series._dates import dates_of
from ._base import Marks, horizon_sums
from ._calendar import days_and_week

_LARGE_SHARE = 0.02  # of all days
_FEWEST_YEARS, _MOST_NAMED = 3, 3


def yearly_doubts(outflows: pd.Series, held: Array, horizon: int, is_event: Marks) -> list[Doubt]:
    """For the forecasts `held` on the days of `outflows`. Days that are events already pass."""
    days, week = days_and_week(dates_of(outflows))
    if week is None or outflows.size <= horizon:
        return []
    dates = pd.DatetimeIndex(days)
    table = pd.DataFrame({"large": _large_breaches(outflows.to_numpy(), held, horizon)})
    table["month"] = dates.month_name()
    same_month = table.groupby([dates.year, dates.month])
    # A date recurs as a day of the month, or as a working day counted from either end.
    by_day = dates.day.astype(str) + " " + table["month"]
    from_end = _ordinals(same_month.cumcount(ascending=False), "last", "-to-last")
    from_start = _ordinals(same_month.cumcount(), "first", "")
    names = [place + " working day of " + table["month"] for place in (from_end, from_start)]
    found: list[str] = []
    open_days = ~is_event & outflows.notna().to_numpy()
    for name in [*names, by_day]:
        recurring = _recurring(table[open_days], name[open_days], tests=3)
        found += [f"{date} ({row.hits} of {row.years} years)" for date, row in recurring.iterrows()]
        open_days &= ~name.isin(recurring.index).to_numpy()
    if not found:
        return []
    more = f", and {len(found) - _MOST_NAMED} more" if len(found) > _MOST_NAMED else ""
    doubt = Doubt(
        "yearly breaches",
        cause="Large breaches keep falling on the same dates: "
        f"{', '.join(found[:_MOST_NAMED])}{more}.",
        effect="The reserve is too low on them.",
        cure="If such dates are known in advance, give the past and coming ones as events=.",
        mouse_cure='If they are known in advance, set "events" to the past and coming dates.',
    )
    return [doubt]


def _large_breaches(values: Array, held: Array, horizon: int) -> Marks:
    """The days that lacked the largest share of the cash; of a sum, its largest day."""
    sums = horizon_sums(values, horizon)
    lacking = np.divide(sums - held, sums, out=np.zeros(sums.size), where=sums > np.fmax(held, 0))
    starts = np.flatnonzero((lacking > 0) & (lacking >= np.nanquantile(lacking, 1 - _LARGE_SHARE)))
    periods = np.lib.stride_tricks.sliding_window_view(values, horizon)[starts]
    return np.isin(np.arange(values.size), starts + periods.argmax(axis=1))


def _ordinals(places: pd.Series, first: str, ending: str) -> pd.Series:
    def ordinal(place: int) -> str:
        number = place + 1
        letters = {1: "st", 2: "nd", 3: "rd"}.get(0 if 10 < number < 14 else number % 10, "th")
        return f"the {number}{letters}{ending}" if place else f"the {first}"

    return places.map(ordinal)


def _recurring(table: pd.DataFrame, name: pd.Series, tests: int) -> pd.DataFrame:
    """The dates with more large breaches than chance explains, at 1% for all dates together."""
    by_date = table.groupby(name).agg(
        hits=("large", "sum"), years=("large", "size"), month=("month", "first")
    )
    month = table.groupby("month")["large"].agg(["sum", "size"]).loc[by_date["month"]].to_numpy()
    # A busy season is no date: compare with the other days of the month too.
    nearby = (month[:, 0] - by_date["hits"]) / np.maximum(month[:, 1] - by_date["years"], 1)
    rate = np.maximum(nearby, table["large"].mean())
    chance = scipy.stats.binom.sf(by_date["hits"] - 1, by_date["years"], rate)
    is_clear = (chance * tests * len(by_date) < 0.01) & (by_date["hits"] >= _FEWEST_YEARS)
    return by_date[is_clear].sort_values("hits", ascending=False, kind="stable")
