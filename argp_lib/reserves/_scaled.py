"""outflow = scale × remainder, with a scale that is known the day before.

The remainder's law is that of its recent past, with a GPD for the top: the two steps of McNeil
and Frey (2000), with a running mean in place of their GARCH volatility.
"""

import contextlib
from typing import NamedTuple

import numpy as np

from .._checks import Array
from .._errors import FitError
from ..inference._gpd import FEW_EXCESSES, maximise_likelihood
from ..model._marginals import gpd_excess
from ._base import Forecaster, Marks, completed_sums

WINDOW = 750
REFIT_DAYS = 50
TAIL_SHARE = 0.2
FEWEST_REMAINDERS = 12


class RemainderLaw(NamedTuple):
    """A sample as it is up to `threshold`, and a GPD for the `share` of it that lies above."""

    sample: Array
    threshold: float
    share: float
    xi: float
    sigma: float

    def quantiles(self, levels: Array) -> Array:
        in_tail = 1 - levels < self.share
        rarity = np.log(np.maximum(self.share / (1 - levels), 1))
        tail = self.threshold + gpd_excess(self.xi, self.sigma, rarity)
        if in_tail.all():
            return tail
        return np.where(in_tail, tail, np.minimum(np.quantile(self.sample, levels), self.threshold))


def fit_remainder(sample: Array) -> RemainderLaw:
    if sample.size < FEWEST_REMAINDERS:  # a fund that has just started: exponential with mean 1
        return RemainderLaw(sample, threshold=0.0, share=1.0, xi=0.0, sigma=1.0)
    threshold = float(np.quantile(sample, 1 - TAIL_SHARE))
    excesses = sample[sample > threshold] - threshold
    # The tail is exponential unless the excesses can tell its shape.
    xi, sigma = 0.0, float(excesses.mean()) if excesses.size else 0.0
    if excesses.size >= FEW_EXCESSES:
        with contextlib.suppress(FitError):
            gpd = maximise_likelihood(excesses)
            xi, sigma = gpd.xi, gpd.sigma
    return RemainderLaw(sample, threshold, excesses.size / sample.size, xi, sigma)


class Scaled(Forecaster):
    """`daily_scale` has an entry for each day t ≤ n; where it is NaN, the forecast is 0.

    So has `has_event`. Such periods have remainders of their own: a payday holds few surprises.
    """

    def __init__(
        self,
        values: Array,
        horizon: int,
        daily_scale: Array,
        has_event: Marks | None = None,
    ) -> None:
        super().__init__(values, horizon)
        self.scale = horizon * np.where(daily_scale > 0, daily_scale, np.nan)
        self.has_event = np.zeros(values.size + 1, bool) if has_event is None else has_event
        remainders = completed_sums(values, horizon) / self.scale[:-1]
        ordinary = np.flatnonzero(~np.isnan(remainders) & ~self.has_event[:-1])
        eventful = np.flatnonzero(~np.isnan(remainders) & self.has_event[:-1])
        self.laws, self.event_laws = [], []
        for day in range(0, values.size + 1, REFIT_DAYS):
            known = int(np.searchsorted(ordinary, day - horizon, side="right"))
            law = fit_remainder(remainders[ordinary[max(known - WINDOW, 0) : known]])
            self.laws.append(law)
            recent = eventful[(eventful >= day - WINDOW) & (eventful <= day - horizon)]
            # Rare events borrow the ordinary law, unless that is nearly all zeros.
            is_own = recent.size >= FEWEST_REMAINDERS * horizon or law.threshold <= 0
            self.event_laws.append(fit_remainder(remainders[recent]) if is_own else law)
        self.tail_shape = (self.event_laws if self.has_event[-1] else self.laws)[-1].xi

    def remainder_quantiles(self, levels: Array, first: int) -> Array:
        def by_day(laws: list[RemainderLaw]) -> Array:
            by_law = [law.quantiles(levels) for law in laws[first // REFIT_DAYS :]]
            table = np.repeat(by_law, REFIT_DAYS, axis=0)[first % REFIT_DAYS :]
            return table[: self.values.size + 1 - first]

        if not self.has_event[first:].any():
            return by_day(self.laws)
        return np.where(self.has_event[first:, None], by_day(self.event_laws), by_day(self.laws))

    def quantiles(self, levels: Array, first: int) -> Array:
        return np.nan_to_num(self.scale[first:, None]) * self.remainder_quantiles(levels, first)
