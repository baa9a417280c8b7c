"""Replay a series with several methods, and score them side by side."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from .._checks import Array, check_choice
from .._doubt import Doubt, warn
from .._errors import ArgpError
from ..series._values import as_series
from ._adaptive import Adaptive
from ._base import horizon_sums, quantile_loss
from ._events import Events
from ._request import METHODS, Request, check_train
from ._scores import BLOCKS, scores_of, tie_doubts
from ._yearly import yearly_doubts

DEFAULT_METHODS = ("static", "rolling", "dynamic")


def backtest(
    data: ArrayLike,
    level: float = 0.99,
    *,
    train: int,
    horizon: int = 1,
    methods: Sequence[str] = DEFAULT_METHODS,
    assets: ArrayLike | None = None,
    inflows: ArrayLike | None = None,
    events: Events | None = None,
    **options: Any,
) -> pd.DataFrame:
    """`score_forecasts` for several methods of `liquidity_at_risk`, a row for each.

    All are scored on the same days. Sums over several days are scored on periods that do not
    overlap, as the tests assume. `loss_ratio` is the loss as a share of the first method's.
    `ratio_lower` and `ratio_upper` are a 95% interval for it that allows for dependence: if it
    holds 1, the backtest does not tell the two methods apart.

    It warns if large breaches keep falling on the same dates of the year.

    Parameters
    ----------
    data, level, train, horizon
        As in `liquidity_at_risk`.
    methods
        Any of "static", "rolling", "dynamic" and "adaptive". The first is the yardstick.
    assets, inflows, events
        As in `liquidity_at_risk`. Only "adaptive" uses them, so they add its row if it is lacking.
    **options
        `threshold`, `window`, `model` and `rng`, as in `liquidity_at_risk`.

    Examples
    --------
    >>> twin = al.datasets.paper_twin(rng=0)  # simulated
    >>> scores = al.backtest(twin, 0.95, train=1944, methods=("rolling", "adaptive"))
    >>> print(scores.loc["adaptive", "ratio_upper"] < 1)
    True
    """
    if "method" in options:
        raise ArgpError('A backtest compares several: write methods=("rolling", "adaptive").')
    request = Request(
        level, horizon=horizon, assets=assets, inflows=inflows, events=events, **options
    )
    replay = Replay(data, train, methods, request)
    forecasts = replay.table(request.level)
    scores = score_table(forecasts, level, horizon)
    best = "adaptive" if "adaptive" in forecasts else str(scores["quantile_loss"].idxmin())
    warn(*replay.yearly_doubts(best, forecasts[best].to_numpy()))
    return scores


class Replay:
    """Each method's forecaster for the days from `train` on. They serve any level."""

    def __init__(self, data: ArrayLike, train: int, methods: Sequence[str], request: Request):
        names: list[Any] = (
            list(methods) if np.iterable(methods) and not isinstance(methods, str) else [methods]
        )
        for name in names:
            check_choice("Each of methods", name, METHODS)
        if not names:
            raise ArgpError('methods is empty; try methods=("rolling", "adaptive").')
        if request.needs_adaptive and "adaptive" not in names:
            names.append("adaptive")
        self.series = series = as_series(data)
        self.days = pd.RangeIndex(check_train(train, series), series.size)
        first = self.days.start
        self.forecasters = {name: request.forecaster(name, series, first) for name in names}
        self.outcomes = horizon_sums(series.to_numpy(), request.horizon)[first:]

    def yearly_doubts(self, method: str, held: Array) -> list[Doubt]:
        first, one = self.days.start, self.forecasters[method]
        on_event = (
            one.steady.on_event if isinstance(one, Adaptive) else np.zeros(self.series.size, bool)
        )
        return yearly_doubts(self.series.iloc[first:], held, one.horizon, on_event[first:])

    def table(self, level: float) -> pd.DataFrame:
        first = self.days.start
        columns = {name: one.reserves(level, first) for name, one in self.forecasters.items()}
        return pd.DataFrame(columns | {"outcome": self.outcomes}, self.days)


def outcomes_and_forecasts(
    data: ArrayLike, train: int, methods: Sequence[str], request: Request
) -> pd.DataFrame:
    return Replay(data, train, methods, request).table(request.level)


def score_table(forecasts: pd.DataFrame, level: float, horizon: int) -> pd.DataFrame:
    """For a column `outcome` beside a column for each method."""
    periods = forecasts.iloc[:: int(horizon)]
    complete = periods.notna().all(axis=1).to_numpy()
    outcomes = np.where(complete, periods["outcome"], np.nan)
    held = {name: periods[name].to_numpy() for name in periods if name != "outcome"}
    scores = {name: scores_of(outcomes, amounts, level) for name, amounts in held.items()}
    table = pd.DataFrame(scores).T.astype({"days": int, "breaches": int})
    table["loss_ratio"] = table["quantile_loss"] / table["quantile_loss"].iloc[0]
    table["joint_p"] = table.pop("joint_p")  # the older columns keep their places
    losses = [quantile_loss(outcomes, amounts, level)[complete] for amounts in held.values()]
    table[["ratio_lower", "ratio_upper"]] = [ratio_interval(own, losses[0]) for own in losses]
    table["rate_p"] = table.pop("rate_p")
    ties = [doubt for amounts in held.values() for doubt in tie_doubts(outcomes, amounts, level)]
    warn(*ties[:1])
    return table


def ratio_interval(losses: Array, yardstick: Array) -> tuple[float, float]:
    """95% for Σ losses / Σ yardstick, by a jackknife on the log scale.

    It leaves out one long block of days at a time, so dependence within a block does no harm.
    """
    blocks = min(BLOCKS, math.isqrt(losses.size))
    sums = np.array([part.sum(axis=0) for part in np.array_split(np.c_[losses, yardstick], blocks)])
    without_one = sums.sum(axis=0) - sums
    if without_one.min() <= 0:  # a single block, or all of a method's loss in one
        return np.nan, np.nan
    error = math.sqrt((blocks - 1) * np.log(without_one[:, 0] / without_one[:, 1]).var())
    reach = math.exp(scipy.stats.t.ppf(0.975, blocks - 1) * error)
    ratio = losses.sum() / yardstick.sum()
    return ratio / reach, ratio * reach
