"""Pictures of reserves."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .._errors import ArgpError
from ._labels import plain_label
from ._scales import heavy_axis, plain_ticks
from ._series import days_of, path, time_axis
from ._style import COLORS, credit, with_unit


def reserves(ax: Axes, outcomes: pd.Series, forecasts: Mapping[str, pd.Series]) -> None:
    """What happened, as dots, with each method's forecasts. A ring in its colour marks a breach.

    Parameters
    ----------
    ax
        The axes to draw on.
    outcomes
        A Series of the outflows, or of their sums over the forecasts' horizon.
    forecasts
        A Series for each method's name, on days that `outcomes` has too.

    Examples
    --------
    >>> twin = al.datasets.paper_twin(rng=0)  # simulated
    >>> rolling = al.liquidity_at_risk(twin, 0.95, train=3700, method="rolling")
    >>> al.plots.reserves(al.plots.figure(), twin[3700:], {"rolling": rolling})
    """
    dots = {"linestyle": "", "marker": ".", "markersize": 4.5, "markeredgewidth": 0}
    path(ax, outcomes, log=True, color=COLORS["data"], label="outcome", **dots)
    lines = []
    for name, held in forecasts.items():
        days, color = days_of(held).to_numpy(), COLORS.get(name)
        lines += ax.plot(days, held.to_numpy(), color=color, lw=1.1, label=plain_label(name))
    ring: dict[str, Any] = {"linestyle": "", "marker": "o", "fillstyle": "none"}
    for rank, (line, held) in enumerate(zip(lines, forecasts.values(), strict=True)):
        days, seen = _breaches(outcomes, held)
        # Each method has a ring of its own size, since one day can breach several.
        look = {"color": line.get_color(), "markersize": 5 + 3 * rank, **ring}
        ax.plot(days, seen, **look)
    ax.plot([], [], color=COLORS["data"], label="breach", **ring)


def coming_reserve(ax: Axes, past: pd.DataFrame, amount: float, lower: float, upper: float) -> None:
    """`past` has the `outcome`, and perhaps the reserve `held`. An end of the range can be NaN."""
    days, seen = days_of(past["outcome"]), past["outcome"].to_numpy()
    x, color = days.to_numpy(), COLORS["adaptive"]
    ax.plot(x, seen, ".", color=COLORS["data"], markersize=4, label="outflow")
    if "held" in past:
        held = past["held"].to_numpy()
        ax.plot(x, held, color=color, linewidth=1, label="reserve at the time")
        ring: dict[str, Any] = {"fillstyle": "none", "color": COLORS["fresh"], "markersize": 8}
        ax.plot(x[seen > held], seen[seen > held], "o", label="it fell short", **ring)
    time_axis(ax, days)
    start, end = ax.get_xlim()
    coming, top = end + 0.025 * (end - start), np.nanmax(past.to_numpy(), initial=amount)
    if not np.isnan(lower):
        ends = [lower, upper if np.isfinite(upper) else 10 * top]
        ax.plot(
            [coming] * 2,
            ends,
            color=COLORS["band"],
            lw=12,
            solid_capstyle="butt",
            label="its range",
        )
        top = max(top, upper) if np.isfinite(upper) else top
    ax.plot([coming], [amount], "D", color=COLORS["theory"], label="coming reserve")
    ax.set_xlim(start, end + 0.05 * (end - start))
    if top > 10 * amount > 0 and not (seen < 0).any():
        heavy_axis(ax, knee=amount / 3, top=1.5 * top)
    else:
        plain_ticks(ax.yaxis)
        low = np.nanmin(past.to_numpy(), initial=0)
        ax.set_ylim(low - 0.03 * (top - low), top + (0.08 * (top - low) or 1))
    ax.set_ylabel(with_unit("outflow", past))
    credit(ax, past)


def adaptive_parts(axes: Sequence[Axes], parts: pd.DataFrame) -> None:
    """The running level, the calendar factor and the weights of the adaptive reserve.

    Parameters
    ----------
    axes
        Three axes to draw on.
    parts
        From `argp_lib.adaptive_parts`, or some of its rows.

    Examples
    --------
    >>> parts = al.adaptive_parts(al.datasets.paper_twin(rng=0), train=3000)  # simulated
    >>> al.plots.adaptive_parts(al.plots.figure(rows=3, height=1.8), parts)
    """
    if np.shape(np.array(axes, dtype=object)) != (3,):
        raise ArgpError("adaptive_parts draws on three axes, such as plots.figure(rows=3).")
    level, calendar, weights = axes
    index = days_of(parts["calendar"])
    days = index.to_numpy()
    level.plot(days, parts["running_level"].to_numpy(), color=COLORS["data"], linewidth=0.8)
    level.set(ylabel=with_unit("value", parts), ylim=(0, None), title="Running level")
    plain_ticks(level.yaxis)
    calendar.plot(days, parts["calendar"].to_numpy(), color=COLORS["data"], linewidth=0.8)
    calendar.set(ylabel="factor", title="Calendar factor")
    rolling = np.zeros(days.size) + np.asarray(parts.get("rolling_share", 0))
    names = ["steady", "fast", "process", "rolling"]
    shares = [(1 - rolling) * parts[f"weight_{name}"].to_numpy() for name in names[:3]] + [rolling]
    weights.stackplot(days, shares, labels=names, colors=[COLORS[name] for name in names])
    weights.set(ylabel="weight", ylim=(0, 1), title="Weights in the blend")
    for ax in axes:
        time_axis(ax, index)
        if ax is not weights and ax.get_shared_x_axes().joined(ax, weights):
            ax.set_xlabel("")
    credit(level, parts)


def _breaches(outcomes: pd.Series, held: pd.Series) -> tuple[np.ndarray, np.ndarray]:
    """The days on which the outcome tops the forecast, and those outcomes."""
    days = days_of(held)
    if not days.equals(days_of(outcomes)):
        outcomes, held = _by_row(outcomes).align(_by_row(held), join="inner")
        days = held.index.get_level_values(0)
    seen = np.asarray(outcomes, dtype=float)
    is_breach = seen > np.asarray(held, dtype=float)
    return days.to_numpy()[is_breach], seen[is_breach]


def _by_row(data: pd.Series) -> pd.Series:
    """Indexed by the day and its repeats still to come, so that rows of one date stay apart."""
    series = pd.Series(np.asarray(data, dtype=float), days_of(data))
    repeats = series.groupby(level=0, dropna=False).cumcount(ascending=False)
    return series.set_axis(pd.MultiIndex.from_arrays([series.index, repeats]))
