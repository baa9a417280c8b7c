"""The checks behind `return_levels`. They are set to be quiet unless the answer is in doubt."""

import numpy as np
import scipy
from scipy import special

from .._doubt import Doubt
from .._errors import ShapeWarning
from .._text import rounded
from ..model._marginals import gpd_log_rarity
from ._fit_gpd import cap_doubts, distinct_values
from ._peaks import Peaks
from ._posterior import Posterior, Prior, excess_quantiles, gpd_posterior

MISFIT = "peaks do not fit"
_ENOUGH_YEARS = 10
_ENOUGH_HEIGHTS = 5
_REACH = 10  # a record speaks for periods of up to so many times its length
_TREND_LEVEL = 0.01
_BUNCHED = 2.5  # the dispersion of the yearly counts; that of a river is seldom above 2
_CONFLICT = 2.3  # standard deviations
_HARMLESS_PULL = 0.1  # of the level's excess over the threshold
_OUTLIER_LEVEL = 0.01
_MISFIT_LEVEL = 0.015  # at each height. A fit follows its data, so few series fall below it


def peak_doubts(peaks: Peaks, sizes: Posterior, prior: Prior, longest: float) -> list[Doubt]:
    """Of the tail only the first fault is told, since each one brings on those after it."""
    drift, alone = _drift_doubts(peaks), gpd_posterior(peaks.excesses, prior=None)
    tail = (
        _tie_doubts(peaks)
        or _outlier_doubts(peaks, prior)
        or _prior_doubts(peaks, sizes, alone, prior, longest)
    )
    if not (drift or tail):
        tail = _misfit_doubts(peaks, alone)
    return [*_coverage_doubts(peaks), *drift, *tail, *_length_doubts(peaks.record.years, longest)]


def _coverage_doubts(peaks: Peaks) -> list[Doubt]:
    """The rate allows for a season that is seldom observed, but the sizes cannot."""
    weights = peaks.weights
    is_thin = weights > 2.5 / peaks.record.times_observed.max()
    share = weights[is_thin].sum() / peaks.rate
    if share < 1 / 3:
        return []
    doubt = Doubt(
        "uneven coverage",
        cause=f"Part of the year is seldom observed, and has {share:.0%} of a full year's peaks.",
        effect="If those are larger than the others, the levels are too low.",
        cure="Keep only the whole years, or only the season that all years have.",
    )
    return [doubt]


def _tie_doubts(peaks: Peaks) -> list[Doubt]:
    counts = distinct_values(peaks.excesses)[1]
    if (cap := cap_doubts(counts)) or counts.size >= _ENOUGH_HEIGHTS:
        return cap
    doubt = Doubt(
        "few distinct values",
        cause=f"The values are coarse: the peaks take only {counts.size} different ones.",
        effect="So the levels of long periods are a rough guess.",
        cure="Use finer values if you can.",
    )
    return [doubt]


