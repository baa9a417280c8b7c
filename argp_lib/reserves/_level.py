"""The running level: how large is the outflow these days, and after inflows or on an event?"""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from .._checks import Array
from ._base import YEAR, Marks, completed_sums
from ._scaled import WINDOW

# {half-life in days: weight}. The long mean keeps quiet months from taking the level to zero.
MIX = {2: 0.3, 20: 0.5, 1000: 0.2}
CAP = 5  # a day, or a run of inflows, counts as at most so many times the running level


def running_level(values: Array, assets: Array | None = None) -> Array:
    """Entry t ≤ n: a mix of fading means of the days before t.

    It is NaN until the first outflow, and in an empty fund. It stands still on a missing day.
    """
    started = np.maximum.accumulate(values > 0)
    outflows = np.where(started, np.maximum(values, 0), np.nan)
    if assets is not None:
        outflows[1:][assets[:-1] == 0] = np.nan
    level = np.zeros(values.size)
    for half_life, weight in MIX.items():
        mean = fading_mean(outflows, half_life)
        if assets is not None:
            mean = mean * _growth(assets, outflows, half_life)
        level += weight * mean
    return np.r_[np.nan, np.where(level > 0, level, np.nan)]


def with_inflows(level: Array, values: Array, inflows: Array, horizon: int) -> Array:
    """Money that has just come in often leaves again soon: move the level towards the inflows.

    It goes at most half the way, by the slope of the earlier outflows on the inflows before them.
    """
    recent = np.r_[np.nan, fading_mean(inflows, half_life=2 * horizon)]
    coming = np.r_[completed_sums(values, horizon) / horizon, np.nan]
    came_in, left = (pd.Series(np.minimum(flow / level, CAP)) for flow in (recent, coming))
    past = came_in.where(left.notna()).ewm(halflife=WINDOW)
    weight = (past.cov(left) / past.var()).shift(horizon).clip(0, 0.5)
    return level * (1 + (weight * (came_in - 1)).fillna(0).to_numpy())


def with_events(ordinary: Array, values: Array, marks: Sequence[Marks], size: Array) -> Array:
    """Change the scale of each event by what earlier ones of its kind have shown.

    Row t ≤ n of `ordinary` has the scales of days t, t + 1, ..., as seen before day t. More than
    those is an extra payment, in proportion to `size`, the assets. Less is a factor below 1.
    """
    scale = ordinary
    for kind in marks:
        teaches = kind[: values.size] & ~np.isnan(values) & (size[:-1] > 0)
        days = np.where(teaches[:, None], np.c_[values, scale[:-1, 0], size[:-1]], 0)
        sums = pd.DataFrame(days).ewm(halflife=YEAR).sum().to_numpy()
        paid, expected, sizes = np.vstack([np.zeros(3), np.maximum(sums, 0)]).T
        with np.errstate(invalid="ignore"):  # 0 / 0 until an event has been seen
            factor = np.nan_to_num(np.minimum(paid, expected) / expected, nan=1)
            extra = np.nan_to_num(np.maximum(paid - expected, 0) / sizes * size)
        ahead = np.lib.stride_tricks.sliding_window_view(kind, scale.shape[1])[: size.size]
        scale = np.where(ahead, factor[:, None] * scale + extra[:, None], scale)
    return scale


def fading_mean(values: Array, half_life: float) -> Array:
    """Entry t: the mean of the observed days up to t, whose weights halve with each half-life."""
    return pd.Series(values).ewm(halflife=half_life, ignore_na=True).mean().to_numpy()


def _growth(assets: Array, outflows: Array, half_life: float) -> Array:
    """The latest assets, as a multiple of those that the same fading mean's outflows came from."""
    before = np.r_[np.nan, assets[:-1]]
    before[np.isnan(outflows)] = np.nan
    return np.nan_to_num(assets / fading_mean(before, half_life), nan=1)
