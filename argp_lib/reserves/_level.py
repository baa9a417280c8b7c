"""The running level: how large is the outflow these days?"""

import numpy as np
import pandas as pd

from .._checks import Array

# {half-life in days: weight}. The long mean keeps quiet months from taking the level to zero.
MIX = {2: 0.3, 20: 0.5, 1000: 0.2}
INFLOW_WEIGHT = 0.1
CAP = 5  # a day, or a run of inflows, counts as at most so many times the running level


def running_level(
    values: Array, assets: Array | None = None, inflows: Array | None = None
) -> Array:
    """Entry t ≤ n: a mix of fading means of the days before t.

    It starts with the first outflow, and is NaN until then. It stands still on a missing day.
    """
    started = np.maximum.accumulate(values > 0)
    outflows = np.where(started, np.maximum(values, 0), np.nan)
    level = np.zeros(values.size)
    for half_life, weight in MIX.items():
        mean = fading_mean(outflows, half_life)
        if assets is not None:
            mean = mean * _growth(assets, outflows, half_life)
        level += weight * mean
    if inflows is not None:  # money that has just come in often leaves again soon
        recent = fading_mean(inflows, min(MIX))
        recent = np.where(np.isnan(recent), level, np.minimum(recent, CAP * level))
        level += INFLOW_WEIGHT * (recent - level)
    return np.r_[np.nan, level]


def fading_mean(values: Array, half_life: float) -> Array:
    """Entry t: the mean of the observed days up to t, whose weights halve with each half-life."""
    return pd.Series(values).ewm(halflife=half_life, ignore_na=True).mean().to_numpy()


def _growth(assets: Array, outflows: Array, half_life: float) -> Array:
    """The latest assets, as a multiple of those that the same fading mean's outflows came from."""
    before = np.where(np.isnan(outflows), np.nan, np.r_[np.nan, assets[:-1]])
    return np.nan_to_num(assets / fading_mean(before, half_life), nan=1)
