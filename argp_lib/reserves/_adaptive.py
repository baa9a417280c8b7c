"""The adaptive reserve: a blend of three forecasts.

steady:   running level × calendar factor × a quantile of the remainder
fast:     the same with a level that is nearly yesterday's value, and no calendar
process:  the dynamic reserve of a fitted TARGP
"""

from collections.abc import Collection

import numpy as np
import pandas as pd

from .._checks import Seed
from .._doubt import Doubt, warn
from .._errors import ArgpError
from ..inference._gpd import FEW_EXCESSES
from ..model._processes import TARGP
from ..series._dates import dates_of
from ..series._values import FLIP_SIGN, negative_values
from ._base import Forecaster
from ._blend import Blend
from ._calendar import FIRST_ROWS, calendar_factors
from ._classic import Dynamic
from ._refitted import Refitted
from ._scaled import Scaled, running_level

# {half-life in days: weight}. The long mean keeps quiet months from taking the level to zero.
STEADY = {2: 0.3, 20: 0.5, 1000.0: 0.2}
FAST = {0.3: 0.95, 20: 0.04, 1000: 0.01}
PARTS = ("level", "calendar", "fast", "process", "correction")
STALE_DAYS = 60


class Adaptive(Blend):
    """Leave out some of `parts` to see what they do. A `model` replaces the refitted process."""

    def __init__(
        self,
        series: pd.Series,
        horizon: int,
        *,
        model: TARGP | None = None,
        threshold: float = 0.0,
        rng: Seed = 0,
        parts: Collection[str] = PARTS,
    ) -> None:
        values = series.to_numpy()
        self.level = running_level(values, STEADY)
        dates = dates_of(series) if "calendar" in parts else None
        self.calendar = calendar_factors(values / self.level[:-1], dates, horizon)
        scale = self.level * self.calendar if "level" in parts else self.calendar
        self.steady = Scaled(values, horizon, scale)
        members: dict[str, Forecaster] = {"steady": self.steady}
        if "fast" in parts:
            members["fast"] = Scaled(values, horizon, running_level(values, FAST))
        if "process" in parts:
            # One seed for all simulated sums, so that none depends on how many others follow.
            seed = int(np.random.default_rng(rng).integers(2**63))
            if model is None:
                members["process"] = Refitted(values, horizon, threshold, seed)
            else:
                members["process"] = Dynamic(values, horizon, model, threshold, seed)
        super().__init__(members, corrected="correction" in parts)

    def next_reserve(self, level: float) -> float:
        amount = super().next_reserve(level)
        # Up to 99%, a year of days should have come near the reserve.
        if level <= 0.99 and amount > 5 * self.horizon * np.nanmax(self.values):
            doubt = Doubt(
                "huge reserve",
                cause="The reserve is over five times what the largest outflow so far would need.",
                effect="It rests on a tail fitted to a few erratic days;",
                cure="look at adaptive_parts.",
                mouse_cure="compare it with the rolling quantile in the backtest.",
            )
            warn(doubt)
        return amount

    def table(self, level: float, first: int) -> pd.DataFrame:
        """The parts of the forecasts for days first, ..., n."""
        columns = {
            "running_level": np.nan_to_num(self.level[first:]),
            "calendar": self.calendar[first:],
            "remainder_quantile": self.steady.remainder_quantiles(np.array([level]), first)[:, 0],
        }
        for name, member in self.members.items():
            columns[name] = member.reserves(level, first)
        for name, weight in zip(self.members, self.weights[first - 1 :].T, strict=True):
            columns[f"weight_{name}"] = weight
        columns["correction"] = self.correction[first - 1 :]
        columns["reserve"] = self.reserves(level, first)
        return pd.DataFrame(columns)


def days_needed(horizon: int) -> int:
    return FIRST_ROWS + horizon - 1


def check_history(series: pd.Series, first: int, horizon: int) -> None:
    """Can `series` support adaptive forecasts from day `first` on?"""
    needed, observed = days_needed(horizon), series.iloc[:first].count()
    if observed < needed:
        raise ArgpError(
            f"The adaptive reserve for {horizon} day(s) needs {needed} observed days before its "
            f"first forecast, and has {observed}. Bring a longer history or raise train, or use "
            'method="static".'
        )
    positive, negative = (series > 0).sum(), (series < 0).sum()
    if negative and not positive:
        raise ArgpError(f"No value is positive, so there is no outflow to cover. {FLIP_SIGN}")
    if negative:
        warn(negative_values(negative, count_as="inflows"))
    uncertain = "the reserve is very uncertain."
    if positive < FEW_EXCESSES:
        warn(Doubt("few outflows", f"Only {positive} days have an outflow:", uncertain))
    elif (age := series.size - np.argmax(series > 0)) < FIRST_ROWS / 2:
        warn(Doubt("young fund", f"The first outflow was {age} days ago:", uncertain))
    if (gap := np.argmax(series.notna().iloc[::-1])) > STALE_DAYS:
        effect = "the reserve rests on older ones."
        warn(Doubt("stale history", f"The last {gap} days are missing:", effect))
