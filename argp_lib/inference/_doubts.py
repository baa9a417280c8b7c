"""The quick checks behind the warnings of `fit`. `check_fit` is slower, and sees more."""

import contextlib
import math

import numpy as np
from scipy import special

from .._checks import Array
from .._doubt import Doubt
from .._errors import BoundaryWarning, FitError, IdentificationWarning, ShapeWarning
from ..model._dependence import memory_weight
from ..model._processes import TARGP
from ..series._values import pairs
from ._copula_fit import LAGS
from ._estimate import Estimate, Settings, estimate
from ._gpd import FEW_EXCESSES

# The keys of the doubts that other results look for.
BAD_TAIL = "tail does not fit"
UNIDENTIFIED = "beta not identified"
FEW_STRETCHES = "few stretches"

USE_PEAKS = "For return levels, use al.return_levels(data), which needs no process."

_ENOUGH_STRETCHES = 50
TAIL_BLOCKS = 8
_TAIL_LEVEL = 0.001  # on each side
_TOP_SHARES = (0.2, 0.1, 0.05, 0.02, 0.01)  # the thresholds that may be suggested
_ENOUGH_EXCESSES = 50
_DRIFT_BLOCKS = 30
_DRIFT_CORRELATION = 0.55  # over three standard errors, for independent blocks


def process_doubts(values: Array, found: Estimate, settings: Settings, step: str) -> list[Doubt]:
    """What speaks against the fitted process. `step` names one row of `values`."""
    if not (0 <= found.beta <= 1 and 0 <= found.gamma <= 1):
        outside = Doubt(
            "no process",
            cause=f"β = {found.beta:.3f} and γ = {found.gamma:.3f}: an estimate lies outside "
            "[0, 1],",
            effect="so no process fits.",
            category=BoundaryWarning,
        )
        return [outside]
    return [
        *_dependence_doubts(values, found, step),
        *_drift_doubts(values, settings.threshold, step),
        *_tail_doubts(values, found, settings),
    ]


def block_maxima(values: Array, blocks: int) -> tuple[Array, int]:
    """The largest value in each of some blocks of observed days, and their length to within 1."""
    present = values[~np.isnan(values)]
    starts = np.arange(blocks) * present.size // blocks
    return np.maximum.reduceat(present, starts), present.size // blocks


def tail_p_values(excess: Array, model: TARGP) -> tuple[float, float]:
    """Against block maxima that are too large for the model, and against ones that are too small.

    Under the model each P(maximum ≤ the one seen) is uniform. Fisher's method combines them.
    """
    maxima, length = block_maxima(excess, TAIL_BLOCKS)
    below = np.clip(model.max_cdf(maxima, length), 1e-300, 1 - 1e-16)
    too_large = special.chdtrc(2 * TAIL_BLOCKS, -2 * np.log1p(-below).sum())
    too_small = special.chdtrc(2 * TAIL_BLOCKS, -2 * np.log(below).sum())
    return float(too_large), float(too_small)


def _tail_doubts(values: Array, found: Estimate, settings: Settings) -> list[Doubt]:
    excess = np.maximum(values - settings.threshold, 0)
    too_large, too_small = tail_p_values(excess, found.model)
    if min(too_large, too_small) >= _TAIL_LEVEL:
        return []
    size, error = ("larger", "low") if too_large < too_small else ("smaller", "high")
    advice = _threshold_advice(values, settings)
    doubt = Doubt(
        BAD_TAIL,
        cause=f"The tail does not fit: the largest values are {size} than the model expects,",
        effect=f"so its return levels and high quantiles are probably too {error}.",
        cure=f"{advice} {USE_PEAKS}",
        mouse_cure=advice.replace("threshold=", ""),
        category=ShapeWarning,
    )
    return [doubt]


def _threshold_advice(values: Array, settings: Settings) -> str:
    """Name the lowest of a few higher thresholds at which the tail passes with ease."""
    tried = []
    for share in _TOP_SHARES:
        threshold = _rounded(float(np.nanquantile(values, 1 - share)), float(np.nanstd(values)))
        if threshold <= settings.threshold or np.sum(values > threshold) < _ENOUGH_EXCESSES:
            continue
        with contextlib.suppress(FitError):
            model = estimate(values, settings._replace(threshold=threshold)).model
            p_value = min(tail_p_values(np.maximum(values - threshold, 0), model))
            choice = f"threshold={threshold:.12g} (the top {share:.0%})"
            if p_value > 0.025:
                return f"Raise the threshold: the tail passes this check at {choice}."
            tried.append((p_value, choice))
    if not tried:
        return "Check them for errors. A higher threshold, the usual cure, would leave too few."
    return (
        f"The usual cure is a higher threshold, but none passes with ease; {max(tried)[1]} comes "
        "closest. Look for a drift or wrong values."
    )


