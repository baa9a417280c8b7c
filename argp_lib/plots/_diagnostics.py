"""Pictures of the tables that the diagnostics return."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ._scales import log_axis, plain_ticks, round_up
from ._style import COLORS, color_of, credit, with_unit


def envelope(ax: Axes, table: pd.DataFrame) -> None:
    """A table from `argp_lib.envelope`. Dots far outside the band are where it fails."""
    kind = table.index.name
    x = table["median"].to_numpy() if kind == "probability" else table.index.to_numpy()
    observed, lower, upper, median = (
        table[name].to_numpy() for name in ("observed", "lower", "upper", "median")
    )
    if kind == "probability":
        log_axis(ax, "xy")
        # The smallest excesses would spend half of the picture on a few cents.
        limits = round_up(np.interp(0.05, table.index, x)) / 10, round_up(max(observed[-1], x[-1]))
        ax.set_xlim(limits)
        ax.set_ylim(limits)
        labels = with_unit("model quantile", table), "observed quantile"
    elif kind == "days":
        log_axis(ax)
        floor = round_up(np.min(observed[observed > 0], initial=0.01)) / 10
        lower, upper, median = (np.maximum(curve, 1e-9) for curve in (lower, upper, median))
        ax.set_xlim(-0.03 * x[-1], 1.03 * x[-1])
        ax.set_ylim(floor, 1.3)
        labels = "k (days)", "share of waits longer than k"
    else:
        log_axis(ax, "x")
        ax.set_xlim(0.85, 70)
        ax.set_ylim(-0.2, 1.02)
        labels = "lag (days)", "rank correlation"
    band = "95% of simulations, at each point"
    ax.fill_between(x, lower, upper, color=COLORS["band"], linewidth=0, label=band)
    ax.plot(x, median, color=COLORS["simulated"], linewidth=1, label="their median")
    ax.plot(x, observed, "o", color=COLORS["data"], markersize=3, label="the series")
    ax.set_xlabel(labels[0])
    ax.set_ylabel(labels[1])
    credit(ax, table)


def threshold_diagnostic(ax: Axes, table: pd.DataFrame) -> None:
    """A table from `mean_excess` or `parameter_stability`."""
    name, u = "xi" if "xi" in table else "mean_excess", table.index.to_numpy()
    band = table["lower"].to_numpy(), table["upper"].to_numpy()
    ax.fill_between(u, *band, color="#DDDDDD", linewidth=0, label="95% band, if independent")
    ax.plot(u, table[name].to_numpy(), ".-", color=color_of(table), linewidth=1, markersize=4)
    plain_ticks(ax.xaxis)
    plain_ticks(ax.yaxis)
    ax.set_xlabel(with_unit("threshold", table))
    ax.set_ylabel("shape ξ" if name == "xi" else with_unit("mean excess", table))
    credit(ax, table)
