"""The adaptive reserve: a blend of four forecasts.

steady:   (running level × calendar factor, changed on events) × a quantile of the remainder
fast:     nearly yesterday's value × a quantile of its remainder
process:  the dynamic reserve of a fitted TARGP
rolling:  the quantile of the last year
"""

from collections.abc import Collection

import numpy as np
import pandas as pd

from .._checks import Seed
from .._doubt import Doubt, warn
from .._errors import ArgpError
from ..inference._gpd import FEW_EXCESSES
from ..model._processes import TARGP
from ..series._values import FLIP_SIGN, negative_values
from ._base import Forecaster
from ._blend import Blend
from ._calendar import FIRST_ROWS
from ._ceiling import Ceiling
from ._classic import Dynamic, RollingWithTail
from ._refitted import Refitted
from ._scaled import Scaled
from ._steady import NOTHING_KNOWN, Known, Steady

PARTS = ("level", "calendar", "fast", "process", "rolling", "correction")
YESTERDAY = 0.95  # its weight in the fast level; the running level has the rest
STALE_DAYS = 60


class Adaptive(Blend):
    """Leave out some of `parts` to see what they do. A `model` replaces the refitted process."""

    def __init__(
        self,
        series: pd.Series,
        horizon: int,
        *,
        known: Known = NOTHING_KNOWN,
        model: TARGP | None = None,
        threshold: float = 0.0,
        rng: Seed = 0,
        parts: Collection[str] = PARTS,
    ) -> None:
        values = series.to_numpy()
        known = known.before(values.size)
        self.steady = Steady(series, horizon, known, parts)
        members: dict[str, Forecaster] = {"steady": self.steady}
        if "fast" in parts:
            yesterday = np.r_[np.nan, series.clip(lower=0).ffill()]
            fast_level = YESTERDAY * yesterday + (1 - YESTERDAY) * self.steady.level
            members["fast"] = Scaled(values, horizon, fast_level)
        if "process" in parts:
            # One seed for all simulated sums, so that none depends on how many others follow.
            seed = int(np.random.default_rng(rng).integers(2**63))
            if model is None:
                members["process"] = Refitted(values, horizon, threshold, seed)
            else:
                members["process"] = Dynamic(values, horizon, model, threshold, seed)
        ceiling = Ceiling(values, horizon, known.assets, known.inflows)
        if "rolling" in parts:
            members["rolling"] = RollingWithTail(values, horizon)
        if "rolling" in parts and known.assets is not None:
            as_share = RollingWithTail(values, horizon, self.steady.size)
            both = {"plain": members["rolling"], "share": as_share}  # the assets may mislead
            members["rolling"] = Blend(both, ceiling, corrected=False)
        # Only the steady forecast knows of events, so it leads by as much as they change it.
        lead = self.steady.event_share
        super().__init__(members, ceiling, lead=lead, corrected="correction" in parts)

    def table(self, level: float, first: int) -> pd.DataFrame:
        """The parts of the forecasts for days first, ..., n, as `adaptive_parts` describes them."""
        levels = np.array([level])
        forecasts = pd.DataFrame(
            {name: m.reserves(level, first) for name, m in self.members.items()}
        )
        weights = pd.DataFrame(self.weights[first - 1 :], columns=forecasts.columns)
        rolling, rolling_share = forecasts.pop("rolling"), weights.pop("rolling")
        weights.loc[weights.sum(axis=1) == 0, "steady"] = 1
        weights = weights.div(weights.sum(axis=1), axis=0)
        mean, reserve = (weights * forecasts).sum(axis=1), self.reserves(level, first)
        columns = {
            "running_level": np.nan_to_num(self.steady.level[first:]),
            "calendar": self.steady.calendar[first:],
            "remainder_quantile": self.steady.remainder_quantiles(levels, first)[:, 0],
            **forecasts,
            **weights.add_prefix("weight_"),
            "correction": (reserve / mean.where(mean != 0)).where(reserve != mean, 1),
            "reserve": reserve,
            "events": self.steady.events[first:],
            "rolling": rolling,
            "rolling_share": rolling_share,
            "ceiling": self.ceiling.at(levels, first)[:, 0],
        }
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
    warn(*negative_values(series.to_numpy(), count_as="inflows"))
    uncertain = "the reserve is very uncertain."
    if positive < FEW_EXCESSES:
        warn(Doubt("few outflows", f"Only {positive} days have an outflow:", uncertain))
    elif (age := series.size - np.argmax(series > 0)) < FIRST_ROWS / 2:
        warn(Doubt("young fund", f"The first outflow was {age} days ago:", uncertain))
    if (gap := np.argmax(series.notna().iloc[::-1])) > STALE_DAYS:
        effect = "the reserve rests on older ones."
        warn(Doubt("stale history", f"The last {gap} days are missing:", effect))
