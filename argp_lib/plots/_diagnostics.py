"""Pictures of the tables that a fit and the diagnostics return."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from .._errors import ArgpError
from ._scales import log_axis, plain_ticks
from ._style import COLORS, color_of, credit, steps_of, with_unit


def threshold_diagnostic(ax: Axes, table: pd.DataFrame) -> None:
    """The mean excess or ξ against the threshold, in its 95% band.

    Parameters
    ----------
    ax
        The axes to draw on.
    table
        From `mean_excess` or `parameter_stability`.

    Examples
    --------
    >>> al.plots.threshold_diagnostic(al.plots.figure(), al.mean_excess(al.datasets.rain()))
    """
    name, u = "xi" if "xi" in table else "mean_excess", table.index.to_numpy()
    band = table["lower"].to_numpy(), table["upper"].to_numpy()
    ax.fill_between(u, *band, color="#DDDDDD", linewidth=0, label="95% band, if independent")
    ax.plot(u, table[name].to_numpy(), ".-", color=color_of(table), linewidth=1, markersize=4)
    plain_ticks(ax.xaxis)
    plain_ticks(ax.yaxis)
    ax.set_xlabel(with_unit("threshold", table))
    ax.set_ylabel("shape ξ" if name == "xi" else with_unit("mean excess", table))
    credit(ax, table)


def return_levels(ax: Axes, table: pd.DataFrame) -> None:
    """Return levels with their intervals, and the series' yearly maxima by rank.

    Parameters
    ----------
    ax
        The axes to draw on.
    table
        From `FitResult.return_levels`. Many periods give a smooth curve.

    Examples
    --------
    >>> result = al.fit(al.datasets.paper_twin(rng=0))  # simulated
    >>> table = result.return_levels([1, 3, 10, 30, 100], per_year=252, rng=0, resamples=39)
    >>> al.plots.return_levels(al.plots.figure(), table)
    """
    if not isinstance(table, pd.DataFrame):
        raise ArgpError("plots.return_levels draws the table from result.return_levels(years).")
    table = table.sort_index()
    years, level = table.index.to_numpy(), table["level"].to_numpy()
    bounds = table["lower"].to_numpy(), table["upper"].to_numpy()
    label = f"{100 * table.attrs.get('confidence', 0.95):g}% interval"
    log_axis(ax, "x")
    if years.size > 1:
        ax.fill_between(years, *bounds, color=COLORS["band"], linewidth=0, label=label)
    else:
        ax.vlines(years, *bounds, color=COLORS["band"], linewidth=6, label=label)
    ax.plot(years, level, ".-", color=COLORS["theory"], markersize=4, label="fitted level")
    periods, maxima = np.reshape(table.attrs.get("maxima", []), (-1, 2)).T
    ax.plot(periods, maxima, "o", color=color_of(table), markersize=3.5, label="yearly maxima")
    heights = np.r_[maxima, *bounds]
    if heights.min() > 0 and bounds[1].max() > 10 * level.min():
        log_axis(ax)
    else:
        plain_ticks(ax.yaxis)
    ax.set(xlabel="return period (years)", ylabel=with_unit("level", table))
    credit(ax, table)


def extremogram(ax: Axes, shares: pd.Series) -> None:
    """An extremogram, above the level of independent days.

    Parameters
    ----------
    ax
        The axes to draw on.
    shares
        From `argp_lib.extremogram`.

    Examples
    --------
    >>> al.plots.extremogram(al.plots.figure(), al.extremogram(al.datasets.rain(), threshold=20))
    """
    lags, color = shares.index.to_numpy(), color_of(shares)
    ax.vlines(lags, 0, shares.to_numpy(), color=color, linewidth=1)
    ax.plot(lags, shares.to_numpy(), "o", color=color, markersize=3.5)
    if "independent" in shares.attrs:
        ax.axhline(shares.attrs["independent"], color=COLORS["guide"], ls="--", label="independent")
    ax.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    ax.set(xlabel=f"lag ({steps_of(shares)})", ylabel="share that exceed again", ylim=(0, 1))
    credit(ax, shares)
