"""What all methods share: each forecasts quantiles of the sum over the coming days."""

from abc import ABC, abstractmethod

import numpy as np
import pandas as pd
import scipy
from numpy.typing import NDArray
from scipy import special

from .._checks import Array, check_within
from .._doubt import Doubt, warn
from .._errors import ArgpError, ShapeWarning

Marks = NDArray[np.bool_]  # a yes or no for each day
YEAR = 250  # working days


class Forecaster(ABC):
    """Holds the values of days 0, ..., n - 1, and forecasts any day t ≤ n from those before it."""

    def __init__(self, values: Array, horizon: int) -> None:
        self.values, self.horizon = values, horizon
        self.tail_shape, self.is_simulated = 0.0, False  # of the forecast for day n

    @abstractmethod
    def quantiles(self, levels: Array, first: int) -> Array:
        """A row for each day first, ..., n, and a column for each level."""

    def shortfall(self, level: float) -> float:
        """For day n: the mean of the quantiles above `level`."""
        check_mean(self.tail_shape)
        return self.mean_of_quantiles(level, self.tail_shape)

    def reserves(self, level: float, first: int) -> Array:
        return self.quantiles(np.array([level]), first)[:, 0]

    def next_reserve(self, level: float) -> float:
        """For day n."""
        return float(self.reserves(level, self.values.size)[0])

    def mean_of_quantiles(self, level: float, xi: float) -> float:
        """`shortfall` by integration, for a law that ends in a GPD tail of shape `xi`."""
        check_within("For an expected shortfall, level", level, 0, 0.999999)
        if self.is_simulated and level > 0.999:
            raise ArgpError(
                "For the expected shortfall of a simulated sum over several days, level must be "
                f"at most 0.999; got {level:g}."
            )
        # A share exp(-r) of the tail lies beyond each quantile. Simulation reaches less far.
        depth = 3 if self.is_simulated else 7
        shares = np.exp(-np.linspace(0, depth, 20 * depth + 1))
        heights = self.quantiles(1 - (1 - level) * shares, self.values.size)[0]
        # The rest is a GPD, whose scale shows in the climb over the last unit of r.
        scale = (heights[-1] - heights[-21]) / special.exprel(-xi)
        rest = shares[-1] * (heights[-1] + scale / (1 - xi))
        return float(scipy.integrate.trapezoid(heights, 1 - shares) + rest)


def check_mean(xi: float) -> None:
    if xi >= 1:
        raise ArgpError(
            f"The expected shortfall does not exist: the tail has ξ = {xi:.2f}, and from "
            "ξ = 1 on it is so heavy that its mean is infinite. Quantiles still exist, so use "
            "reserve at a higher level."
        )
    if xi > 0.9:
        doubt = Doubt(
            "nearly no mean",
            cause=f"The tail has ξ = {xi:.2f}.",
            effect="The expected shortfall grows like 1 / (1 - ξ), so a small error in ξ "
            "changes it many times over.",
            category=ShapeWarning,
        )
        warn(doubt)


def horizon_sums(values: Array, horizon: int) -> Array:
    """Entry t: the sum over days t, ..., t + horizon - 1; NaN if one is missing or yet to come."""
    padded = np.r_[values, np.full(horizon - 1, np.nan)]
    return np.lib.stride_tricks.sliding_window_view(padded, horizon).sum(axis=1)


def completed_sums(values: Array, horizon: int) -> Array:
    """`horizon_sums`, scaled up where at most half of the days are missing."""
    seen = horizon_sums(1.0 * ~np.isnan(values), horizon)
    enough = np.where(2 * seen >= horizon, seen, np.nan)
    return horizon_sums(np.nan_to_num(values), horizon) * horizon / enough


def known_by_then(sums: np.ndarray, horizon: int) -> pd.Series:
    """Entry t ≤ n: the sum whose last day is t - 1."""
    return pd.Series(np.r_[sums, np.nan]).shift(horizon)


def quantile_loss(outcomes: Array, forecasts: Array, level: float | Array) -> Array:
    """level × the cash that was lacking + (1 - level) × the cash that was not used."""
    lacking = outcomes - forecasts
    return lacking * (level - (lacking < 0))
