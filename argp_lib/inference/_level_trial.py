"""Try `return_levels` on a record's own past: fit the first half, and count in the second."""

from typing import NamedTuple

import numpy as np
import scipy

from .._errors import FitError
from ._posterior import weighted_quantiles
from ._return_levels import PeakFit, fit_peaks

_PERIODS = (10, 5, 2)
_ENOUGH_TOPPED = 4  # years to expect; with fewer, not even none would be too few
_FEWEST_YEARS = 3


class LevelTrial(NamedTuple):
    period: int
    years: int  # the later ones
    topped: int
    fewest: int  # that chance allows, at 95%
    most: int

    @property
    def expected(self) -> float:
        return float(-self.years * np.expm1(-1 / self.period))

    @property
    def passed(self) -> bool:
        return self.fewest <= self.topped <= self.most


def try_levels(whole: PeakFit, threshold: float | None) -> LevelTrial:
    """Raises a `FitError` if either half is too short."""
    record = whole.peaks.record
    seen = whole.peaks.expected_counts()
    half = int(np.abs(seen.cumsum() - seen.sum() / 2).argmin()) + 1
    maxima = record.yearly_maxima(seen=np.where(np.arange(seen.size) < half, 0, seen))
    if maxima.size < _FEWEST_YEARS:
        raise FitError("Too few whole years follow the first half.")
    earlier = fit_peaks(record.first(half), threshold=threshold)
    long_enough = [T for T in _PERIODS if maxima.size * -np.expm1(-1 / T) >= _ENOUGH_TOPPED]
    period = max(long_enough, default=min(_PERIODS))
    if period * earlier.rate <= 1:
        raise FitError("The first half has too few peaks a year.")
    level = float(earlier.levels(np.array([period]))["level"].iloc[0])
    fewest, most = _usual_counts(earlier, level, maxima.size)
    if (fewest, most) == (0, maxima.size):
        raise FitError("The later years are so few that any count would pass.")
    return LevelTrial(period, maxima.size, int(np.sum(maxima > level)), fewest, most)


def _usual_counts(found: PeakFit, level: float, years: int) -> tuple[int, int]:
    """The middle 95% of a binomial count, whose chance is itself only known by its posterior."""
    sizes, (rates, rate_weights) = found.sizes, found.peaks.possible_rates()
    above = sizes.each_survival(max(level - found.peaks.threshold, 0))
    in_a_year = -np.expm1(-np.outer(rates, above))
    shares = np.linspace(0.005, 0.995, 100)
    chances = weighted_quantiles(in_a_year, np.outer(rate_weights, sizes.weights), shares)
    at_most = scipy.stats.binom.cdf(np.arange(years + 1)[:, None], years, chances).mean(axis=1)
    fewest, most = np.searchsorted(at_most, [0.025, 0.975])
    return int(fewest), int(most)
