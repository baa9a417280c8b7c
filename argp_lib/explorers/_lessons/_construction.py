"""Explorers of the recursion."""

import numpy as np
import scipy
from matplotlib.axes import Axes

from ...model._experiments import mismatched_cdf, mismatched_paths
from ...model._processes import ARGP, BuildUpProcess
from ...plots import credit, lagged_pp, path
from .._machinery import Explorer, choice, slider
from ._parts import beta_slider, curve, dots, histogram

_UNIT = np.linspace(0, 1, 201)[1:]


def one_step() -> Explorer:
    """The recursion on the uniform scale, one day at a time.

    Controls: `day` and `beta`.

    Examples
    --------
    >>> explorer = al.explorers.one_step()
    >>> print(explorer.caption)
    Day 5: f* lifts 0.659 to 0.763. U = 0 and the challenger 0.132 is lower: a fall.
    """

    def draw(left: Axes, right: Axes, day: int, beta: float, seed: int) -> str:
        model = ARGP(-1, 1, beta)  # the GPD with ξ = -1 is the uniform law
        trace = model.trace(31, x0=0.2, rng=seed)
        x, offer, epsilon = (
            trace.values,
            model.build_up(trace.values[day - 1]),
            trace.innovation[day],
        )
        curve(left, range(day + 1), x[: day + 1], "simulated", "path", marker="o", markersize=4)
        dots(right, x[:day], x[1 : day + 1], "simulated")
        curve(right, _UNIT, model.build_up(_UNIT), "theory", "build-up curve", linewidth=1)
        curve(right, [0, 1], [0, 1], "guide", linewidth=0.6)
        for ax, at in ((left, day), (right, x[day - 1])):
            dots(ax, [at], [offer], "theory", "built-up value", markersize=11, fillstyle="none")
            used = [] if trace.keep[day] else [epsilon]
            dots(ax, [at] * len(used), used, "data", "challenger", marker="x", markersize=10)
        left.set(
            xlim=(-0.5, 30.5), ylim=(-0.04, 1.04), xlabel="day", ylabel="value (uniform scale)"
        )
        right.set(xlim=(-0.04, 1.04), ylim=(-0.04, 1.04), xlabel="yesterday", ylabel="today")
        credit(left)
        story = {
            "curve": f"U = 0, but the challenger {epsilon:.3f} is higher, so the build-up goes on.",
            "fall": f"U = 0 and the challenger {epsilon:.3f} is lower: a fall.",
            "rise": f"U = 0 and the challenger {epsilon:.3f} is in between: a rise off the curve.",
        }[trace.kind[day]]
        story = "U = 1, so it is kept." if trace.keep[day] else story
        return f"Day {day}: f* lifts {x[day - 1]:.3f} to {offer:.3f}. {story}"

    controls = {"day": slider("day", 1, 30, 1, 5), "beta": beta_slider(0.6, low=0.1)}
    return Explorer(draw, controls, panels=(2, 1), random=True)


def wrong_curve() -> Explorer:
    """Run the recursion with a curve that does not match the coin, and watch the marginal.

    Controls: `beta` for the coin, and `bend` for the curve.

    Examples
    --------
    >>> explorer = al.explorers.wrong_curve()
    >>> explorer.controls["bend"].value = 0.7  # now they match
    >>> print(explorer.caption)
    The mean is now 0.50; a uniform law has 0.50.
    """

    def draw(left: Axes, right: Axes, beta: float, bend: float, seed: int) -> str:
        grid, wrong = np.linspace(0, 1, 401), ARGP(-1, 1, bend)
        x = mismatched_paths(beta, bend, days=10, paths=10_000, rng=seed)
        cdf = mismatched_cdf(beta, bend, days=10, grid=grid)
        curve(left, _UNIT, _UNIT, "guide", "diagonal", linestyle=":")
        curve(left, _UNIT, wrong.build_up(_UNIT), "theory", "your curve, and its exact law")
        left.set(xlim=(0, 1), ylim=(0, 1.02), xlabel="yesterday", ylabel="built-up value")
        histogram(right, x, grid[::20], "10000 simulated paths")
        curve(right, [0, 1], [1, 1], "guide", "uniform law")
        curve(right, grid[10::20], np.diff(cdf[::20]) * 20, "theory")
        right.set(xlim=(0, 1), ylim=(0, 4), xlabel="value (uniform scale)", ylabel="density")
        right.set_title("Ten days after a uniform start")
        credit(left)
        return f"The mean is now {x.mean():.2f}; a uniform law has 0.50."

    controls = {
        "beta": slider("β of the coin", 0.1, 0.95, 0.05, 0.7),
        "bend": slider("β′ of the curve", 0.1, 1.0, 0.05, 0.85),
    }
    return Explorer(draw, controls, panels=(1, 2), random=True)


def other_marginals() -> Explorer:
    """The same draws pushed through different marginals.

    Controls: `name` and `beta`.

    Examples
    --------
    >>> explorer = al.explorers.other_marginals()
    >>> explorer.controls["name"].value = "gamma, shape 3"
    >>> print(explorer.caption)
    Median: 2.54 on the path, 2.67 in theory.
    """
    laws = {
        "GPD, ξ = 0.25": scipy.stats.genpareto(0.25),
        "Weibull, shape 1.5": scipy.stats.weibull_min(1.5, scale=2),
        "gamma, shape 3": scipy.stats.gamma(3),
        "GEV, ξ = 0.1": scipy.stats.genextreme(-0.1, loc=2),
        "Pareto, ξ = 0.3": scipy.stats.fisk(1 / 0.3, scale=2),
    }

    def draw(left: Axes, middle: Axes, right: Axes, name: str, beta: float, seed: int) -> str:
        law, edges = laws[name], np.linspace(-1, 12, 53)
        x = BuildUpProcess(law, beta).simulate(5000, rng=seed)
        path(left, x[:200])
        left.set(ylim=(-1, 12), title="First 200 days")
        histogram(middle, x, edges, "5000 simulated days")
        fine = np.linspace(-1, 12, 261)
        curve(middle, fine, law.pdf(fine), "data", "marginal density", linewidth=1)
        middle.set(xlim=(-1, 12), ylim=(0, 1), xlabel="value", ylabel="density", title="Marginal")
        lagged_pp(right, law.cdf(x[:1000]), beta=beta)
        right.set_title("Lagged PP plot")
        credit(left)
        return f"Median: {np.median(x):.2f} on the path, {law.median():.2f} in theory."

    controls = {"name": choice("marginal", laws), "beta": beta_slider(0.7)}
    return Explorer(draw, controls, panels=(1.3, 1, 1), height=3.7, random=True)
