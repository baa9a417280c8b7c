"""The dynamic reserve, from a process that is fitted again as the days go by."""

import numpy as np

from .._checks import Array
from .._errors import ArgpError
from ..inference._estimate import Settings, estimate
from ._base import Forecaster
from ._classic import Dynamic

FIRST_FIT = 250
REFIT_DAYS = 500
WINDOW = 2000


class Stretch(Dynamic):
    sums_from_bins = True  # every stretch of the past is forecast, to score it


class Refitted(Forecaster):
    """Its forecast is NaN before the first fit, and while the last fit is of no use."""

    def __init__(self, values: Array, horizon: int, threshold: float, seed: int) -> None:
        super().__init__(values, horizon)
        self.stretches: dict[int, Stretch] = {}  # by their first day
        settings = Settings(threshold, variant="auto", method="copula", tolerance=0.0)
        for start in range(FIRST_FIT, values.size + 1, REFIT_DAYS):
            try:
                model = estimate(values[max(start - WINDOW, 0) : start], settings).model
            except ArgpError:
                continue
            # A fit with no mean can do well at 95%, and ask for absurd sums at 99.9%.
            if model.xi < 1:
                # The days before the stretch let the filter find the state.
                seen = values[start - FIRST_FIT : start + REFIT_DAYS - 1]
                self.stretches[start] = Stretch(seen, horizon, model, threshold, seed)
                self.tail_shape, self.is_simulated = model.xi, horizon > 1

    def quantiles(self, levels: Array, first: int) -> Array:
        table = np.full((self.values.size + 1 - first, levels.size), np.nan)
        for start, stretch in self.stretches.items():
            day, end = max(start, first), start + REFIT_DAYS
            if day < end:
                table[day - first : end - first] = stretch.quantiles(
                    levels, first=FIRST_FIT + day - start
                )
        return table
