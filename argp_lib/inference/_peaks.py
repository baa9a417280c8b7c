"""One peak for each cluster of exceedances, and how often such peaks come."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._checks import Array
from .._text import rounded
from ..series._record import Record
from ..series._spacing import YEAR
from ._posterior import rate_posterior

Rows = NDArray[np.intp]

_RUN_DAYS = 7
_USUAL_SHARE = 0.02
_TOP_SHARES = _USUAL_SHARE * 1.2 ** np.arange(-40, 19)  # from 1 in 70,000 down to the median


class Clusters(NamedTuple):
    start: Rows
    end: Rows
    peak_at: Rows
    exceedances: Rows


def find_clusters(values: Array, threshold: float, run: int, breaks: NDArray[np.bool_]) -> Clusters:
    """A cluster ends after `run` rows without an exceedance, or at one of the `breaks`."""
    high = np.flatnonzero(values > threshold)
    opens = np.diff(high, prepend=-np.inf) > run
    opens[1:] |= np.diff(breaks.cumsum()[high]) > 0
    first, cluster = np.flatnonzero(opens), opens.cumsum()
    sizes = np.diff(first, append=high.size)
    highest_first = high[np.lexsort((-values[high], cluster))]
    return Clusters(high[first], high[first + sizes - 1], highest_first[first], sizes)


class Peaks(NamedTuple):
    record: Record
    threshold: float
    run: int
    rows: Rows

    @property
    def excesses(self) -> Array:
        return self.record.values[self.rows] - self.threshold

    @property
    def weights(self) -> Array:
        """One over the years in which a peak's day was observed: winters may be missing most."""
        return 1 / self.record.times_observed[self.record.day_of_year(self.rows)]

    @property
    def rate(self) -> float:
        """λ, the peaks in a fully observed year."""
        return float(self.weights.sum())

    def expected_counts(self) -> Array:
        """For each year, given its observed days."""
        coverage = self.record.coverage
        by_day = np.bincount(self.record.day_of_year(self.rows), self.weights, coverage.shape[1])
        return coverage @ by_day

    def yearly_counts(self) -> tuple[Rows, Array]:
        """The peaks in each year that is not mostly missing, and how many to expect."""
        expected = self.expected_counts()
        counts = np.bincount(self.record.times[self.rows].astype(np.intp), minlength=expected.size)
        usable = expected > expected.max() / 3
        return counts[usable], expected[usable]

    def yearly_maxima(self) -> Array:
        return self.record.yearly_maxima(seen=self.expected_counts())

    def dispersion(self) -> float:
        """The variance of the yearly counts over that of Poisson counts, and at least 1."""
        counts, expected = self.yearly_counts()
        return max(float(np.sum((counts - expected) ** 2 / expected)) / max(counts.size - 1, 1), 1)

    def possible_rates(self) -> tuple[Array, Array]:
        """Unequal weights, and peaks that bunch in wet years, make them count as fewer."""
        count = self.rate**2 / np.sum(self.weights**2) / self.dispersion()
        return rate_posterior(self.rate, count)

    def show(self, excess: float) -> str:
        """Its level as text, with more digits where the peaks lie close together for their size."""
        closeness = abs(self.threshold) / np.ptp(self.excesses)
        return rounded(self.threshold + excess, 3 + int(math.log10(max(closeness, 1))))


def peaks_above(record: Record, threshold: float, run: int) -> Peaks:
    """A missing value counts as a quiet one here, or it would make two floods of one."""
    rows = find_clusters(record.values, threshold, run, record.follows_gap).peak_at
    return Peaks(record, threshold, run, rows)


def default_run(record: Record) -> int:
    """The rows in a week."""
    observed_days = record.coverage.mean(axis=1).sum() * YEAR
    return max(round(_RUN_DAYS * record.per_year * record.years / observed_days), 1)


def choose_peaks(record: Record, run: int) -> Peaks:
    """Lower the threshold to the top 2%, or as near as leaves one to four peaks a year.

    It starts at the top, since a very low threshold leaves few peaks too: the clusters merge.
    A long record gets fewer a year, as the bias of a low threshold would outgrow its noise.
    """
    fewest = max(record.years, 20)
    most = max(min(4 * record.years, 120), 1.5 * record.years, 40)
    levels, counts = np.unique(record.values[~np.isnan(record.values)], return_counts=True)
    # Halfway between two values, where rounding does the least harm.
    thresholds, shares = (levels[:-1] + levels[1:]) / 2, 1 - counts.cumsum()[:-1] / counts.sum()
    best = peaks_above(record, float(thresholds[-1]), run)
    for share in _TOP_SHARES:
        peaks = peaks_above(record, float(thresholds[np.abs(shares - share).argmin()]), run)
        if best.rows.size > fewest and (share > _USUAL_SHARE or peaks.rows.size > most):
            break
        if peaks.rows.size >= best.rows.size:
            best = peaks
    return best
