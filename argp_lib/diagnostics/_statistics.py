"""The statistics of `check_fit`.

Each compares a series with its own fit wherever the model has a formula, so that its law depends
little on the parameters. Distances are taken in logarithms, which makes them roughly normal.
"""

from typing import NamedTuple

import numpy as np
import scipy
from scipy import special

from .._checks import Array
from ..inference._copula_fit import copula_residuals
from ..inference._doubts import tail_p_values
from ..inference._estimate import Estimate
from ..model._marginals import gpd_log_rarity
from ..model._processes import TARGP
from ._curves import falls_by_lag, high_level, running_surplus
from ._waits import waits_between

_FEWEST_CYCLES = 4  # a slower wave is a drift
_TINY = 1e-12


class Statistic(NamedTuple):
    aspect: str
    two_sided: bool
    label: str = ""  # for an axis of its own, if the curve of its aspect does not show it


STATISTICS = {
    "size distance": Statistic("sizes", two_sided=False),
    "block maxima": Statistic("tail", two_sided=True),
    "top excesses": Statistic("tail", two_sided=True, label="spread of the top 5%"),
    "long waits": Statistic("waits", two_sided=True),
    "repeats": Statistic("waits", two_sided=True, label="share of zero waits"),
    "fading": Statistic("dependence", two_sided=False),
    "memory of sizes": Statistic("dependence", two_sided=False, label="memory of the sizes"),
    "lack of a curve": Statistic("dependence", two_sided=False, label="lack of steps on a curve"),
    "falls": Statistic("direction", two_sided=True),
    "drift of days": Statistic("drift", two_sided=False),
    "drift of sizes": Statistic("drift", two_sided=False, label="drift of the sizes"),
    "cycle": Statistic("drift", two_sided=False, label="strength of a cycle"),
}


class Cycle(NamedTuple):
    period: float
    strength: float


def statistics_of(excess: Array, ranks: Array, found: Estimate) -> dict[str, float]:
    """`excess` is max(data - threshold, 0), and `found` its fit. NaN: the series cannot tell."""
    model = found.model
    rarities = np.sort(gpd_log_rarity(found.xi, found.sigma_u, found.gpd.excesses))
    too_large, too_small = special.ndtri(np.clip(tail_p_values(excess, model), 1e-300, 1 - 1e-16))
    steps = model.step_probabilities()
    residuals = copula_residuals(excess, model.beta, model.gamma, model.variant)
    return {
        "size distance": _size_distance(rarities),
        "block maxima": too_small - too_large,
        "top excesses": _top_excesses(rarities),
        **_wait_statistics(excess, model),
        "fading": _fading(residuals),
        "memory of sizes": _memory_of_sizes(residuals) if found.censoring > 0 else np.nan,
        "lack of a curve": _lack_of_a_curve(excess, model),
        "falls": falls_by_lag([1], excess)[0] - steps.fall / max(1 - steps.both_censored, _TINY),
        "drift of days": _log(np.ptp(running_surplus(ranks))),
        "drift of sizes": _log(np.ptp(running_surplus(ranks[excess > 0]))),
        "cycle": _log(strongest_cycle(ranks).strength),
    }


def strongest_cycle(ranks: Array) -> Cycle:
    """The frequency whose power stands out most from that of its neighbours."""
    centred = np.nan_to_num(ranks - np.nanmean(ranks))
    log_power = np.log(np.abs(np.fft.rfft(centred)[1:]) ** 2 + _TINY)
    # Without a cycle this is exponential with mean 1, whose logarithm has the mean -γ (Euler's).
    contrast = np.exp(log_power - scipy.ndimage.uniform_filter1d(log_power, 61) - np.euler_gamma)
    # There are many more fast frequencies than slow ones, so a fast one must stand out further.
    cycles = np.arange(1, contrast.size + 1)
    strength = np.where(cycles >= _FEWEST_CYCLES, contrast + np.log(20 / cycles), 0)
    return Cycle(float(ranks.size / cycles[strength.argmax()]), max(float(strength.max()), 1))


def _size_distance(rarities: Array) -> float:
    """Anderson and Darling's distance between the excesses and the fitted GPD."""
    n = rarities.size
    log_below = np.log(np.maximum(-np.expm1(-rarities), _TINY))
    return _log(-n - np.mean((2 * np.arange(n) + 1) * (log_below - rarities[::-1])))


def _top_excesses(rarities: Array) -> float:
    """-ln(1 - G) is exponential, so its mean excess should be 1 within the top 5% too."""
    top = rarities[-max(rarities.size // 20, 5) :]
    return float(np.sqrt(np.mean(top[1:] - top[0])))


def _wait_statistics(excess: Array, model: TARGP) -> dict[str, float]:
    level = high_level(excess)
    waits = waits_between(excess, level).starting_in_view().astype(float)
    if waits.size < 2 or model.cdf(level) == 1:
        return {"long waits": np.nan, "repeats": np.nan}
    law = model.interarrival(level)
    spread = np.mean((waits + 1) ** 2) / np.mean(waits + 1) ** 2
    expected_spread = 1 + law.var() / (law.mean() + 1) ** 2
    return {
        "long waits": _log(spread / expected_spread),
        "repeats": float(np.mean(waits == 0) - law.pmf(0)),
    }


def _fading(residuals: Array) -> float:
    """How the copula's misfit differs between lags. With long memory, what they share is chance."""
    return _log(((residuals - residuals.mean(axis=0)) ** 2).sum())


def _memory_of_sizes(residuals: Array) -> float:
    """The autocovariance that the model misses, of a score for the size of an excess.

    The score is 0 on a censored day. At the first level it drops, and at each later one it rises,
    so that its mean is 0. Hoeffding's formula turns these jumps into a covariance.
    """
    jumps = np.ones(residuals.shape[1])
    jumps[0] = -(jumps.size - 1) / 2
    return float((jumps @ residuals @ jumps).mean() / jumps.size**2)


def _lack_of_a_curve(excess: Array, model: TARGP) -> float:
    """A step along the curve adds -ln β to the log-odds, so their changes should show a spike."""
    log_odds = special.logit(np.clip(model.cdf(excess), _TINY, 1 - _TINY))
    changes = np.diff(log_odds)[(excess[:-1] > 0) & (excess[1:] > 0)]
    counts, edges = np.histogram(changes, bins=200, range=(-1, 4))
    narrow, wide = (np.convolve(counts, np.ones(bins), "same") for bins in (4, 20))
    background = (wide - narrow) / 4
    spike = max((narrow - background)[edges[1:] > -0.04].max(), 0)
    pair_count = np.count_nonzero(~np.isnan(np.diff(excess)))
    expected = model.step_probabilities().on_curve * pair_count
    # The 10 keeps small counts from mattering. A large spike is no fault, and must add no noise.
    return _log(max((expected + 10) / (spike + 10), 0.75))


def _log(value: float | np.floating) -> float:
    return float(np.log(np.maximum(value, _TINY)))