def _drift_doubts(peaks: Peaks) -> list[Doubt]:
    (counts, expected), maxima = peaks.yearly_counts(), peaks.yearly_maxima()
    if min(counts.size, maxima.size) < 3:
        return []
    surplus = counts - expected * counts.sum() / expected.sum()
    # Wet years are no drift. Changes from year to year show their noise, and hardly any trend.
    noise = max(np.mean(np.diff(surplus / np.sqrt(expected)) ** 2) / 2, 1)
    swing = np.abs(surplus.cumsum()).max() / np.sqrt(noise * expected.sum())
    maxima_trend = scipy.stats.kendalltau(np.arange(maxima.size), maxima).pvalue
    freedom, dispersion = counts.size - 1, peaks.dispersion()
    if maxima_trend < _TREND_LEVEL:
        parts = np.array_split(maxima - peaks.threshold, 3)
        thirds = ", ".join(peaks.show(np.median(part)) for part in parts)
        seen = f"from third to third of the record, a typical year's maximum is {thirds}"
    elif special.kolmogorov(swing) < _TREND_LEVEL:
        parts = np.array_split(peaks.rate * counts / expected, 3)
        thirds = ", ".join(f"{part.mean():.1f}" for part in parts)
        seen = f"from third to third of the record, a year has {thirds} peaks"
    elif dispersion > _BUNCHED and special.chdtrc(freedom, freedom * dispersion) < _TREND_LEVEL / 5:
        busiest = np.sort(counts)[::-1][: max(counts.size // 4, 1)]
        seen = (
            f"{busiest.sum()} of {counts.sum()} came in {busiest.size} of the {counts.size} years"
        )
    else:
        return []
    doubt = Doubt(
        "drift",
        cause=f"The peaks drift: {seen}.",
        effect="These levels average over such a trend or shift, and may not hold today.",
        cure="Use only the recent years, or divide by a measure of size, such as a fund's assets.",
    )
    return [doubt]


def _prior_doubts(
    peaks: Peaks, sizes: Posterior, alone: Posterior, prior: Prior, years: float
) -> list[Doubt]:
    """Do the data alone put ξ far from the prior, and does that move the level?"""
    if prior is None:
        return []
    xi = alone.weights @ alone.xi
    spread = np.sqrt(alone.weights @ (alone.xi - xi) ** 2)
    if abs(xi - prior[0]) < _CONFLICT * np.hypot(spread, prior[1]):
        return []
    rates = peaks.possible_rates()
    own, flat = (float(excess_quantiles(one, rates, years, 0.5)) for one in (sizes, alone))
    if abs(own - flat) < _HARMLESS_PULL * abs(flat):
        return []
    doubt = Doubt(
        "prior contradicted",
        cause=f"The data contradict the prior: alone they give ξ = {xi:.2f} ± {spread:.2f}, and it "
        f"expects {prior[0]:g} ± {prior[1]:g}.",
        effect=f"It pulls the {years:g}-year level from {peaks.show(flat)} to {peaks.show(own)}.",
        cure="Check the largest values for errors, and compare with prior=None.",
        mouse_cure="Check the largest values for errors.",
        category=ShapeWarning,
    )
    return [doubt]


def _outlier_doubts(peaks: Peaks, prior: Prior) -> list[Doubt]:
    """Fit without the highest peak. Given that it tops the second, how likely is such a lead?"""
    ordered = np.sort(peaks.excesses)
    second, highest = ordered[-2:]
    others = gpd_posterior(ordered[:-1], prior)
    slack = np.diff(distinct_values(ordered)[0]).min() / 2  # what rounding may hide
    if others.survival(highest - slack) >= _OUTLIER_LEVEL * others.survival(second + slack):
        return []
    doubt = Doubt(
        MISFIT,
        cause=f"The peaks do not fit: the highest, {peaks.threshold + highest:.7g}, stands "
        f"far above the second, {peaks.threshold + second:.7g}.",
        effect="If it is an error, the levels are too high. If it is an event of another kind, "
        "those of long periods may be too low.",
        cure="Check that value.",
        category=ShapeWarning,
    )
    return [doubt]


def _misfit_doubts(peaks: Peaks, sizes: Posterior) -> list[Doubt]:
    """Count the peaks above each height. Those lie between two values, so ties do no harm."""
    distinct, counts = distinct_values(peaks.excesses)
    n, heights = counts.sum(), (distinct[:-1] + distinct[1:]) / 2
    seen, best = n - counts.cumsum()[:-1], sizes.weights.argmax()
    chances = np.exp(-gpd_log_rarity(sizes.xi[best], sizes.sigma[best], heights))
    p_values = np.minimum(special.bdtrc(seen - 1, n, chances), special.bdtr(seen, n, chances))
    p_values[seen > 0.75 * n] = 1  # just above the threshold, no level depends on them
    worst = p_values.argmin()
    if p_values[worst] >= _MISFIT_LEVEL:
        return []
    expected = n * chances[worst]
    doubt = Doubt(
        MISFIT,
        cause=f"The peaks do not fit: {seen[worst]} of {n} lie above "
        f"{peaks.show(heights[worst])}, where the fitted tail expects "
        f"{rounded(expected, 2)}.",
        effect=f"Levels near there are probably too {'low' if seen[worst] > expected else 'high'}.",
        cure="Look for events of two kinds, or for a limit to the values, and try a higher "
        "threshold.",
        mouse_cure="Look for events of two kinds, or for a limit to the values. To fit only the "
        f'higher peaks, set "peaks above" to a value over {peaks.show(0)}.',
        category=ShapeWarning,
    )
    return [doubt]


def _length_doubts(years: float, longest: float) -> list[Doubt]:
    needed = max(_ENOUGH_YEARS, longest / _REACH)
    if round(years, 1) >= needed:
        return []
    doubt = Doubt(
        "few years",
        cause=f"Too few years: the record has {years:.1f}, and the {longest:g}-year level needs "
        f"about {needed:.0f}.",
        effect="It rests on the assumed shape of the tail more than on the data.",
        cure="Bring a longer record, or plan for the upper end of the interval.",
    )
    return [doubt]
