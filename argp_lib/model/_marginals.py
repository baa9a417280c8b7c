"""Marginal laws, seen through their log-odds y = ln(F(x) / (1 - F(x))).

The build-up map is a plain shift in log-odds, and both tails keep their precision there.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special, stats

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
    """Any frozen continuous SciPy distribution."""

    frozen: Any

    def support(self) -> tuple[float, float]:
        return self.frozen.support()

    def to_logodds(self, x: ArrayLike) -> Array:
        with np.errstate(divide="ignore"):
            return self.frozen.logcdf(x) - self.frozen.logsf(x)

    def from_logodds(self, y: ArrayLike) -> Array:
        y = np.asarray(y, dtype=float)
        upper, x = y > 0, np.empty_like(y)
        with np.errstate(divide="ignore"):
            x[upper] = self.frozen.isf(special.expit(-y[upper]))
            x[~upper] = self.frozen.ppf(special.expit(y[~upper]))
        return x[()]


def _softplus(y: ArrayLike) -> Array:
    """ln(1 + e^y). This is np.logaddexp(0, y), at twice the speed."""
    odds = np.exp(np.minimum(y, 700.0))  # from there on the answer is y itself
    total = 1 + odds
    rounded_away = odds - (total - 1)
    return np.maximum(np.log(total) + rounded_away / total, y)


def is_frozen_continuous(marginal: Any) -> bool:
    return isinstance(getattr(marginal, "dist", None), stats.rv_continuous)
