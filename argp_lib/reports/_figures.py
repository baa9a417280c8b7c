"""The pictures of a report. They need no pyplot, so any thread may draw them."""

from collections.abc import Callable

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from .. import plots
from ..diagnostics._verdict import Verdict
from ..plots._pictures import WIDTH, pixels_of, png
from ..plots._style import finish, style
from ._findings import Findings


def pictures_of(findings: Findings) -> dict[str, bytes]:
    """PNGs of the `answer`, the `series` and the `verdict`, as far as there are any."""
    pictures = {}
    if findings.answer.draw:
        pictures["answer"] = _picture(findings.answer.draw, height=3.8)
    pictures["series"] = _picture(lambda ax: draw_series(ax, findings.series), height=2.6)
    if verdict := findings.process.verdict.value:
        pictures["verdict"] = verdict_picture(verdict)
    return pictures


def draw_series(ax: Axes, series: pd.Series) -> None:
    is_wide = series.min() >= 0 and series.max() > 10 * series[series > 0].median()
    plots.path(ax, series, log=bool(is_wide))
    ax.set_title("")  # the page has the name, in any script


def verdict_picture(verdict: Verdict) -> bytes:
    return _picture(lambda axes: plots.check_fit(verdict, axes), height=5.6, rows=2, columns=3)


def _picture(draw: Callable, height: float, rows: int = 1, columns: int = 1) -> bytes:
    figure = Figure(figsize=(WIDTH, height), dpi=100, layout="constrained")
    axes = figure.subplots(rows, columns)
    for ax in figure.axes:
        style(ax)
    draw(axes)
    finish(figure, "outside upper center")
    agg = FigureCanvasAgg(figure)
    agg.draw()
    return png(pixels_of(agg), compression=6)