def _rounded(threshold: float, spread: float) -> float:
    """Three digits, or more where the values lie far from zero for their spread."""
    scale = min(abs(threshold), spread) or spread
    return round(threshold, 2 - math.floor(math.log10(scale)))


def _drift_doubts(values: Array, threshold: float, step: str) -> list[Doubt]:
    """A drift can pass for memory, so this check must not lean on the fitted β."""
    present = values[~np.isnan(values)]
    exceeds = present > threshold
    excesses = present[exceeds] - threshold
    relative = excesses / np.median(excesses)
    if _wanders(relative / (1 + relative), excesses.size):  # bounded, so no single value decides
        factors = ", ".join(f"{np.median(part):.2g}" for part in np.array_split(relative, 5))
        what = f"the median excess is {factors} times the overall one"
    elif _wanders(exceeds, min(excesses.size, present.size - excesses.size)):
        shares = ", ".join(f"{part.mean():.0%}" for part in np.array_split(exceeds, 5))
        what = f"the share of {step}s above the threshold is {shares}"
    else:
        return []
    doubt = Doubt(
        "drift",
        cause=f"The level drifts: from fifth to fifth, {what}.",
        effect="That can be a trend, a shift or a season, which pass for a heavier tail, or a very "
        "long memory.",
        cure="Divide by a measure of size, or fit a steady part.",
    )
    return [doubt]


def _wanders(scores: np.ndarray, events: int) -> bool:
    """Are the means of neighbouring blocks much closer than those of any two? (von Neumann)"""
    if events < 2 * _DRIFT_BLOCKS:
        return False
    starts = np.linspace(0, scores.size, _DRIFT_BLOCKS + 1).astype(np.intp)
    means = np.add.reduceat(scores.astype(float), starts[:-1]) / np.diff(starts)
    return bool(np.mean(np.diff(means) ** 2) / 2 < (1 - _DRIFT_CORRELATION) * means.var(ddof=1))


def _dependence_doubts(values: Array, found: Estimate, step: str) -> list[Doubt]:
    beta, gamma, pair_count = found.beta, found.gamma, pairs(values)[0].size
    # Each lag shows a dependence of w β^h against noise near 1/√n. Noise alone stays below 5.
    lags = np.array(LAGS)
    strength = memory_weight(gamma, lags, found.variant) * beta**lags
    if np.linalg.norm(strength) * math.sqrt(pair_count) < 7:
        doubt = Doubt(
            UNIDENTIFIED,
            cause=f"β is not identified: at β = {beta:.3f} and γ = {gamma:.3f} the dependence is "
            f"too weak for {pair_count} pairs of {step}s.",
            effect="With γ or β near 0, the other one and the variant hardly matter.",
            category=IdentificationWarning,
        )
        return [doubt]
    return _boundary_doubts(found) + _stretch_doubts(found)


def _boundary_doubts(found: Estimate) -> list[Doubt]:
    doubts = []
    if found.gamma == 1:
        effect = "the series behaves like a plain ARGP."
        doubts.append(Doubt("gamma at 1", "γ = 1 lies on the boundary:", effect))
    if found.beta >= 0.9995:
        if found.variant == "feedback" and found.gamma < 1:
            effect = "nothing builds up, and a value is held until the next fresh draw."
            cure = "If the series jumps up and then decays, fit it backwards in time."
        else:
            effect, cure = "the memory never fades.", "Look for a drift."
        doubts.append(Doubt("beta at 1", "β = 1 lies on the boundary:", effect, cure))
    return [doubt._replace(category=BoundaryWarning) for doubt in doubts]


def _stretch_doubts(found: Estimate) -> list[Doubt]:
    """A stretch ends when the state is drawn anew, which each step does with a fixed chance."""
    renewal = 1 - found.beta * (found.gamma if found.variant == "feedback" else 1)
    stretches = max(round(found.gpd.excesses.size * renewal), 1)
    if stretches >= _ENOUGH_STRETCHES or found.gpd.excesses.size < FEW_EXCESSES:
        return []
    doubt = Doubt(
        FEW_STRETCHES,
        cause=f"Too few independent stretches: with this memory, the {found.gpd.excesses.size} "
        f"exceedances hold only about {stretches},",
        effect="so the estimates are very uncertain.",
        cure="Seasons or a drift can also make the memory look so long.",
    )
    return [doubt]
