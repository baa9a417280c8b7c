"""Controls and marks that several explorers share."""

from typing import Any

import ipywidgets as widgets
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ..._checks import Array
from ..._doubt import warn
from ...model._base import VARIANTS
from ...model._processes import ARGP, TARGP
from ...plots import COLORS, credit, path
from ...plots._scales import heavy_axis
from ...series._dates import date_doubts
from .._machinery import choice, notches, slider

XI = 0.25  # the shape wherever it is not the point
THRESHOLD_SHARES = (0.0, 0.6, 0.7, 0.8, 0.9, 0.95)


def beta_slider(value: float = 0.8, low: float = 0.0, high: float = 0.98) -> widgets.Widget:
    return slider("β (build-up)", low, high, 0.02, value)


def gamma_slider(value: float = 0.8, low: float = 0.0) -> widgets.Widget:
    return slider("γ (no fresh draw)", low, 1.0, 0.02, value)


def censoring_slider(value: float, low: float = 0.0) -> widgets.Widget:
    return slider("u* (censored share)", low, 0.95, 0.05, value)


def variant_choice() -> widgets.Widget:
    return choice("variant", VARIANTS)


def threshold_notches(value: float = 0.0) -> widgets.Widget:
    """For `threshold_at`."""
    options = [(f"top {1 - share:.0%}" if share else "zero", share) for share in THRESHOLD_SHARES]
    return notches("threshold", options, value)


def level_notches(value: float = 0.95) -> widgets.Widget:
    return notches("level", [(f"{100 * p:g}%", p) for p in (0.9, 0.95, 0.975, 0.99, 0.995)], value)


def horizon_notches() -> widgets.Widget:
    return notches("horizon (days)", (1, 2, 3, 5, 10), 1)


def censored_model(beta: float, gamma: float, censoring: float, variant: str) -> TARGP:
    return TARGP(XI, 1, beta, gamma, float(ARGP(XI, 1, beta).quantile(censoring)), variant)


def by_day(data: pd.Series) -> pd.Series:
    """Without dates, so that dated and undated series can take turns on one axis."""
    warn(*date_doubts(data))
    return data.reset_index(drop=True).rename_axis("day")


def span(data: pd.Series) -> str:
    first, last = data.index[0], data.index[-1]
    dated = isinstance(data.index, pd.DatetimeIndex) and not data.attrs.get("simulated")
    return f"{first:%Y-%m-%d} to {last:%Y-%m-%d}" if dated else f"{data.size} days"


def simulated_path(ax: Axes, values: Array, title: str, **line: Any) -> None:
    """A path with σ = 1, on an axis that stays put while the sliders move."""
    path(ax, values, **line)
    heavy_axis(ax, 1, 40)
    ax.set_title(title)
    credit(ax)


def dots(ax: Axes, x: ArrayLike, y: ArrayLike, role: str, label: str = "", **look: Any) -> None:
    look = {"marker": "o", "markersize": 4, **look}
    ax.plot(np.asarray(x), np.asarray(y), linestyle="", color=COLORS[role], label=label, **look)


def curve(ax: Axes, x: ArrayLike, y: ArrayLike, role: str, label: str = "", **look: Any) -> None:
    ax.plot(np.asarray(x), np.asarray(y), color=COLORS[role], label=label, **look)


def histogram(ax: Axes, values: ArrayLike, edges: Array, label: str = "simulated") -> None:
    """Scaled as a density of all the values, also those beyond the edges."""
    heights = np.histogram(values, edges)[0] / np.size(values) / np.diff(edges)
    ax.fill_between(edges, np.r_[heights, 0], step="post", color=COLORS["band"], label=label)
