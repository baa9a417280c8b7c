"""`fit_gpd`, and the warnings about a fitted GPD."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from .._checks import Array
from .._doubt import Doubt, warn
from .._errors import FitError, ShapeWarning
from ..model._marginals import gpd_excess, gpd_log_rarity
from ..series._values import as_numbers, as_sample
from ._gpd import FEW_EXCESSES, GPDFit, maximise_likelihood

_HARMLESS_SHIFT = 0.03  # of ξ, by rounding


def fit_gpd(excesses: ArrayLike) -> GPDFit:
    """Fit G(x) = 1 - (1 + ξ x / σ)^(-1/ξ) by maximum likelihood, and return a `GPDFit`.

    Parameters
    ----------
    excesses
        At least five strictly positive values, such as `x[x > u] - u`. Missing ones are left out,
        with a warning.

    Examples
    --------
    >>> gpd = al.fit_gpd(al.ARGP(xi=0.25, sigma=2, beta=0).simulate(10_000, rng=0))
    >>> print(f"ξ = {gpd.xi:.2f}, σ = {gpd.sigma:.2f}")
    ξ = 0.23, σ = 2.03
    """
    # A negative number in an array is refused below, whether it is a code or not.
    values = (as_sample if isinstance(excesses, pd.Series) else as_numbers)(excesses, "excesses")
    present = values[~np.isnan(values)]
    if present.min() <= 0:
        raise FitError(
            f"Excesses must be strictly positive, but {np.sum(present == 0)} are zero and "
            f"{np.sum(present < 0)} negative. Use x[x > u] - u, or call fit(x, threshold=u)."
        )
    if present.size < values.size:
        warn(Doubt("missing values", f"{values.size - present.size} missing values were left out."))
    result = maximise_likelihood(present)
    warn(*gpd_doubts(result))
    return result


def gpd_doubts(result: GPDFit) -> list[Doubt]:
    doubts = []
    n, xi = result.excesses.size, result.xi
    if n < FEW_EXCESSES:
        effect = "the estimates are very uncertain."
        doubts.append(Doubt("few exceedances", f"Only {n} exceedances:", effect))
    else:
        doubts += _tie_doubts(result)
    if xi <= -0.5:
        cause = f"ξ = {xi:.3f} is at or below -1/2,"
        effect = "where the usual standard errors do not hold."
        doubts.append(Doubt("short tail", cause, effect, category=ShapeWarning))
    if xi > 2:
        cause = f"ξ = {xi:.2f} is implausibly large."
        cure = "Look for mixed units or near-zero excesses."
        doubts.append(Doubt("huge shape", cause, cure=cure, category=ShapeWarning))
    return doubts


def _tie_doubts(result: GPDFit) -> list[Doubt]:
    """A GPD gives no value twice. Ties come from rounding, or from a cap."""
    size = result.excesses.size
    distinct, counts = distinct_values(result.excesses)
    if distinct.size < 10:
        cause = "The excesses take fewer than 10 distinct values,"
        return [Doubt("few distinct values", cause, effect="but the GPD is continuous.")]
    doubts = cap_doubts(counts)
    if distinct.size <= 0.75 * size:
        step = float(np.median(np.diff(distinct[:6])))  # the lowest values leave no step out
        xi = _shape_before_rounding(result, distinct, counts, step)
        standard_error = (1 + result.xi) / np.sqrt(size)
        if abs(xi - result.xi) > max(_HARMLESS_SHIFT, standard_error / 2):
            cure = "Use finer values if you can."
            if abs(distinct[0] / step - 0.5) > 0.1:
                cure += " A threshold halfway between two steps removes much of the error."
            rounding = Doubt(
                "coarse rounding",
                cause=f"The values are rounded too coarsely: with steps of {step:.3g},",
                effect=f"ξ comes out as {result.xi:.2f} where it would be about {xi:.2f}.",
                cure=cure,
            )
            doubts.append(rounding)
    return doubts


def distinct_values(excesses: Array) -> tuple[Array, NDArray[np.intp]]:
    """In rising order, and how often each occurs."""
    ordered = np.sort(excesses)
    # Values that were rounded and then converted can differ in their last bits.
    firsts = np.flatnonzero(np.diff(ordered, prepend=0) > 1e-6 * ordered)
    return ordered[firsts], np.diff(firsts, append=ordered.size)


def cap_doubts(counts: NDArray[np.intp]) -> list[Doubt]:
    """`counts` are those of `distinct_values`."""
    if counts[-1] < 5 * counts[-10:-1].mean():
        return []
    cause = f"The largest value occurs {counts[-1]} times."
    effect = "If it is a cap, or a code for a missing value, the fitted tail is wrong."
    return [Doubt("cap", cause, effect)]


def _shape_before_rounding(
    result: GPDFit, distinct: Array, counts: NDArray[np.intp], step: float
) -> float:
    """Spread equal values over their step as the fitted GPD would, fit again, and repeat."""
    lows = np.repeat(distinct - min(distinct[0], step), counts)
    place_in_tie = np.arange(lows.size) - np.repeat(counts.cumsum() - counts, counts)
    share = (place_in_tie + 0.5) / np.repeat(counts, counts)
    gpd = result
    for _ in range(3):
        above_low, above_high = np.exp(-gpd_log_rarity(gpd.xi, gpd.sigma, [lows, lows + step]))
        above = np.maximum(above_low + share * (above_high - above_low), 1e-300)
        spread = gpd_excess(gpd.xi, gpd.sigma, -np.log(above))
        try:
            gpd = maximise_likelihood(np.clip(spread, lows + 1e-6 * step, lows + step))
        except FitError:
            break
    return gpd.xi
