"""Pictures of the tables that a fit and the diagnostics return."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from .._checks import Array
from .._errors import ArgpError
from ._scales import heavy_axis, log_axis, plain_ticks, short_number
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
        From `argp_lib.return_levels` or `FitResult.return_levels`. Many periods give a smooth
        curve. A huge interval runs off the top, where its end is written.

    Examples
    --------
    >>> table = al.return_levels(al.datasets.rain(), per_year=365.25)
    >>> al.plots.return_levels(al.plots.figure(), table)
    """
    if not isinstance(table, pd.DataFrame) or not {"level", "lower", "upper"} <= set(table):
        raise ArgpError("plots.return_levels draws the table from al.return_levels(data).")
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
    _level_axis(ax, level, np.r_[level, maxima, bounds[0]], bounds[1].max())
    ax.set(xlabel="return period (years)", ylabel=with_unit("level", table))
    credit(ax, table)


def _level_axis(ax: Axes, levels: Array, shown: Array, upper_end: float) -> None:
    """The levels and the maxima set the axis. The interval gets only so much room above them."""
    low, high = shown.min(), shown.max()
    is_wide = low >= 0 and high > 10 * levels.min() > 0
    room = 10 * high if is_wide else high + (high - low)
    if is_wide and low < levels.min() / 100:  # a dry year's maximum can be 0
        heavy_axis(ax, knee=levels.min() / 10, top=1.3 * max(high, min(upper_end, room)))
    elif is_wide:
        log_axis(ax)
    else:
        plain_ticks(ax.yaxis)
    if upper_end > room:
        ax.set_ylim(top=room)
        if ax.get_yscale() != "symlog":
            ax.set_ylim(bottom=low / 1.3 if is_wide else low - (high - low) / 10)
        digits = 2 + int(np.log10(max(abs(upper_end) / (upper_end - low), 1)))  # far from zero
        note = f"the interval reaches {short_number(float(f'{upper_end:.{digits}g}'))} ↑"
        ax.text(0.99, 0.98, note, transform=ax.transAxes, ha="right", va="top", fontsize=9)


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
