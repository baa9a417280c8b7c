"""Score forecasts of a quantile against what happened."""

import math

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike
from scipy import special

from .._checks import Array, check_number
from .._doubt import Doubt, warn
from .._errors import ArgpError
from ..series._dates import date_doubts, dates_of
from ..series._values import as_numbers, as_values, pairs
from ._base import Marks, quantile_loss

BLOCKS = 10


def score_forecasts(outcomes: ArrayLike, forecasts: ArrayLike, level: float) -> pd.Series:
    """Breaches, the p-values of four tests, the mean quantile loss and the mean reserve.

    `rate_p`: is the breach rate 1 - level? It allows for clusters and for ties. Kupiec's test asks
    the same of independent breaches. Christoffersen: is a breach independent of the one before?
    His joint test asks both at once. The loss is level × the cash that was lacking + (1 - level) ×
    the cash that was not used; lower is better.

    Parameters
    ----------
    outcomes, forecasts
        Lists, arrays or Series for the same days. A day on which either is missing is not scored.
    level
        The quantile that the forecasts aim at.

    Returns
    -------
    Series
        The scored `days`, the `breaches` and their `rate`; `kupiec_p`, `christoffersen_p` (NaN
        without a breach) and `joint_p`; the mean `quantile_loss`; the `mean_reserve`; and
        `rate_p` (NaN with fewer than ten days).

    Examples
    --------
    >>> scores = al.score_forecasts([0, 3, 1, 0], [1, 1, 1, 1], 0.9)
    >>> print(scores["rate"], round(scores["quantile_loss"], 2))
    0.25 0.5
    """
    level = check_number("level", level, 0, 1, strict=True)
    actual, held = as_values(outcomes, "outcomes"), as_numbers(forecasts, "forecasts")
    warn(*date_doubts(forecasts, "forecasts"))
    if actual.size != held.size:
        raise ArgpError(
            f"There are {actual.size} outcomes but {held.size} forecasts; use data[train:]."
        )
    dates = [found for found in map(dates_of, (outcomes, forecasts)) if found is not None]
    if len(dates) == 2 and not dates[0].equals(dates[1]):
        cause = "The outcomes and forecasts have different dates,"
        warn(Doubt("other dates", cause, effect="and are paired by position."))
    warn(*tie_doubts(actual, held, level))
    return scores_of(actual, held, level)


def with_exact_ties(actual: Array, held: Array) -> Array:
    """`held`, where a fixed payment of 50 must not breach a reserve of 49.99999999999999."""
    return np.where(np.isclose(actual, held, rtol=1e-12, atol=0), actual, held)


def scores_of(actual: Array, held: Array, level: float) -> pd.Series:
    held = with_exact_ties(actual, held)
    scored = ~np.isnan(actual - held)
    if not scored.any():
        raise ArgpError("No day has both an outcome and a forecast.")
    breached = np.where(scored, actual > held, np.nan)
    days, breaches = scored.sum(), np.nansum(breached)
    kupiec = _kupiec(days, breaches, level)
    earlier, later = pairs(breached)
    steps = np.bincount((2 * earlier + later).astype(np.intp), minlength=4).reshape(2, 2)
    christoffersen = 2 * (sum(map(_best_loglik, steps)) - _best_loglik(steps.sum(axis=0)))
    scores = {
        "days": days,
        "breaches": breaches,
        "rate": breaches / days,
        "kupiec_p": scipy.stats.chi2.sf(kupiec, 1),
        "christoffersen_p": scipy.stats.chi2.sf(christoffersen, 1) if breaches else np.nan,
        "quantile_loss": np.nanmean(quantile_loss(actual, held, level)),
        "mean_reserve": held[scored].mean(),
        "joint_p": scipy.stats.chi2.sf(kupiec + christoffersen, 2),
        "rate_p": _rate_p(actual[scored], held[scored], level),
    }
    return pd.Series(scores)


