"""Pictures of a series itself."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from .._doubt import warn
from ..series._dates import date_doubts, dates_of
from ._labels import plain_label
from ._scales import heavy_axis, log_axis, name_the_knee, plain_ticks, round_up
from ._style import COLORS, color_of, credit, with_unit

_GRID = np.linspace(0, 1, 201)[1:]


def path(ax: Axes, data: ArrayLike, *, log: bool = False, **line: Any) -> None:
    """A series against time.

    Parameters
    ----------
    ax
        The axes to draw on.
    data
        The series. A Series brings its dates, title, unit and source.
    log
        Put large values on a log scale; 0 stays visible. Over 1500 days are then drawn as dots.
    **line
        Passed to `ax.plot`, such as `color` or `label`.

    Examples
    --------
    >>> ax = al.plots.figure()
    >>> al.plots.path(ax, al.datasets.rain()[:365])
    >>> ax.get_title(), ax.get_ylabel()
    ('daily rainfall', 'value (mm)')
    """
    values = np.asarray(data, dtype=float)
    index = days_of(data)
    look: dict[str, Any] = {"linewidth": 1.0 if values.size <= 500 else 0.5}
    if log and values.size > 1500:  # a line would fill the picture
        look = {"linestyle": "", "marker": ".", "markersize": 3, "markeredgewidth": 0}
    ax.plot(index.to_numpy(), values, **{"color": color_of(data), **look, **line})
    time_axis(ax, index)
    if log and (values > 0).any():
        heavy_axis(ax, float(np.median(values[values > 0])) / 2, round_up(np.nanmax(values)))
    else:
        plain_ticks(ax.yaxis)
    ax.set_ylabel(with_unit("value", data))
    name_the_knee(ax)
    if isinstance(data, pd.Series):
        ax.set_title(plain_label(data.attrs.get("title", data.name or "")))
        credit(ax, data)


def days_of(data: ArrayLike) -> pd.Index:
    """Where each value goes on a time axis."""
    if (dates := dates_of(data)) is not None:
        return dates
    return data.index if isinstance(data, pd.Series) else pd.RangeIndex(np.size(data))


def time_axis(ax: Axes, index: pd.Index) -> None:
    if isinstance(index, pd.DatetimeIndex):
        locator = AutoDateLocator(minticks=3, maxticks=8)
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=index.size < 400))
        ax.set_xlabel("date")
    else:
        ax.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
        ax.set_xlabel(plain_label(index.name or "day"))
    if index.nunique() > 1:
        ax.set_xlim(index.min(), index.max())


def lagged_pp(ax: Axes, uniform: ArrayLike, *, beta: float | None = None, **dots: Any) -> None:
    """Each day against the day before, on the uniform scale.

    Parameters
    ----------
    ax
        The axes to draw on.
    uniform
        The series on the uniform scale, from `uniform_scale` or a model's `cdf`.
    beta
        If given, the build-up curve f* of this β is drawn too.
    **dots
        Passed to `ax.plot`, such as `color` or `markersize`.

    Examples
    --------
    >>> model = al.ARGP(xi=0.25, sigma=1, beta=0.8)
    >>> al.plots.lagged_pp(al.plots.figure(), model.cdf(model.simulate(1000, rng=0)), beta=0.8)
    """
    warn(*date_doubts(uniform, "uniform"))
    values = np.asarray(uniform, dtype=float)
    look = {"color": color_of(uniform), "markersize": 2.4, "alpha": 0.55, "markeredgewidth": 0}
    ax.plot(values[:-1], values[1:], "o", **{**look, **dots})
    if beta is not None:
        curve = _GRID / (beta + (1 - beta) * _GRID)
        # Wider than the dots and beneath them, so that both can be seen.
        ax.plot(_GRID, curve, color=COLORS["theory"], lw=4.5, label="build-up curve", zorder=1)
    ax.set_xlim(-0.02, 1.02)
    ax.set_ylim(-0.02, 1.02)
    ax.set_xlabel("yesterday (uniform scale)")
    ax.set_ylabel("today (uniform scale)")
    credit(ax, uniform)


def boxes(ax: Axes, samples: Mapping[str, ArrayLike], *, log: bool = False) -> None:
    """Box plots side by side.

    Parameters
    ----------
    ax
        The axes to draw on.
    samples
        A dict with the values for each label. Missing ones are left out.
    log
        Show only the positive values, on a log scale.

    Examples
    --------
    >>> rain = al.datasets.rain()
    >>> al.plots.boxes(al.plots.figure(), {"early": rain[:8000], "late": rain[8000:]}, log=True)
    """
    for position, sample in enumerate(samples.values()):
        values = np.asarray(sample, dtype=float)
        pen = {"color": color_of(sample)}
        dots = {"marker": ".", "markersize": 3, "markeredgecolor": pen["color"], "alpha": 0.5}
        ax.boxplot(
            values[values > 0 if log else ~np.isnan(values)], positions=[position], widths=0.55,
            boxprops=pen, whiskerprops=pen, capprops=pen, medianprops={**pen, "linewidth": 2},
            flierprops=dots, manage_ticks=False,
        )  # fmt: skip
        credit(ax, sample)
    ax.set_xticks(range(len(samples)), [plain_label(name) for name in samples])
    ax.set_xlim(-0.6, len(samples) - 0.4)
    if log:
        log_axis(ax)
        ax.set_ylabel(with_unit("positive values", next(iter(samples.values()))))
