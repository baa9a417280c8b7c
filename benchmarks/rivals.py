"""Simulated series that are no TARGP, to test `check_fit` on. All but GARCH have GPD sizes."""

from collections.abc import Callable

import numpy as np
from scipy import signal, stats

import argp_lib as al

DAYS = 4000
YEAR = 250
Path = Callable[[np.random.Generator], np.ndarray]
_PAPER = al.datasets.paper_model()


def gaussian_copula(rng: np.random.Generator) -> np.ndarray:
    """An AR(1) with the coefficient 0.6."""
    scores = signal.lfilter([0.8], [1, -0.6], rng.normal(size=DAYS + 100))[100:]
    return _PAPER.quantile(stats.norm.cdf(scores))


def moving_maxima(rng: np.random.Generator) -> np.ndarray:
    """The largest of the last three independent draws."""
    windows = np.lib.stride_tricks.sliding_window_view(rng.random(DAYS + 2), 3)
    return _PAPER.quantile(windows.max(axis=1) ** 3)


def garch_returns(rng: np.random.Generator) -> np.ndarray:
    """A GARCH(1, 1) with α = 0.1 and β = 0.85, and normal shocks."""
    variance, returns = 1.0, rng.normal(size=DAYS + 200)
    for t in range(returns.size):
        returns[t] *= variance**0.5
        variance = 0.05 + 0.1 * returns[t] ** 2 + 0.85 * variance
    return returns[200:]


def garch_sizes(rng: np.random.Generator) -> np.ndarray:
    return np.abs(garch_returns(rng))


def garch_losses(rng: np.random.Generator) -> np.ndarray:
    """Half of the days are zero, at random, which hides most of the dependence."""
    return np.maximum(-garch_returns(rng), 0)


def seasonal_scale(rng: np.random.Generator) -> np.ndarray:
    """The paper's model, times a factor that swings between 1/2 and 2 each year."""
    return _PAPER.simulate(DAYS, rng=rng) * 2 ** np.sin(2 * np.pi * np.arange(DAYS) / YEAR)


def yearly_levels(rng: np.random.Generator) -> np.ndarray:
    """Independent days, times a lognormal level with σ = 0.5 that is drawn anew each year."""
    levels = np.repeat(rng.lognormal(0, 0.5, DAYS // YEAR), YEAR)
    return _PAPER.quantile(rng.random(DAYS)) * levels


def reversed_targp(rng: np.random.Generator) -> np.ndarray:
    return _PAPER.simulate(DAYS, rng=rng)[::-1]


RIVALS: dict[str, Path] = {
    "Gaussian AR(1) copula": gaussian_copula,
    "moving maxima": moving_maxima,
    "GARCH, absolute returns": garch_sizes,
    "GARCH, losses only": garch_losses,
    "seasonal scale": seasonal_scale,
    "yearly level shifts": yearly_levels,
    "TARGP, reversed": reversed_targp,
}
