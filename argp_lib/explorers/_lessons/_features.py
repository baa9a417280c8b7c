"""Explorers that look at a series."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..._errors import ArgpError
from ..._text import rounded
from ...diagnostics._experiments import feature_days, features_and_shuffles
from ...diagnostics._features import FEATURES
from ...inference._result import FitResult
from ...plots import COLORS, credit, path
from ...plots._scales import heavy_axis, round_up
from ...plots._style import color_of, with_unit
from .._machinery import Explorer, choice, notches, remembered, slider
from ._parts import by_day, curve, dots, span

_HIGH = (0.6, 0.7, 0.8, 0.85, 0.9, 0.95)
_MARKED = {
    "DF1": "high days",
    "DF2": "high days: do they come evenly as the window moves?",
    "DF3": "clusters of another kind than the one before",
    "DF4": "rises within a cluster",
    "DF5": "the days after the peaks of longer clusters",
    "DF6": "one-day clusters",
    "DF7": "days without an outflow",
}


def _window(data: pd.Series, percent: int, days: int) -> slice:
    first = round(percent / 100 * max(data.size - days, 0))
    return slice(first, first + days)


def features(series: Mapping[str, pd.Series]) -> Explorer:
    """Each data feature marked on a window of a series, and as a number beside shuffled days.

    Controls: `name`, `feature`, `position` of the window, and `high` as in `data_features`.

    Parameters
    ----------
    series
        A dict with a Series for each name.

    Examples
    --------
    >>> twin = al.datasets.paper_twin(rng=0)  # simulated
    >>> explorer = al.explorers.features({"twin": twin})
    >>> print(explorer.caption)  # doctest: +ELLIPSIS
    Window: 150 days. Marked: rises within a cluster ... Whole series: 0.90; shuffled: 0.50.
    """

    @remembered
    def tables(name: str) -> tuple[pd.DataFrame, pd.DataFrame]:
        return features_and_shuffles(series[name].to_numpy(), _HIGH, shuffles=10)

    def draw(left: Axes, right: Axes, name: str, feature: str, position: int, high: float) -> str:
        data = series[name]
        values, level, window = data.to_numpy(), data.quantile(high), _window(data, position, 150)
        days, meaning = feature_days(values, level, feature[:3]), _MARKED[feature[:3]]
        days = days[(days >= window.start) & (days < min(window.stop, values.size))]
        path(left, by_day(data.iloc[window]))
        heavy_axis(left, data[data > 0].median(), round_up(data.max()))
        curve(left, [0, 150], [level, level], "guide", "threshold", linestyle="--")
        dots(left, days - window.start, values[days], "theory", "marked days", markersize=5)
        left.set_xlabel("day of the window")
        ordered, shuffled = (table[feature] for table in tables(name))
        right.plot(_HIGH, ordered.to_numpy(), "o-", color=color_of(data), label="whole series")
        curve(right, _HIGH, shuffled, "guide", "mean of 10 shuffles", marker="o", fillstyle="none")
        dots(right, [high], [ordered[high]], "theory", markersize=12, fillstyle="none")
        limits = (-0.6, 0.6) if feature == FEATURES[0] else (-0.03, 1.03)
        right.set(xlim=(0.57, 0.98), ylim=limits, xlabel="threshold quantile", title=feature)
        return (
            f"Window: {span(data.iloc[window])}. Marked: {meaning} ({days.size} here). Whole "
            f"series: {ordered[high]:.2f}; shuffled: {shuffled[high]:.2f}."
        )

    controls = {
        "name": choice("series", series),
        "feature": choice("feature", FEATURES, FEATURES[3]),
        "position": slider("window (% of the way)", 0, 100, 2, 20),
        "high": notches("threshold quantile", _HIGH, 0.8),
    }
    return Explorer(draw, controls, panels=(2.2, 1))


def data_and_model(result: FitResult) -> Explorer:
    """A window of the data beside the same number of days from the fitted model.

    Controls: `position` and `days` of the window.

    Parameters
    ----------
    result
        What `fit` returned.

    Examples
    --------
    >>> twin = al.datasets.paper_twin(rng=0)  # simulated
    >>> explorer = al.explorers.data_and_model(al.fit(twin))
    >>> print(explorer.caption)
    Zero days: 9% and 9%. Largest values: 180,000 and 192,000.
    """
    excess = (result.data - result.threshold).clip(lower=0)
    excess.attrs = result.data.attrs

    def draw(left: Axes, right: Axes, position: int, days: int, seed: int) -> str:
        window = _window(excess, position, days)
        observed = excess.iloc[window]
        if observed.count() == 0:
            raise ArgpError("every day in this window is missing. Move the window.")
        simulated = result.model.simulate(excess.size, rng=seed)[window]
        path(left, by_day(observed))
        path(right, simulated, color=COLORS["simulated"])
        for ax in (left, right):
            heavy_axis(ax, result.sigma_u, 1.5 * excess.max())
            ax.set(xlabel="day of the window", ylabel=with_unit("value", excess))
        right.set_title("simulated from the fitted model")
        credit(right)
        return (
            f"Zero days: {np.mean(observed.dropna() == 0):.0%} and {np.mean(simulated == 0):.0%}. "
            f"Largest values: {rounded(observed.max())} and {rounded(simulated.max())}."
        )

    controls = {
        "position": slider("window (% of the way)", 0, 100, 1, 0),
        "days": notches("days shown", (60, 120, 365, 730), 120),
    }
    return Explorer(draw, controls, panels=(1, 1), height=3.6, random=True)
