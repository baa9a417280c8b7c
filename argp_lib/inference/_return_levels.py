"""`return_levels`: how high, how often? From cluster peaks, with no model of the dependence."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .._checks import Array, check_count, check_number
from .._doubt import Doubt, warn
from .._errors import ArgpError, FitError
from ..series._record import Record, record_of
from ..series._values import as_numbers, as_sample
from ._fit_gpd import distinct_values
from ._peak_doubts import peak_doubts
from ._peaks import Peaks, choose_peaks, default_run, peaks_above
from ._posterior import (
    Posterior,
    Prior,
    excess_quantiles,
    gpd_posterior,
    weighted_quantiles,
)

PERIODS = (2, 5, 10, 20, 50, 100)
PRIOR = (0.1, 0.3)
_FEWEST_YEARS, _FEWEST_PEAKS, _FEWEST_ROWS_A_YEAR = 3, 10, 3


def return_levels(
    data: ArrayLike,
    years: ArrayLike = PERIODS,
    per_year: float | None = None,
    threshold: float | None = None,
    run: int | None = None,
    prior: Prior = PRIOR,
) -> pd.DataFrame:
    """The levels that one event in so many years exceeds: u + σ ((λ T)^ξ - 1) / ξ.

    Each cluster above a threshold u is one event. Events come λ times a year, and their peaks
    exceed u by a GPD(ξ, σ). A year's maximum tops the T-year level with probability 1 - exp(-1/T).

    It warns of a drift, of peaks that do not fit, of a prior that the data contradict, and of too
    few years. Under three observed years, or ten peaks, raise a `FitError`.

    Parameters
    ----------
    data
        A Series with dates, in any step from minutes to months. NaN and long holes count as not
        observed. If it holds one season of each year, the levels are those of that season.
    years
        One return period T, or several. The default leaves out any that is shorter than the mean
        time between two events.
    per_year
        The number of observed values in a year. It is needed only if there are no dates.
    threshold
        By default the top 2%, or the nearest level that leaves one to four peaks a year, and at
        least 20 in all.
    run
        So many quiet rows end a cluster: by default, those of a week.
    prior
        The mean and standard deviation of a normal prior on ξ, or None for a flat one. The default
        steadies a short record, and pulls the levels down if ξ is above about 0.5.

    Returns
    -------
    DataFrame
        A row for each period, in the data's unit: the posterior median `level`, and a 95% interval
        from `lower` to `upper`. `plots.return_levels` draws it. Its `attrs` hold the `threshold`,
        the `run`, the number of `peaks`, their `rate` λ, the `observed_years`, the posterior median
        `xi`, and the `prior`.

    Examples
    --------
    >>> table = al.return_levels(al.datasets.rain(), [10, 100], per_year=365.25)  # it has no dates
    >>> table.round().loc[100].to_dict()
    {'level': 105.0, 'lower': 81.0, 'upper': 174.0}
    >>> print("{peaks} peaks above {threshold:g} {unit}".format(**table.attrs))
    118 peaks above 30.6 mm
    """
    prior = _check_prior(prior)
    index = data.index if isinstance(data, pd.Series) else None
    record = record_of(pd.Series(as_sample(data), index), per_year)
    found = fit_peaks(record, per_year, threshold, run, prior)
    peaks, sizes = found.peaks, found.sizes
    if years is PERIODS:  # with rare events, the shortest have no level
        years = [period for period in PERIODS if period * found.rate > 1] or PERIODS
    periods = check_periods(years, shortest=1 / found.rate)
    table = found.levels(periods)
    warn(*record.doubts, *_year_doubts(record, per_year))
    warn(*peak_doubts(peaks, sizes, prior, longest=periods.max()))
    table.attrs = {
        **getattr(data, "attrs", {}),
        "threshold": peaks.threshold,
        "run": peaks.run,
        "peaks": peaks.rows.size,
        "rate": found.rate,
        "observed_years": record.years,
        "xi": float(weighted_quantiles(sizes.xi, sizes.weights, 0.5)),
        "prior": prior,
        "confidence": 0.95,
        "maxima": observed_periods(peaks.yearly_maxima()),
    }
    return table


class PeakFit(NamedTuple):
    peaks: Peaks
    sizes: Posterior
    year: float  # the length of the user's year, in those of the dates

    @property
    def rate(self) -> float:
        return self.peaks.rate * self.year

    def levels(self, periods: Array) -> pd.DataFrame:
        rates, shares = self.peaks.possible_rates(), [0.5, 0.025, 0.975]
        rows = [excess_quantiles(self.sizes, rates, T * self.year, shares) for T in periods]
        lowest = np.nanmin(self.peaks.record.values)  # with λ T < 1 the formula knows no floor
        return level_table(periods, np.maximum(self.peaks.threshold + np.array(rows), lowest))


def fit_peaks(
    record: Record,
    per_year: float | None = None,
    threshold: float | None = None,
    run: int | None = None,
    prior: Prior = PRIOR,
) -> PeakFit:
    _check_record(record)
    run = default_run(record) if run is None else check_count("run", run)
    if threshold is None:
        peaks = choose_peaks(record, run)
        cure = "Bring a longer record, or look for a drift that puts all high values together."
    else:
        peaks = peaks_above(record, check_number("threshold", threshold), run)
        is_low = threshold < np.nanquantile(record.values, 0.8)  # then the clusters have merged
        cure = f"{'Raise' if is_low else 'Lower'} the threshold, or leave it out."
    if peaks.rows.size < _FEWEST_PEAKS:
        raise FitError(
            f"Too few peaks: {peaks.rows.size} above {peaks.threshold:g} in {record.years:.1f} "
            f"years, and return levels need at least {_FEWEST_PEAKS}. {cure}"
        )
    if (heights := distinct_values(peaks.excesses)[0].size) < 3:
        raise FitError(
            f"The peaks take only {heights} value(s), up to {np.nanmax(record.values):g}, so no "
            "tail can be fitted. Look for a cap, a code for missing values, or coarse rounding."
        )
    year = 1.0 if per_year is None else per_year / record.per_year
    return PeakFit(peaks, gpd_posterior(peaks.excesses, prior), year)


def level_table(periods: Array, rows: Array) -> pd.DataFrame:
    return pd.DataFrame(rows, pd.Index(periods, name="years"), ["level", "lower", "upper"])


def check_periods(years: ArrayLike, shortest: float) -> Array:
    periods = as_numbers(np.atleast_1d(years), "years")
    if not np.all(periods > shortest):
        raise ArgpError(
            f"years must be above {shortest:.3g}, the mean time between two clusters above the "
            f"threshold; got {periods.min():g}. Leave out the shorter periods, or lower the "
            "threshold."
        )
    return periods


def observed_periods(maxima: Array) -> list[tuple[float, float]]:
    """(return period, maximum) by rank. The T-year level is topped in 1 - e^(-1/T) of years."""
    below = np.arange(1, maxima.size + 1) / (maxima.size + 1)
    return list(zip((-1 / np.log(below)).tolist(), np.sort(maxima).tolist(), strict=True))


def _check_record(record: Record) -> None:
    span = record.times[-1]
    years = record.years if span >= 1 else span  # or a part of one year would pass for a season
    if round(years, 1) < _FEWEST_YEARS:
        raise FitError(
            f"The record is too short: it has {years:.1f} observed years, and return levels need "
            f"at least {_FEWEST_YEARS}. For a 100-year level, bring 10 years, or better 30."
        )
    if record.per_year < _FEWEST_ROWS_A_YEAR - 0.1:
        raise FitError(
            f"The series has {record.per_year:.2g} value(s) a year, and peaks need at least "
            f"{_FEWEST_ROWS_A_YEAR}. If these are yearly maxima, fit a GEV, as in lesson 15. If "
            "only events are listed, add the other days as zeros."
        )
    if np.nanmin(record.values) == (value := np.nanmax(record.values)):
        raise FitError(f"The series is constant (always {value:g}), so there is nothing to fit.")


def _check_prior(prior: Any) -> Prior:
    if prior is None:
        return None
    if np.shape(prior) != (2,):
        raise ArgpError(
            "prior must be the mean and standard deviation of ξ, such as (0.1, 0.3), or None for "
            f"a flat one; got {prior!r}."
        )
    mean, spread = prior
    return (
        check_number("The prior's mean", mean, -0.9, 2),
        check_number("The prior's standard deviation", spread, 0.01),
    )


def _year_doubts(record: Record, per_year: float | None) -> list[Doubt]:
    if per_year is None or abs(per_year / record.per_year - 1) <= 0.1:
        return []
    doubt = Doubt(
        "length of a year",
        cause=f"per_year is {per_year:g}, but the dates give {record.per_year:.4g} values a year.",
        effect=f"The levels take a year to be {per_year:g} values.",
        cure="To go by the dates, leave per_year out.",
        mouse_cure='To go by the dates, leave "per_year" unset.',
    )
    return [doubt]
