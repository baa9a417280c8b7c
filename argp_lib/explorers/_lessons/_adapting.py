"""Explorers of the adaptive reserve, with a switch for each of its parts."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ...plots import reserves
from ...plots._scales import heavy_axis, round_up
from ...reserves._adaptive import PARTS, Adaptive, check_history
from ...reserves._backtest import outcomes_and_forecasts, score_table
from ...reserves._request import Request
from ...series._values import as_series
from .._machinery import Explorer, choice, remembered, switch
from ._parts import by_day, curve, dots, level_notches

_ARGUMENTS = ("assets", "inflows", "events")
_PART_LABELS = {
    "level": "running level",
    "calendar": "calendar",
    "fast": "fast forecast",
    "process": "process",
    "rolling": "rolling quantile",
    "correction": "correction",
} | {name: name for name in _ARGUMENTS}


def steady_reserve(
    series: Mapping[str, pd.Series], known: Mapping[str, Mapping[str, Any]]
) -> Explorer:
    """The steady forecast alone, with a switch for each thing that it knows.

    Controls: `name`, `confidence` for the reserve's level, and the switches `level`, `calendar`,
    `assets`, `inflows` and `events`.

    Parameters
    ----------
    series
        A dict with a Series of at least 500 days for each name. Its second half is scored.
    known
        For each of those names, a dict with any of the `assets`, `inflows` and `events` that
        `liquidity_at_risk` takes.

    Examples
    --------
    >>> outflows = al.datasets.fund(stand_in=True)
    >>> assets = al.datasets.fund(stand_in=True, quantity="assets")
    >>> explorer = al.explorers.steady_reserve({"fund": outflows}, {"fund": {"assets": assets}})
    >>> explorer.controls["assets"].value = False
    """
    return _with_switches(series, known, ("level", "calendar", *_ARGUMENTS))


def adaptive_reserve(series: Mapping[str, pd.Series]) -> Explorer:
    """The adaptive reserve with a switch for each part, scored on the second half of a series.

    Controls: `name`, `confidence` for the reserve's level, and the switches `level`, `calendar`,
    `fast`, `process`, `rolling` and `correction`.

    Parameters
    ----------
    series
        A dict with a Series of at least 500 days for each name.

    Examples
    --------
    >>> twin = al.datasets.paper_twin(rng=0)  # simulated
    >>> explorer = al.explorers.adaptive_reserve({"twin": twin})
    >>> print(explorer.caption)
    Loss ratio 0.51 (0.36 to 0.70). Breaches: 5.5%, for a target of 5.0%.
    >>> explorer.controls["process"].value = False
    """
    return _with_switches(series, {}, PARTS)


def _with_switches(
    series: Mapping[str, pd.Series], known: Mapping[str, Mapping[str, Any]], parts: tuple[str, ...]
) -> Explorer:
    undated = remembered(lambda name: by_day(series[name]))

    @remembered
    def forecaster(name: str, chosen: tuple[str, ...]) -> Adaptive:
        data, train = as_series(series[name]), series[name].size // 2
        check_history(data, train, horizon=1)
        given = {key: value for key, value in known.get(name, {}).items() if key in chosen}
        beside = Request(0.95, **given).known(data, train)
        return Adaptive(data.iloc[:-1], horizon=1, known=beside, parts=chosen)

    def draw(left: Axes, right: Axes, name: str, confidence: float, **is_on: bool) -> str:
        data, train = undated(name), series[name].size // 2
        table = outcomes_and_forecasts(data, train, ["rolling"], Request(confidence))
        table["all parts"] = forecaster(name, parts).reserves(confidence, train)
        chosen = tuple(part for part in parts if is_on[part])
        table["adaptive"] = table["all parts"]
        if chosen != parts:
            table["adaptive"] = forecaster(name, chosen).reserves(confidence, train)
        scores, shown = score_table(table, confidence, 1), table.iloc[-150:]
        reserves(left, data.iloc[-150:], {m: shown[m] for m in ("rolling", "adaptive")})
        heavy_axis(left, data.iloc[-150:].mean() or 1, round_up(3 * data.iloc[-400:].max() or 1))
        left.set_xlabel("day (the last 150)")
        labels = ", ".join(_PART_LABELS[part] for part in chosen) or "none"
        left.text(0.01, 0.99, f"Parts: {labels}", va="top", size=9, transform=left.transAxes)

        for place, (row, role) in enumerate([("adaptive", "adaptive"), ("all parts", "guide")]):
            interval = scores.ratio_lower[row], scores.ratio_upper[row]
            curve(right, [place, place], interval, role, lw=2)
            dots(right, [place], [scores.loss_ratio[row]], role, markersize=8)
        curve(right, [-1, 2], [1, 1], "rolling", linewidth=1.1)
        right.set_xticks([0, 1], ["your choice", "all parts"])
        top = max(1.5, np.ceil(2 * scores.loss_ratio.max() + 0.2) / 2)
        right.set(xlim=(-0.6, 1.6), ylim=(0, top), ylabel="loss ÷ rolling loss (95% interval)")
        right.set_title("Whole second half")
        own = scores.loc["adaptive"]
        return (
            f"Loss ratio {own.loss_ratio:.2f} ({own.ratio_lower:.2f} to {own.ratio_upper:.2f}). "
            f"Breaches: {own.rate:.1%}, for a target of {1 - confidence:.1%}."
        )

    controls = {"name": choice("series", series), "confidence": level_notches()}
    controls |= {part: switch(_PART_LABELS[part]) for part in parts}
    return Explorer(draw, controls, panels=(2.8, 1))
