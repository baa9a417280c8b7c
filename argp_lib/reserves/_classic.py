"""The static, rolling and dynamic reserves."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from .._checks import Array, Seed
from ..model._processes import TARGP
from ._base import YEAR, Forecaster, horizon_sums, known_by_then
from ._filter import BinFilter
from ._markov import next_day_quantiles, sum_quantiles


class Rolling(Forecaster):
    """The empirical law of the last `window` completed sums."""

    def __init__(self, values: Array, horizon: int, window: int) -> None:
        super().__init__(values, horizon)
        completed = known_by_then(horizon_sums(values, horizon), horizon)
        self.completed, self.window, self.needed = completed, window, (window + 1) // 2

    def quantiles(self, levels: Array, first: int) -> Array:
        windows = self.completed.rolling(self.window, min_periods=self.needed)
        return np.transpose([windows.quantile(level) for level in levels])[first:]

    def shortfall(self, level: float) -> float:
        sums = np.sort(self.completed.iloc[-self.window :].dropna())[::-1]
        if sums.size < self.needed:
            return np.nan
        # The largest sums count in full, and the one at the edge of the tail in part.
        weights = np.clip((1 - level) * sums.size - np.arange(sums.size), 0, 1)
        return float(np.average(sums, weights=weights))


class RollingWithTail(Rolling):
    """The same up to 99%. Beyond, where a year has too few days, the tail is exponential.

    With a `size` for each day t ≤ n, it is the law of the sums as a share of that.
    """

    def __init__(self, values: Array, horizon: int, size: Array | None = None) -> None:
        super().__init__(values, horizon, window=YEAR)
        self.size = np.ones(values.size + 1) if size is None else size
        self.completed = self.completed / pd.Series(self.size).shift(horizon)

    def quantiles(self, levels: Array, first: int) -> Array:
        body, places = np.unique(np.minimum(levels, 0.99), return_inverse=True)
        table = super().quantiles(body, first)[:, places]
        if levels.max() > 0.99:
            three_largest = super().quantiles(1 - np.arange(3) / (YEAR - 1), first)
            mean_excess = three_largest.mean(axis=1) - table[:, levels.argmax()]
            rarity = np.log(np.maximum(0.01 / (1 - levels), 1))
            table += np.outer(np.maximum(mean_excess, 0), rarity)
        return self.size[first:, None] * table


class FromModel(Forecaster):
    """Forecasts from a process that describes max(values - threshold, 0)."""

    def __init__(
        self, values: Array, horizon: int, model: TARGP, threshold: float, rng: Seed
    ) -> None:
        super().__init__(values, horizon)
        self.model, self.threshold, self.rng = model, threshold, rng
        self.tail_shape, self.is_simulated = model.xi, horizon > 1


class Static(FromModel):
    """The model's marginal law, with independent days."""

    def quantiles(self, levels: Array, first: int) -> Array:
        if self.horizon == 1:
            heights = self.model.quantile(levels)
        else:
            paths = max(50_000, round(100 / (1 - levels.max())))
            days = replace(self.model, gamma=0.0).simulate(self.horizon, paths=paths, rng=self.rng)
            heights = np.quantile(days.sum(axis=1), levels)
        return np.tile(heights + self.horizon * self.threshold, (self.values.size + 1 - first, 1))


class Dynamic(FromModel):
    """The model's law, given the days seen so far."""

    sums_from_bins = False  # several times faster for a feedback process, and a little coarser

    @property
    def excess(self) -> Array:
        return np.maximum(self.values - self.threshold, 0)

    @cached_property
    def beliefs(self) -> Array:
        return BinFilter(self.model).beliefs(self.excess)

    def quantiles(self, levels: Array, first: int) -> Array:
        model, horizon, excess = self.model, self.horizon, self.excess
        is_markov = model.variant == "feedback" or model.gamma == 1
        if horizon == 1 and is_markov:
            return self.threshold + next_day_quantiles(excess, model, levels, first)
        tracker, beliefs = BinFilter(model), self.beliefs[first:]
        if horizon == 1:
            return self.threshold + tracker.next_day_quantiles(beliefs, levels)
        sums = tracker.sum_quantiles(beliefs, levels, horizon, self.rng)
        today = excess[first - 1 :]
        if is_markov and not self.sums_from_bins and (today > 0).any():
            # A positive day gives the state exactly, which beats any bin.
            sums[today > 0] = sum_quantiles(today[today > 0], model, levels, horizon, self.rng)
        return horizon * self.threshold + sums
