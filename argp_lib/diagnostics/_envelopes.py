"""Goodness of fit: a curve from the data, beside the same curve from paths of the fitted model."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial

import numpy as np
import pandas as pd

from .._checks import Array, Seed, check_choice, check_count
from ..inference._intervals import Sampler, simulate_like
from ..inference._monte_carlo import monte_carlo
from ..inference._result import FitResult
from ._curves import band_table, excess_quantiles, lag_grid, probability_grid, survival, wait_grid
from ._ranks import spearman_by_lag
from ._waits import waits_between


def envelope(
    result: FitResult,
    kind: str,
    *,
    runs: int = 199,
    rng: Seed = None,
    executor: Executor | None = None,
) -> pd.DataFrame:
    """Columns `observed`, and the simulated `median`, `lower` and `upper` (pointwise 95%).

    `kind` is "qq" (quantiles of the excesses), "interarrival" (P(L > k)) or "dependence" (rank
    correlation by lag). The 95% holds at each point, not for the curve as a whole: data from the
    model itself often leave the band somewhere. For a test, use `check_fit`.
    """
    check_choice("kind", kind, ("qq", "interarrival", "dependence"))
    excess = np.maximum(result.data.to_numpy() - result.threshold, 0)
    if kind == "qq":
        grid = probability_grid(result.gpd.excesses.size)
        curve = partial(excess_quantiles, grid.to_numpy())
    elif kind == "interarrival":
        grid = wait_grid(waits_between(excess, 0).starting_in_view())
        curve = partial(_wait_tail, grid.to_numpy())
    else:
        grid = lag_grid(excess.size)
        curve = partial(spearman_by_lag, grid.tolist())
    task = partial(_simulated_curve, partial(simulate_like, result.model, excess), curve)
    curves = monte_carlo(task, check_count("runs", runs, 39), rng=rng, executor=executor)
    table = band_table(grid, curve(excess), curves)
    table.attrs = {**result.data.attrs, "step": result.step}
    return table


def _simulated_curve(
    sample: Sampler, curve: Callable[[Array], Array], rng: np.random.Generator
) -> Array:
    return curve(sample(rng))


def _wait_tail(days: Array, excess: Array) -> Array:
    return survival(waits_between(excess, 0).starting_in_view(), days)
