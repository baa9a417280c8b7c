"""Explorers of stationarity and mixing."""

import numpy as np
from matplotlib.axes import Axes

from ...diagnostics._experiments import sample_autocorrelations
from ...diagnostics._ranks import rank_correlations
from ...model._experiments import running_means, uncut_probability, uncut_shares
from ...model._processes import ARGP, MARGP
from ...plots import credit, lagged_pp, log_axis
from ...plots._scales import heavy_axis
from .._machinery import Explorer, notches, remembered, slider
from ._parts import XI, beta_slider, curve, dots, gamma_slider


def forgetting() -> Explorer:
    """Paths from one start value, and the share of them that have not yet been cut.

    Controls: `start` and `beta`.

    Examples
    --------
    >>> explorer = al.explorers.forgetting()
    >>> explorer.controls["start"].value = 0
    >>> print(explorer.caption)
    f(0) = 0 and no draw is below 0, so a path that starts at 0 stays there.
    """

    def draw(left: Axes, right: Axes, start: float, beta: float, seed: int) -> str:
        model, days = ARGP(XI, 1, beta), np.arange(61)
        paths = model.simulate(61, paths=500, x0=start, rng=seed)
        # One line with gaps draws much faster than many lines.
        gapped = np.c_[paths[:15], np.full(15, np.nan)].ravel()
        curve(left, np.tile(np.r_[days, 0], 15), gapped, "band", "single paths", linewidth=0.8)
        curve(left, days, np.median(paths, axis=0), "simulated", "median or share of 500 paths")
        curve(left, [0, 60], [model.quantile(0.5)] * 2, "theory", "long-run median", ls="--")
        heavy_axis(left, 1, 300)
        left.set(xlim=(0, 60), xlabel="day", ylabel="value", title="From one start")
        uncut = uncut_shares(model, start, paths)
        dots(right, days, uncut, "simulated", markersize=3)
        curve(right, days, uncut_probability(model, start, days), "theory", "exact share")
        right.set(xlim=(0, 60), ylim=(-0.02, 1.04), xlabel="day", ylabel="share of paths")
        right.set_title("Still on the first build-up")
        credit(left)
        if start == 0:
            return "f(0) = 0 and no draw is below 0, so a path that starts at 0 stays there."
        return f"After 20 days, {uncut[20]:.1%} of the paths have not yet been cut."

    starts = (0, 0.001, 0.01, 0.1, 1, 3, 10, 30)
    controls = {"start": notches("start value", starts, 10), "beta": beta_slider(0.8, low=0.1)}
    return Explorer(draw, controls, panels=(1.5, 1), random=True)


def ergodic_average() -> Explorer:
    """Running means and running shares along single paths.

    Controls: `xi` and `beta`.

    Examples
    --------
    >>> explorer = al.explorers.ergodic_average()
    >>> explorer.controls["xi"].value = 0.5
    >>> print(explorer.caption)
    The mean is 1/(1 − ξ) = 2.00.
    """

    def draw(left: Axes, right: Axes, xi: float, beta: float, seed: int) -> str:
        model = ARGP(xi, 1, beta)
        paths = model.simulate(20_000, paths=4, rng=seed)
        n = np.unique(np.geomspace(1, 20_000, 150).astype(int))
        for ax, series in ((left, paths), (right, paths > model.quantile(0.75))):
            log_axis(ax, "x")
            for average in running_means(series, n):
                curve(ax, n, average, "simulated", "four simulated paths", linewidth=0.9)
            ax.set(xlim=(1, 20_000), xlabel="days averaged")
        curve(left, [1, 20_000], [model.mean()] * 2, "theory", "ergodic limit")
        curve(right, [1, 20_000], [0.25, 0.25], "theory")
        log_axis(left)
        left.set(ylim=(0.1, 300), ylabel="running mean", title="The mean")
        right.set(ylim=(-0.02, 1.02), ylabel="running share", title="Days in the top quarter")
        credit(left)
        if xi >= 1:
            return "With ξ ≥ 1 the mean is infinite and has no limit to reach. The share still has."
        return f"The mean is 1/(1 − ξ) = {model.mean():.2f}."

    controls = {"xi": slider("ξ (shape)", -0.4, 1.3, 0.1, 0.2), "beta": beta_slider()}
    return Explorer(draw, controls, panels=(1, 1), random=True)


def memory() -> Explorer:
    """Two days a lag apart, and two kinds of correlation by lag.

    Controls: `beta`, `xi`, `lag` and `gamma`.

    Examples
    --------
    >>> explorer = al.explorers.memory()
    >>> explorer.controls["lag"].value = 2
    >>> print(explorer.caption)
    At lag 2 the curve is that of β^h = 0.640.
    """
    lags = [1, 2, 3, 5, 7, 10, 15, 20]

    @remembered
    def rank_theory(beta: float) -> list[float]:
        return [ARGP(XI, 1, beta).rank_correlation(h) for h in lags]  # the same for any ξ

    @remembered
    def linear_theory(beta: float, xi: float) -> list[float]:
        return [ARGP(xi, 1, beta).autocorrelation(h) for h in lags]

    def draw(
        left: Axes, right: Axes, beta: float, xi: float, lag: int, gamma: float, seed: int
    ) -> str:
        model = MARGP(xi, 1, beta, gamma)
        linked = gamma ** np.array(lags)  # the chance of no fresh draw in between
        x = model.simulate(20_000, rng=seed)
        lagged_pp(left, model.cdf(x[::lag][:1000]), beta=beta**lag)
        left.set(xlabel="earlier day (uniform scale)", ylabel="later day (uniform scale)")
        seen = x[:4000]
        dots(right, lags, sample_autocorrelations(seen, lags), "simulated", "autocorrelation")
        ranks = rank_correlations(seen, lags)
        dots(right, lags, ranks, "data", "rank correlation", marker="s", fillstyle="none")
        curve(right, lags, linked * rank_theory(beta), "data", linewidth=1)
        if xi < 0.5:
            curve(right, lags, linked * linear_theory(beta, xi), "simulated", linewidth=1)
        curve(right, [lag, lag], [-0.1, 1], "guide", linestyle=":")
        right.set(xlim=(0, 21), ylim=(-0.1, 1.02), xticks=[1, 5, 10, 15, 20])
        right.set(
            xlabel="lag (days)", ylabel="correlation", title="Marks: 4000 days. Lines: theory"
        )
        credit(left)
        caption = f"At lag {lag} the curve is that of β^h = {beta**lag:.3f}."
        if xi >= 0.5:
            caption += (
                " With ξ ≥ 1/2 the variance is infinite and there is no autocorrelation: the dots "
                "on the right describe the sample's few largest build-ups."
            )
        return caption

    controls = {
        "beta": beta_slider(0.8, low=0.1),
        "xi": slider("ξ (shape)", -0.4, 1.0, 0.1, 0.2),
        "lag": slider("lag h", 1, 20, 1, 3),
        "gamma": gamma_slider(1.0, low=0.4),
    }
    return Explorer(draw, controls, panels=(1, 1.5), random=True)
