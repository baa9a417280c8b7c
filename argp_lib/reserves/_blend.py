"""Several forecasts in one: weighted by their past loss, and corrected by the past breaches.

Weights and correction come from the record at fixed levels, whichever level is asked for. So
the blend is a proper law: a higher level never gets a smaller reserve.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._checks import Array
from ..inference._gpd import FEW_EXCESSES
from ._base import YEAR, Forecaster, check_mean, completed_sums, quantile_loss
from ._ceiling import SHAPE, Ceiling

# The first two are scored. The last is the correction's yardstick: it lies beyond a build-up's
# curve, on which both of the others can sit.
LEVELS = np.array([0.95, 0.99, 0.995])
STRICTNESS = 25  # 4% more loss than the best member divides the weight by e
SMALLEST_WEIGHT = 0.01  # a member with less need not be computed
STEP = 0.03
LARGEST_PUSH = 0.3


class Blend(Forecaster):
    """`weights` and `correction` have a row for each day 1, ..., n.

    On day t the first member gets the weight `lead[t]` outright, and competes for the rest.
    """

    def __init__(
        self,
        members: Mapping[str, Forecaster],
        ceiling: Ceiling,
        *,
        lead: Array | None = None,
        corrected: bool = True,
    ) -> None:
        leader = next(iter(members.values()))
        super().__init__(leader.values, leader.horizon)
        self.members, self.ceiling = members, ceiling
        outcomes = np.r_[completed_sums(self.values, self.horizon)[1:], np.nan]
        # Indexed by member, day and level.
        record = np.array([member.quantiles(LEVELS, 1) for member in members.values()])
        record = np.minimum(record, ceiling.at(LEVELS, 1))
        losses = quantile_loss(outcomes[:, None], record, LEVELS)[:, :, :2]
        self.weights = weigh(losses.T, np.isnan(record[:, :, 0]).T, self.horizon)
        if lead is not None:
            self.weights *= 1 - lead[1:, None]
            self.weights[:, 0] += lead[1:]
        self.correction = np.ones(outcomes.size)
        if corrected:
            usual, _, high = np.nansum(self.weights.T[:, :, None] * record, axis=0).T
            self.correction = steer(outcomes, usual, high, self.horizon)
        voting = [one for one, w in zip(members.values(), self.weights[-1], strict=True) if w > 0]
        self.tail_shape = max(member.tail_shape for member in voting)
        self.is_simulated = any(member.is_simulated for member in voting)

    def quantiles(self, levels: Array, first: int) -> Array:
        ceiling = self.ceiling.at(levels, first)
        total = np.zeros(ceiling.shape)
        for weight, member in zip(self.weights[first - 1 :].T, self.members.values(), strict=True):
            if weight.any():
                forecast = np.minimum(member.quantiles(levels, first), ceiling)
                total += np.where(weight[:, None] > 0, weight[:, None] * forecast, 0)
        return np.minimum(self.correction[first - 1 :, None] * total, ceiling)

    def shortfall(self, level: float) -> float:
        # The ceiling gives every forecast a mean, and must not hide that the outflows have none.
        if np.isnan(self.ceiling.funds[-1]):
            check_mean(min(self.tail_shape, hill_shape(self.values)))
        mean = self.mean_of_quantiles(level, min(self.tail_shape, SHAPE))
        return float(np.fmin(mean, self.ceiling.funds[-1]))


def hill_shape(values: Array) -> float:
    """Hill's ξ of the largest days. Unlike a GPD fit, it is not misled by payments of two sizes."""
    largest = np.sort(values[values > 0])[-FEW_EXCESSES - 1 :]
    return float(np.log(largest[1:] / largest[0]).mean()) if largest.size > 1 else 0.0


def relative_losses(losses: Array, absent: NDArray[np.bool_], horizon: int) -> Array:
    """For each day and member: the fading mean of its past losses, over that of the best."""
    # A member without a forecast is charged the worst loss of that day: it must earn its weight.
    losses = np.where(absent, np.fmax.reduce(losses, axis=1, keepdims=True), losses)
    means = pd.DataFrame(losses).ewm(halflife=YEAR, ignore_na=True).mean()
    return over_best(np.where(absent, np.inf, means.shift(horizon).fillna(0)))


def over_best(losses: Array) -> Array:
    best = losses.min(axis=1, keepdims=True)
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):  # the best loss can be 0
        return np.where(losses == best, 1, losses / best)


def weigh(losses: Array, absent: NDArray[np.bool_], horizon: int) -> Array:
    """Weights ∝ exp(-STRICTNESS (L / L_best - 1)), for `losses` by level, day and member."""
    # Each level counts alike: in a plain sum, the larger loss at 95% would hide a failure at 99%.
    relative = np.mean([relative_losses(at_level, absent, horizon) for at_level in losses], axis=0)
    with np.errstate(over="ignore"):
        weights = np.exp(-STRICTNESS * (over_best(relative) - 1))
    weights[weights < SMALLEST_WEIGHT] = 0
    return weights / weights.sum(axis=1, keepdims=True)


def steer(outcomes: Array, usual: Array, high: Array, horizon: int) -> Array:
    """The factor 1 + push × (1 - usual / high), for the forecasts at 95% and 99.5%.

    The push moves by STEP × (breach - 5%), so it rests where 5% of the days are breaches. The
    second term keeps the correction small for a series that hardly varies.
    """
    # No factor can change a reserve of zero, so such a day teaches nothing.
    positive = usual > 0
    teaches = positive & ~np.isnan(outcomes)
    spread = 1 - np.divide(usual, high, out=np.ones(usual.size), where=positive)
    step = STEP / horizon  # overlapping sums report one large day `horizon` times
    push, factors = 0.0, np.ones(usual.size)
    for day in range(horizon, usual.size):
        latest = day - horizon
        if teaches[latest]:
            breach = outcomes[latest] > factors[latest] * usual[latest]
            push += step * (float(breach) - (1 - LEVELS[0]))
            push = min(max(push, -LARGEST_PUSH), LARGEST_PUSH)
        factors[day] = 1 + push * spread[day]
    return factors
