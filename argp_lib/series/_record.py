"""A series as a record of years: when its values were taken, and which times nobody observed."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._checks import Array, check_number
from .._doubt import Doubt
from .._errors import ArgpError
from ._dates import dates_of
from ._spacing import LONGEST_HOLIDAY, ONLY_EVENTS, YEAR, spacing_of

GIVE_YEAR = "Give per_year: 365.25 for calendar days, 252 for business days, 12 for months."
NO_YEAR = f"The series has no dates that tell how many values make a year. {GIVE_YEAR}"
_DAYS = 365
_IN_SEASON = 0.25  # a day of the year, if it is observed in this share of the years


class Record(NamedTuple):
    values: Array  # in the order of time
    times: Array  # the middle of each row's step, in years from the first row
    follows_gap: NDArray[np.bool_]  # a long time has passed since the row before
    coverage: Array  # the observed share of each day: a row a year. Undated, one column in all
    doubts: list[Doubt]

    @property
    def times_observed(self) -> Array:
        """For each day of the year. One that holds a value has been seen at least once."""
        return np.maximum(self.coverage.sum(axis=0), 1)

    @property
    def years(self) -> float:
        """How many were observed. In a record of summers, a summer is a year."""
        years = self.coverage.sum(axis=0)
        return float(years[years >= _IN_SEASON * years.max()].mean())

    @property
    def per_year(self) -> float:
        return float(np.count_nonzero(~np.isnan(self.values)) / self.years)

    def yearly_maxima(self, seen: Array | None = None) -> Array:
        """Of the years that were `seen` nearly as well as any, by default in days. Oldest first."""
        seen = self.coverage.sum(axis=1) if seen is None else seen
        maxima = pd.Series(self.values).groupby(self.times.astype(np.intp)).max()
        return maxima.reindex(np.flatnonzero(seen > 0.7 * seen.max())).dropna().to_numpy()

    def first(self, years: int) -> "Record":
        rows = self.times < years
        return self._replace(
            values=self.values[rows],
            times=self.times[rows],
            follows_gap=self.follows_gap[rows],
            coverage=self.coverage[:years],
        )

    def day_of_year(self, rows: NDArray[np.intp]) -> NDArray[np.intp]:
        """The columns of `coverage` in which these rows lie."""
        return (self.times[rows] % 1 * self.coverage.shape[1]).astype(np.intp)


def record_of(series: pd.Series, per_year: float | None) -> Record:
    """`per_year` is needed only if the series has no dates."""
    if per_year is not None:
        check_number("per_year", per_year, 0, strict=True)
    dates = dates_of(series)
    if dates is not None and not dates.hasnans and dates.min() < dates.max():
        order = dates.argsort(kind="stable")
        return _dated(series.to_numpy()[order], dates[order])
    if per_year is None:
        undated = 0 if dates is None else dates.isna().sum()
        raise ArgpError(f"{undated} rows have no date (NaT); drop them." if undated else NO_YEAR)
    return _undated(series.to_numpy(), per_year)


def _undated(values: Array, per_year: float) -> Record:
    """The clock stops on missing values."""
    seen = np.cumsum(~np.isnan(values))
    years = seen[-1] / per_year
    coverage = np.minimum(years - np.arange(np.ceil(years)), 1)[:, None]
    times = np.maximum(seen - 0.5, 0) / per_year
    return Record(values, times, np.zeros(values.size, dtype=bool), coverage, doubts=[])


def _dated(values: Array, dates: pd.DatetimeIndex) -> Record:
    """A row stands for the time up to the next one, unless a hole lies between them."""
    starts, missing = ((dates - dates[0]) / pd.Timedelta(days=1)).to_numpy(), np.isnan(values)
    gaps = np.diff(starts)
    step = np.median(gaps[gaps > 0])
    is_long = gaps > max(LONGEST_HOLIDAY, 2.5 * step)
    is_hole, doubts = is_long, []
    if _lists_only_events(dates, missing, is_long):
        is_hole = gaps > max(YEAR, 20 * step)
        doubts.append(_EVENT_LIST)
    elif dates.has_duplicates:
        doubts.append(_REPEATED_DATES)
    lengths = np.append(np.where(is_hole, step, gaps), step)

    # The observed days so far rise along each row that has a value, and stay level otherwise.
    ends, observed = starts + lengths, np.where(missing, 0, lengths)
    clock = np.column_stack([starts, ends]).ravel()
    so_far = np.column_stack([observed.cumsum() - observed, observed.cumsum()]).ravel()
    edges = np.arange(np.ceil(ends[-1] / YEAR) * _DAYS + 1) * YEAR / _DAYS
    coverage = np.diff(np.interp(edges, clock, so_far)).reshape(-1, _DAYS) * _DAYS / YEAR
    return Record(values, (starts + lengths / 2) / YEAR, np.r_[False, is_long], coverage, doubts)


def _lists_only_events(
    dates: pd.DatetimeIndex, missing: NDArray[np.bool_], is_long: NDArray[np.bool_]
) -> bool:
    """A closed season leaves one gap a year, and outages a few. Events leave gaps all over."""
    if is_long.sum() > 5 + 2 * (dates[-1] - dates[0]).days / YEAR:
        return True
    once, explained = ~dates.duplicated(), missing | np.r_[False, is_long]
    doubt = spacing_of(dates[once], explained[once]).doubt
    return doubt is not None and doubt.key == ONLY_EVENTS


_EVENT_LIST = Doubt(
    ONLY_EVENTS,
    cause="Many steps have no row,",
    effect="and are taken as quiet ones. If their values are unknown, the levels are too low.",
    cure="Add them with data.reindex: as zeros if nothing happened, or else as NaN.",
    mouse_cure='Set "absent" to "zero" if nothing happened, or else set "absent" to "missing".',
)
_REPEATED_DATES = Doubt(
    "repeated dates",
    cause="Some dates repeat,",
    effect="and the levels are those of single rows.",
    cure="If the rows belong to several series, keep one. If they are parts of one amount, add "
    "them up.",
)
