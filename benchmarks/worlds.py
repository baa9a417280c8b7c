"""Five simulated worlds with daily values, whose return levels are known."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from scipy import signal

import argp_lib as al

World = Callable[[int, np.random.Generator], np.ndarray]  # so many days, from 1 January on
YEAR = 365.25


def _season(days: int) -> np.ndarray:
    return np.cos(2 * np.pi * np.arange(days) / YEAR)


def _weather(days: int, memory: float, rng: np.random.Generator) -> np.ndarray:
    """A Gaussian AR(1) with variance 1."""
    shocks = rng.normal(size=days + 200) * np.sqrt(1 - memory**2)
    return signal.lfilter([1], [1, -memory], shocks)[200:]


def heat(days: int, rng: np.random.Generator) -> np.ndarray:
    """A season plus Gaussian weather, read to a tenth of a degree. Its ξ is about -0.2."""
    return (20 - 10 * _season(days) + 3.5 * _weather(days, 0.7, rng)).round(1)


def rain(days: int, rng: np.random.Generator) -> np.ndarray:
    """Wet days in runs, with Weibull amounts that follow the season. Its ξ is a little above 0."""
    is_wet = _weather(days, 0.5, rng) > 0.3
    return (is_wet * 6 * (1 + 0.4 * _season(days)) * rng.weibull(0.75, days)).round(1)


def river(days: int, rng: np.random.Generator) -> np.ndarray:
    """That rain, run off faster when the ground is wet, through a quick and a slow reservoir."""
    runoff = rain(days, rng) * np.exp(0.4 * _weather(days, 0.98, rng))
    quick, slow = (signal.lfilter([1 - kept], [1, -kept], runoff) for kept in (0.7, 0.98))
    return 0.7 * quick + 0.3 * slow


def process(xi: float, days: int, rng: np.random.Generator) -> np.ndarray:
    return al.MARGP(xi, 1, beta=0.8619, gamma=0.5778).simulate(days, rng=rng)


WORLDS: dict[str, World] = {
    "heat": heat,
    "rain": rain,
    "river": river,
    "MARGP, ξ = 0.25": partial(process, 0.25),
    "MARGP, ξ = 0.55": partial(process, 0.55),
}


def dated(world: World, years: float, rng: np.random.Generator) -> pd.Series:
    days = round(years * YEAR)
    return pd.Series(world(days, rng), pd.date_range("1700-01-01", periods=days))


def simulated_maxima(world: World, rng: np.random.Generator) -> np.ndarray:
    """Those of 400 years."""
    starts = np.round(np.arange(400) * YEAR).astype(np.intp)
    return np.maximum.reduceat(world(round(400 * YEAR), rng), starts)
