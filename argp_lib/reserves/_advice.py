"""The reserve for the coming days, beside its own record on the recent past."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from .._doubt import Doubt
from ._adaptive import Adaptive, days_needed
from ._backtest import ratio_interval
from ._base import YEAR, horizon_sums, quantile_loss
from ._classic import Rolling
from ._scores import (
    passes_without_clusters,
    passing_breaches,
    passing_factors,
    scores_of,
    with_exact_ties,
)
from ._yearly import yearly_doubts

_FEWEST_SCORED, _MOST_SCORED = 20, 2000  # periods, and rows


class ReserveTrial(NamedTuple):
    """The scores are those of `backtest`, with the rolling quantile as the yardstick."""

    history: pd.DataFrame  # the `outcome` and the reserve `held`, for each row
    periods: int
    breaches: int
    ties: int
    expected: float
    passed: bool
    allowed: tuple[int, int]  # see `passing_breaches`
    passes_without_clusters: bool
    factors: tuple[float, float]  # see `passing_factors`
    overshoot: float  # the largest outcome ÷ reserve of a breach; NaN if a reserve of 0 had one
    loss_ratio: float
    ratio_interval: tuple[float, float]
    rolling: float  # the yardstick's reserve for the coming days
    doubts: list[Doubt]


def try_reserve(series: pd.Series, adaptive: Adaptive, level: float) -> ReserveTrial | None:
    """On at most the second half; None if that is too short. Each forecast knows only its past."""
    horizon, values = adaptive.horizon, series.to_numpy()
    enough = int(np.searchsorted(series.notna().cumsum(), days_needed(horizon))) + 1
    first = max(series.size // 2, series.size - _MOST_SCORED, enough)
    if first >= series.size:
        return None
    outcomes, held = horizon_sums(values, horizon)[first:], adaptive.reserves(level, first)[:-1]
    held = with_exact_ties(outcomes, held)
    rolling = Rolling(values, horizon, YEAR).reserves(level, first)
    periods = np.c_[outcomes, held, rolling[:-1]][::horizon]  # they must not overlap
    actual, own, yardstick = periods[~np.isnan(periods).any(axis=1)].T
    if actual.size < _FEWEST_SCORED:
        return None
    scores = scores_of(actual, own, level)
    losses = quantile_loss(actual, own, level), quantile_loss(actual, yardstick, level)
    short = actual > own
    has_overshoot = short.any() and own[short].min() > 0
    on_event = adaptive.steady.on_event[first : series.size]
    return ReserveTrial(
        history=pd.DataFrame({"outcome": outcomes, "held": held}, series.index[first:]),
        periods=actual.size,
        breaches=int(scores["breaches"]),
        ties=int(np.sum(actual == own)),
        expected=(1 - level) * actual.size,
        passed=bool(scores["rate_p"] >= 0.05),
        allowed=passing_breaches(short, level),
        passes_without_clusters=passes_without_clusters(short, level),
        factors=passing_factors(actual, own, level),
        overshoot=float(np.max(actual[short] / own[short])) if has_overshoot else np.nan,
        loss_ratio=float(losses[0].sum() / losses[1].sum()) if losses[1].any() else np.nan,
        ratio_interval=ratio_interval(*losses),
        rolling=float(rolling[-1]),
        doubts=yearly_doubts(series.iloc[first:], held, horizon, on_event),
    )
