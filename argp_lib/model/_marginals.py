"""Marginal laws, seen through their log-odds y = ln(F(x) / (1 - F(x))).

The build-up map is a plain shift in log-odds, and both tails keep their precision there.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy import special

from .._checks import Array


def gpd_excess(xi: float, sigma: float, log_rarity: ArrayLike) -> Any:
    """x = σ (exp(ξ r) - 1) / ξ: the GPD value that is exceeded with probability exp(-r)."""
    r = np.asarray(log_rarity, dtype=float)
    if abs(xi) < 1e-100:
        return sigma * r
    with np.errstate(over="ignore"):
        return np.expm1(xi * r) * (sigma / xi)


def gpd_log_rarity(xi: float, sigma: float, x: ArrayLike) -> Any:
    """r = -ln(1 - G(x)) = ln(1 + ξ x / σ) / ξ, the inverse of `gpd_excess`."""
    scaled = np.maximum(np.asarray(x, dtype=float), 0) / sigma
    if abs(xi) < 1e-100:
        return scaled
    with np.errstate(divide="ignore"):
        return np.log1p(np.maximum(xi * scaled, -1)) / xi


@dataclass(frozen=True)
class GPDLaw:
    """The generalized Pareto law, written out because SciPy's is several times slower."""

    xi: float
    sigma: float

    def support(self) -> tuple[float, float]:
        return 0.0, -self.sigma / self.xi if self.xi < 0 else math.inf

    def to_logodds(self, x: ArrayLike) -> Array:
        rarity = gpd_log_rarity(self.xi, self.sigma, x)
        with np.errstate(divide="ignore"):
            return rarity + np.log(-np.expm1(-rarity))

    def from_logodds(self, y: ArrayLike) -> Array:
        return gpd_excess(self.xi, self.sigma, _softplus(y))


@dataclass(frozen=True)
class SciPyLaw:
    """A continuous SciPy distribution: a frozen one, or one in the new style."""

    law: Any

    @property
    def name(self) -> str:
        if _is_new_style(self.law):
            return type(self.law).__name__
        return self.law.dist.name.replace("_", " ")

    def support(self) -> tuple[float, float]:
        return self.law.support()

    def to_logodds(self, x: ArrayLike) -> Array:
        log_above = self.law.logccdf if _is_new_style(self.law) else self.law.logsf
        with np.errstate(divide="ignore"):
            return self.law.logcdf(x) - log_above(x)

    def from_logodds(self, y: ArrayLike) -> Array:
        if _is_new_style(self.law):
            from_below, from_above = self.law.icdf, self.law.iccdf
        else:
            from_below, from_above = self.law.ppf, self.law.isf
        y = np.asarray(y, dtype=float)
        upper, x = y > 0, np.empty_like(y)
        with np.errstate(divide="ignore"):
            x[upper] = from_above(special.expit(-y[upper]))
            x[~upper] = from_below(special.expit(y[~upper]))
        return x[()]


def _softplus(y: ArrayLike) -> Array:
    """ln(1 + e^y). This is np.logaddexp(0, y), at twice the speed."""
    odds = np.exp(np.minimum(y, 700.0))  # from there on the answer is y itself
    total = 1 + odds
    rounded_away = odds - (total - 1)
    return np.maximum(np.log(total) + rounded_away / total, y)


def is_continuous_law(marginal: Any) -> bool:
    if _is_new_style(marginal):
        # SciPy does not export the base classes, so they are known by name.
        return all(base.__name__ != "DiscreteDistribution" for base in type(marginal).__mro__)
    return isinstance(getattr(marginal, "dist", None), scipy.stats.rv_continuous)


def _is_new_style(marginal: Any) -> bool:
    return hasattr(marginal, "iccdf") and not isinstance(marginal, type)
