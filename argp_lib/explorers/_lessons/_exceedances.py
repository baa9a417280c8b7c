"""Explorers of waiting times and clusters."""

import numpy as np
from matplotlib.axes import Axes

from ...diagnostics._curves import survival
from ...diagnostics._waits import interarrival_times
from ...model._processes import MARGP
from ...plots import credit, log_axis
from .._machinery import Explorer
from ._parts import (
    XI,
    beta_slider,
    censored_model,
    censoring_slider,
    curve,
    dots,
    gamma_slider,
    variant_choice,
)


def waiting_times() -> Explorer:
    """The exact law of the waits between exceedances, over simulated ones.

    Controls: `beta`, `gamma`, `share` for u*, and `variant`.

    Examples
    --------
    >>> explorer = al.explorers.waiting_times()
    >>> print(explorer.caption)
    Exact: P(L = 0) = 0.71, mean 4.00, standard deviation 9.55.
    """
    k = np.arange(61)

    def draw(
        left: Axes, right: Axes, beta: float, gamma: float, share: float, variant: str, seed: int
    ) -> str:
        model = censored_model(beta, gamma, share, variant)
        x, exact = model.simulate(50_000, rng=seed), model.interarrival()
        row, column = np.divmod(np.flatnonzero(x[:1000] > 0), 50)
        dots(left, column, 50 * row, "simulated", marker="s", markersize=4)
        left.set(xlim=(-1, 50), ylim=(1000, -50), xlabel="day within the row")
        left.set_ylabel("first day of the row")
        left.set_title("Exceedances in 1000 days, 50 days to a row")
        waits = interarrival_times(x)
        log_axis(right)
        dots(right, k, survival(waits, k), "simulated", "simulated", markersize=3)
        curve(right, k, exact.sf(k), "theory", "exact")
        curve(right, k, share ** (k + 1.0), "guide", "independent days", linestyle="--")
        right.set(xlim=(-1, 60), ylim=(1e-4, 1.3), xlabel="k (days)", ylabel="P(L > k)")
        right.set_title("Waits in 50000 days")
        credit(left)
        return (
            f"Exact: P(L = 0) = {exact.pmf(0):.2f}, mean {exact.mean():.2f}, "
            f"standard deviation {exact.var() ** 0.5:.2f}."
        )

    controls = {
        "beta": beta_slider(), "gamma": gamma_slider(), "share": censoring_slider(0.8, low=0.05),
        "variant": variant_choice(),
    }  # fmt: skip
    return Explorer(draw, controls, panels=(1, 1.2), random=True)


def return_levels() -> Explorer:
    """The largest value of a year, with and without clustering.

    Controls: `beta`, `gamma` and `variant`.

    Examples
    --------
    >>> explorer = al.explorers.return_levels()
    >>> explorer.controls["gamma"].value = 1
    >>> print(explorer.caption)
    θ = 0.20: a cluster of extremes has 5.0 days on average.
    """
    grid, years = np.geomspace(1, 100, 40), np.geomspace(1, 100, 30)

    def draw(left: Axes, right: Axes, beta: float, gamma: float, variant: str, seed: int) -> str:
        model, independent = MARGP(XI, 1, beta, gamma, variant), MARGP(XI, 1, 0, 0)
        maxima = model.simulate(252, paths=300, rng=seed).max(axis=1)
        log_axis(left, "x")
        dots(left, grid, 1 - survival(maxima, grid), "simulated", "300 simulated years")
        curve(left, grid, model.max_cdf(grid, 252), "theory", "theory")
        curve(left, grid, independent.max_cdf(grid, 252), "guide", "independent days", ls="--")
        left.set(xlim=(1, 100), ylim=(-0.02, 1.02), title="The largest of 252 days")
        left.set(xlabel="x", ylabel="P(maximum ≤ x)")
        log_axis(right, "x")
        curve(right, years, model.return_level(252 * years), "theory")
        curve(right, years, independent.return_level(252 * years), "guide", ls="--")
        right.set(xlim=(1, 100), ylim=(0, 50), title="Return levels")
        right.set(xlabel="return period (years)", ylabel="level")
        credit(left)
        theta = model.extremal_index
        return f"θ = {theta:.2f}: a cluster of extremes has {1 / theta:.1f} days on average."

    controls = {"beta": beta_slider(), "gamma": gamma_slider(0.9), "variant": variant_choice()}
    return Explorer(draw, controls, panels=(1, 1), random=True)
