"""β and γ by least squares between the model's copula and the data's, at several lags."""

from functools import cache
from typing import NamedTuple

import numpy as np

from .._checks import Array
from .._errors import FitError
from ..model._dependence import argp_excess, memory_weight

LAGS = (1, 2, 3, 5, 10, 20)
LEVELS = 10
MIN_PAIRS = 20
_GAMMAS = np.linspace(0, 1, 2001)
_STRIDE = 25  # the first search for γ takes every 25th of them
_OFFSETS = np.linspace(-1, 1, 21)


class EmpiricalCopula(NamedTuple):
    levels: Array
    lags: Array
    excess: Array  # C_h(a, c) - a c, indexed by lag, a and c


class CopulaFit(NamedTuple):
    beta: float
    gamma: float
    unexplained: float  # the distance that is left, as a share of the distance to independence


def empirical_copula(values: Array, threshold: float) -> EmpiricalCopula:
    """The data's copula at distinct levels from u* up. It uses ranks alone, so ties do no harm."""
    missing = np.isnan(values)
    ordered = np.sort(values[~missing])
    censored = np.searchsorted(ordered, threshold, side="right")
    ranks = np.linspace(censored, ordered.size, LEVELS, endpoint=False).astype(int)
    cuts = np.unique(ordered[ranks[ranks > 0] - 1])
    cuts = cuts[cuts < ordered[-1]]
    if cuts.size < 2:
        raise FitError("The series takes too few distinct values to estimate β and γ.")
    levels = np.searchsorted(ordered, cuts, side="right") / ordered.size

    # Missing days go to a bin of their own, which is then cut off: they pair with nothing.
    size = cuts.size + 2
    bins = np.where(missing, size - 1, np.searchsorted(cuts, values))
    cells = [np.bincount(bins[:-h] * size + bins[h:], minlength=size**2) for h in LAGS]
    counts = np.reshape(cells, (-1, size, size))[:, :-1, :-1]
    totals = counts.sum(axis=(1, 2))
    if totals[0] < MIN_PAIRS:
        raise FitError(
            f"Too few pairs of consecutive days: {totals[0]}, and β and γ need at least "
            f"{MIN_PAIRS}. A missing value breaks both pairs that it belongs to."
        )
    usable = totals >= MIN_PAIRS
    joint = counts[usable].cumsum(axis=1).cumsum(axis=2) / totals[usable, None, None]
    excess = joint[:, :-1, :-1] - joint[:, :-1, -1:] * joint[:, -1:, :-1]
    return EmpiricalCopula(levels, np.array(LAGS)[usable], excess)


def closest_copula(copula: EmpiricalCopula, variant: str) -> CopulaFit:
    """Minimise Σ (data - w_h M_h(β))² over β and γ, where M_h is `argp_excess`.

    Multiplied out, that is Σ data² + Σ_h (w_h² Σ M_h² - 2 w_h Σ M_h data).
    """
    a, c, lags = copula.levels[:, None], copula.levels[None, :], copula.lags
    weights = _weight_terms(tuple(lags.tolist()), variant)
    total = (copula.excess**2).sum()

    # The distance has kinks in β, so zoom in on a grid.
    beta = 0.5
    for reach in (0.5, 0.05, 0.005, 0.0005):
        betas = np.clip(beta + reach * _OFFSETS, 0, 1)
        shape = argp_excess(a, c, (betas[:, None] ** lags)[:, :, None, None])
        squares = np.einsum("bhac,bhac->bh", shape, shape)
        products = np.einsum("bhac,hac->bh", shape, copula.excess)
        gammas, changes = _best_gammas(np.hstack([squares, products]), weights)
        best = (total + changes).argmin()
        beta = round(float(betas[best]), 5)
    unexplained = float((total + changes[best]) / total) if total > 0 else 1.0
    return CopulaFit(beta, float(gammas[best]), unexplained)


def copula_residuals(excess: Array, beta: float, gamma: float, variant: str) -> Array:
    """The data's copula minus the model's, indexed by lag, a and c."""
    levels, lags, observed = empirical_copula(excess, 0)
    lags = lags[:, None, None]
    shape = argp_excess(levels[:, None], levels[None, :], beta**lags)
    return observed - memory_weight(gamma, lags, variant) * shape


@cache
def _weight_terms(lags: tuple[int, ...], variant: str) -> Array:
    """A row for each γ: w_h² for all lags, and then -2 w_h."""
    w = memory_weight(_GAMMAS[:, None], np.array(lags), variant)
    return np.hstack([w**2, -2 * w])


def _best_gammas(sums: Array, weights: Array) -> tuple[Array, Array]:
    """For each row of `sums`, the γ that lowers the distance most, and the change that it makes."""
    rough = _STRIDE * (sums @ weights[::_STRIDE].T).argmin(axis=1)
    nearby = np.clip(rough[:, None] + np.arange(-_STRIDE, _STRIDE + 1), 0, _GAMMAS.size - 1)
    changes = np.einsum("bgh,bh->bg", weights.take(nearby, axis=0), sums)
    rows, best = np.arange(len(sums)), changes.argmin(axis=1)
    return _GAMMAS[nearby[rows, best]], changes[rows, best]