def _kupiec(days: int, breaches: ArrayLike, level: float) -> Array:
    """Twice the log-likelihood of the observed rate, minus twice that of the promised one."""
    kept = days - np.asarray(breaches)
    gain = special.rel_entr(kept, days * level) + special.rel_entr(breaches, days * (1 - level))
    return 2 * gain


def _inflation(breached: Marks) -> float:
    """How much more the breach rates of ten blocks vary than those of independent days."""
    rate = breached.mean()
    if not 0 < rate < 1:
        return 1.0
    rates = [block.mean() for block in np.array_split(breached, BLOCKS)]
    return max(np.var(rates, ddof=1) / (rate * (1 - rate) * BLOCKS / breached.size), 1)


def _rate_p(actual: Array, held: Array, level: float) -> float:
    """Kupiec's statistic over the inflation has about an F law."""
    days, breached = actual.size, actual > held
    if days < BLOCKS:
        return np.nan
    # A true quantile has at most the promised share above it, and at least that at or above it.
    breaches = np.clip((1 - level) * days, breached.sum(), np.sum(actual >= held))
    statistic = _kupiec(days, breaches, level) / _inflation(breached)
    return float(scipy.stats.f.sf(statistic, 1, BLOCKS - 1))


def _passing_counts(days: int, level: float, inflation: float) -> tuple[int, int]:
    counts = np.arange(days + 1)
    statistics = _kupiec(days, counts, level) / inflation
    passing = counts[statistics <= scipy.stats.f.isf(0.05, 1, BLOCKS - 1)]
    return int(passing.min()), int(passing.max())


def passing_breaches(breached: Marks, level: float) -> tuple[int, int]:
    """The fewest and the most for a rate_p of at least 5%, with clusters like these."""
    return _passing_counts(breached.size, level, _inflation(breached))


def passes_without_clusters(breached: Marks, level: float) -> bool:
    fewest, most = _passing_counts(breached.size, level, inflation=1)
    return bool(fewest <= breached.sum() <= most)


def passing_factors(actual: Array, held: Array, level: float) -> tuple[float, float]:
    """The least and the most by which `held` can be multiplied, for a rate_p of at least 5%.

    It is a 95% interval for the factor that would have kept the promise. The clusters are taken
    to be those of `held` itself, so the interval holds 1 just if its own rate_p passes.
    """
    fewest_breaches, most_breaches = passing_breaches(actual > held, level)
    # The factor that each day would have needed. None changes a reserve of zero.
    needed = np.divide(actual, held, out=np.where(actual > held, np.inf, 0), where=held > 0)
    with_ties = np.where((held <= 0) & (actual == held), np.inf, needed)
    least = np.r_[np.sort(needed)[::-1], 0][most_breaches]
    most = np.r_[np.inf, np.sort(with_ties)[::-1]][fewest_breaches]
    return max(float(least), 0), max(float(most), 0)


def tie_doubts(actual: Array, held: Array, level: float) -> list[Doubt]:
    """Ties matter if breaches are lacking, and the ties are more than their standard error."""
    held = with_exact_ties(actual, held)
    ties, promised = np.sum(actual == held), (1 - level) * np.sum(~np.isnan(actual - held))
    if np.sum(actual > held) >= promised or ties <= max(math.sqrt(promised), 1):
        return []
    doubt = Doubt(
        "ties",
        cause=f"Ties: {ties} outcomes equal their forecast, and count as no breach.",
        effect="Even the true quantile then has too few breaches for kupiec_p and joint_p.",
        cure="Go by rate_p, which allows for ties, and by the loss.",
        mouse_cure="Go by the test of the rate that is shown, and by the loss.",
    )
    return [doubt]


def _best_loglik(counts: np.ndarray) -> float:
    """The log-likelihood of category counts at their own frequencies."""
    return float(special.xlogy(counts, counts / max(counts.sum(), 1)).sum())
