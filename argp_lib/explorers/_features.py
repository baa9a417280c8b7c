"""Explorers that look at a series."""

from collections.abc import Mapping
from functools import cache

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .._errors import ArgpError
from ..diagnostics._clusters import decluster
from ..diagnostics._features import FEATURES, data_features
from ..inference._result import FitResult
from ..plots import COLORS, credit, path
from ..plots._scales import heavy_axis, round_up
from ..plots._style import color_of, with_unit
from ._explorer import Explorer, choice, notches, slider
from ._parts import by_day, curve, dots, span

_HIGH = (0.6, 0.7, 0.8, 0.85, 0.9, 0.95)


def _window(data: pd.Series, percent: int, days: int) -> slice:
    first = round(percent / 100 * max(data.size - days, 0))
    return slice(first, first + days)


def _marked_days(values: np.ndarray, level: float, feature: str) -> tuple[np.ndarray, str]:
    """Which days a feature is about, and what to call them."""
    high, episodes = values > level, decluster(values, threshold=level)
    lone = episodes["exceedances"].to_numpy() == 1
    starts, peaks = episodes["start"].to_numpy(), episodes["peak_at"].to_numpy()
    switches = starts[1:][lone[1:] != lone[:-1]]
    rises = 1 + np.flatnonzero(high[:-1] & (np.diff(values) > 0))
    return {
        "DF1": (np.flatnonzero(high), "high days"),
        "DF2": (np.flatnonzero(high), "high days: do they come evenly as the window moves?"),
        "DF3": (switches, "episodes of another kind than the one before"),
        "DF4": (rises, "rises within an episode"),
        "DF5": (peaks[~lone] + 1, "the days after the peaks of longer episodes"),
        "DF6": (starts[lone], "one-day episodes"),
        "DF7": (np.flatnonzero(values == 0), "days without an outflow"),
    }[feature[:3]]


def features(series: Mapping[str, pd.Series]) -> Explorer:
    """Each data feature marked on a window of a series, and as a number beside shuffled days."""

    @cache
    def tables(name: str) -> list[pd.DataFrame]:
        values, rng = series[name].to_numpy(), np.random.default_rng(0)
        ordered, *shuffled = (
            pd.DataFrame([data_features(days, high=high) for high in _HIGH], _HIGH)
            for days in (values, *(rng.permutation(values) for _ in range(10)))
        )
        return [ordered, pd.concat(shuffled).groupby(level=0).mean()]

    def draw(left: Axes, right: Axes, name: str, feature: str, position: int, high: float) -> str:
        data = series[name]
        values, level, window = data.to_numpy(), data.quantile(high), _window(data, position, 150)
        days, meaning = _marked_days(values, level, feature)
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
    """A window of the data beside the same number of days from the fitted model."""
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
            f"Largest values: {observed.max():.3g} and {simulated.max():.3g}."
        )

    controls = {
        "position": slider("window (% of the way)", 0, 100, 1, 0),
        "days": notches("days shown", (60, 120, 365, 730), 120),
    }
    return Explorer(draw, controls, panels=(1, 1), height=3.6, random=True)
