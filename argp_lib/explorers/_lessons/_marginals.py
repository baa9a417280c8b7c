"""Explorers of the GPD."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import scipy
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator

from ..._errors import ArgpError
from ..._text import rounded
from ...diagnostics._curves import survival
from ...diagnostics._thresholds import parameter_stability
from ...inference._experiments import expected_excesses, fit_largest
from ...model._processes import ARGP
from ...plots import COLORS, credit, log_axis, threshold_diagnostic
from ...plots._style import with_unit
from .._machinery import Explorer, choice, notches, slider
from ._parts import curve, dots, histogram


def gpd_shape() -> Explorer:
    """The GPD's density and tail, and the law of its excesses over a threshold.

    Controls: `xi`, `sigma` and `u`.

    Examples
    --------
    >>> explorer = al.explorers.gpd_shape()
    >>> explorer.controls["xi"].value = -0.25
    >>> print(explorer.caption)
    6358 excesses, with shape -0.25 and scale σ + ξu = 0.75. Values end at 4.00.
    """

    def draw(left: Axes, right: Axes, xi: float, sigma: float, u: float, seed: int) -> str:
        sample, scale = ARGP(xi, sigma, 0).simulate(20_000, rng=seed), sigma + xi * u
        excesses = sample[sample > u] - u
        if excesses.size == 0:
            raise ArgpError(f"none of the 20000 draws exceeds u = {u:g}. Lower u, or raise ξ or σ.")
        x = np.linspace(0, 8, 161)
        histogram(left, sample, x[::4], "20000 draws")
        curve(left, x, scipy.stats.genpareto.pdf(x, xi, scale=sigma), "theory", "GPD formula")
        left.axvline(u, color=COLORS["guide"], linestyle="--", label="threshold u")
        left.set(xlim=(-0.1, 8), ylim=(0, 1.3), xlabel="x", ylabel="density", title="All draws")
        y = np.geomspace(0.05, 200, 120)
        log_axis(right, "xy")
        dots(right, y[::4], survival(excesses, y[::4]), "simulated", "their excesses")
        curve(right, y, scipy.stats.genpareto.sf(y, xi, scale=scale), "theory")
        right.set(xlim=(0.05, 200), ylim=(1e-4, 1.5), title="Excesses over u")
        right.set(xlabel="excess y", ylabel="share of excesses above y")
        credit(left)
        end = f"Values end at {-sigma / xi:.2f}." if xi < 0 else "Values have no upper end."
        return (
            f"{excesses.size} excesses, with shape {xi:.2f} and scale σ + ξu = {scale:.2f}. {end}"
        )

    controls = {
        "xi": slider("ξ (shape)", -0.45, 1.0, 0.05, 0.3),
        "sigma": slider("σ (scale)", 0.5, 3.0, 0.1, 1.0),
        "u": slider("u (threshold)", 0.0, 6.0, 0.25, 1.0),
    }
    return Explorer(draw, controls, panels=(1, 1), random=True)


def threshold_choice(series: Mapping[str, pd.Series], *, count: int = 150) -> Explorer:
    """ξ against the threshold, beside the QQ plot of the fit at one threshold.

    Controls: `name`, and `count` for the number of values kept.

    Parameters
    ----------
    series
        A dict with a Series for each name.
    count
        The number of values kept at first: one of the control's notches, from 35 to 2000.

    Examples
    --------
    >>> rain = al.datasets.rain()
    >>> explorer = al.explorers.threshold_choice({"rain": rain})
    >>> print(explorer.caption)
    149 values above 30.2: ξ = 0.20 ± 0.20 (95%), σ_u = 7.33.
    """
    counts = (2000, 1400, 1000, 700, 500, 300, 200, 150, 100, 70, 50, 35)
    if count not in counts:
        raise ArgpError(f"count must be one of {counts}, not {count!r}.")
    stability = {name: parameter_stability(data) for name, data in series.items()}

    def draw(left: Axes, right: Axes, name: str, count: int) -> str:
        data = series[name]
        values = np.sort(data.dropna())
        u, gpd = fit_largest(values, count)
        threshold_diagnostic(left, stability[name])
        dots(left, [u], [gpd.xi], "theory", "chosen fit", markersize=9, zorder=3)
        left.set(xlim=(0, 1.05 * stability[name].index[-1]), ylim=(-0.3, 1.1), title="Stability")
        n = gpd.excesses.size
        expected = u + expected_excesses(gpd)
        limits = values[-min(2000, values.size)] or values[-1] / 1000, 1.5 * values[-1]
        log_axis(right, "xy")
        for axis in (right.xaxis, right.yaxis):
            axis.set_major_locator(
                LogLocator(subs=(1, 2, 5) if limits[1] < 300 * limits[0] else (1,))
            )
        dots(right, expected, u + gpd.excesses, "data", markersize=3)
        curve(right, limits, limits, "theory", linewidth=1)
        right.set(xlim=limits, ylim=limits, title="QQ plot")
        right.set(xlabel=with_unit("fitted quantile", data), ylabel="observed value")
        error = 1.96 * gpd.standard_errors()[0]
        return (
            f"{n} values above {rounded(u, 4)}: ξ = {gpd.xi:.2f} ± {error:.2f} (95%), "
            f"σ_u = {rounded(gpd.sigma)}."
        )

    controls = {"name": choice("series", series), "count": notches("values kept", counts, count)}
    return Explorer(draw, controls, panels=(1, 1))
