"""Series that could have been the data. Intervals, envelopes and the verdict all rest on them."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from .._checks import Array, Seed
from .._doubt import Doubt, warn
from .._errors import FitError
from ..model._processes import TARGP
from ._estimate import PARAMETERS, Estimate, Settings, estimate
from ._monte_carlo import monte_carlo

Result = TypeVar("Result")


class Replica(NamedTuple):
    values: Array
    settings: Settings

    def refit(self) -> Estimate:
        return estimate(self.values, self.settings)

    def parameters(self) -> list[float]:
        found = self.refit()
        return [getattr(found, name) for name in PARAMETERS]


@dataclass(frozen=True)
class Replicas:
    """How to draw one, and how to fit it as the data were fitted."""

    draw: Callable[[np.random.Generator], Array]
    settings: Settings

    def each(
        self,
        measure: Callable[[Replica], Result],
        runs: int,
        *,
        rng: Seed,
        executor: Executor | None,
        if_some_fail: str = "the result is only rough",
    ) -> list[Result]:
        """`measure` of so many replicas, without those that cannot be fitted."""
        results = monte_carlo(partial(self._one, measure), runs, rng=rng, executor=executor)
        return without_failures(results, if_some_fail)

    def _one(self, measure: Callable[[Replica], Result], rng: np.random.Generator) -> Result | None:
        try:
            return measure(Replica(self.draw(rng), self.settings))
        except FitError:
            return None


def simulate_like(model: TARGP, values: Array, rng: np.random.Generator) -> Array:
    """A path as long as `values`, missing on the same days."""
    return np.where(np.isnan(values), np.nan, model.simulate(values.size, rng=rng))


def without_failures(runs: list[Result | None], consequence: str) -> list[Result]:
    fitted = [run for run in runs if run is not None]
    failed = f"{len(runs) - len(fitted)} of {len(runs)} resamples could not be fitted"
    if len(fitted) < len(runs) / 2:
        raise FitError(f"{failed}: there are too few exceedances for a bootstrap.")
    if len(fitted) < len(runs):
        warn(Doubt("failed resamples", f"{failed} and were left out,", f"so {consequence}."))
    return fitted
