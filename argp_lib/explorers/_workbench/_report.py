"""The lower part of the workbench: a fit's table, and the slower results on request."""

from typing import Any

import ipywidgets as widgets
import pandas as pd
from PIL.Image import Image

from ... import plots
from ..._text import rounded
from ...diagnostics._verdict import Verdict, check_fit
from ...inference._process_levels import shortest_period, values_per_year
from ...inference._result import FitResult
from ...reserves._advice import recent_backtest
from ...reserves._backtest import score_table
from .._machinery._canvas import Canvas
from .._machinery._pictures import png, stacked

_PERIODS = (2, 5, 10, 20, 50, 100)  # in years
_SCORES = ["days", "breaches", "rate", "rate_p", "loss_ratio", "ratio_lower", "ratio_upper"]


class Report:
    """Results stay on show until the fit changes. Intervals and verdict are computed only once."""

    def __init__(self) -> None:
        self.widget = widgets.VBox()
        self.widget.add_class("jp-RenderedHTMLCommon")  # tables as in a cell's output
        self.start(None)

    def start(self, result: FitResult | None) -> None:
        self.sections: dict[str, list[Any]] = {}  # HTML, and perhaps a picture
        self._widgets: dict[str, list[widgets.Widget]] = {}
        self._intervals: pd.DataFrame | None = None
        self._verdict: Verdict | None = None
        self._show("fit", "" if result is None else result._repr_html_())

    @property
    def html(self) -> str:
        return "".join(section[0] for section in self.sections.values())

    @property
    def pictures(self) -> dict[str, bytes]:
        return {name: section[1] for name, section in self.sections.items() if section[1:]}

    def intervals(self, result: FitResult) -> pd.DataFrame:
        if self._intervals is None:
            self._intervals = result.conf_int(rng=0)
            html = self._intervals.to_html(float_format=lambda end: rounded(end, 4), border=0)
            self._show("intervals", html)
        return self._intervals

    def verdict(self, result: FitResult) -> Verdict:
        if self._verdict is None:
            self._verdict = check_fit(result, rng=0)
            top, bottom = (Canvas((1, 1, 1), 3.4) for _ in range(2))
            with top.drawing() as upper, bottom.drawing() as lower:
                plots.check_fit(self._verdict, [*upper, *lower])
            self._show(
                "verdict", self._verdict._repr_html_(), stacked(top.render(), bottom.render())
            )
        return self._verdict

    def return_levels(self, result: FitResult, per_year: float | None) -> None:
        shortest = shortest_period(result.model, values_per_year(result.data, per_year))
        years = [period for period in _PERIODS if period > shortest] or _PERIODS
        table = result.return_levels(years, per_year, rng=0)
        canvas = Canvas((1,), 3.6)
        with canvas.drawing() as (ax,):
            plots.return_levels(ax, table)
        html = table.rename(index=round).to_html(float_format=rounded, border=0)
        self._show("return levels", html, canvas.render())

    def backtest(self, result: FitResult, method: str, level: float, horizon: int) -> None:
        data = result.data
        table = recent_backtest(result, method, level, horizon)
        scores = score_table(table, level, horizon)[_SCORES]
        table = table.set_axis(data.index[table.index])
        outcomes = table.pop("outcome")
        outcomes.attrs = data.attrs
        canvas = Canvas((1,), 3.6)
        with canvas.drawing() as (ax,):
            plots.reserves(ax, outcomes, dict(table.items()))
        words = (
            f"<p>The last {len(table)} {result.step}s, each forecast from earlier ones alone. "
            f"The rate of breaches should be near {1 - level:.3g}; a small rate_p says that it "
            "is not. A loss_ratio below 1 beats the rolling quantile, and the last two columns "
            "are its 95% interval.</p>"
        )
        html = scores.to_html(float_format=rounded, border=0)
        self._show("backtest", words + html, canvas.render())

    def forget(self, name: str) -> None:
        if self.sections.pop(name, None):
            self._widgets.pop(name)
            self._lay_out()

    def _show(self, name: str, html: str, picture: Image | None = None) -> None:
        self.sections[name] = [html] if picture is None else [html, png(picture, 6)]
        self._widgets[name] = [widgets.HTML(html, layout={"max_width": "960px"})]
        if picture is not None:
            layout = {"max_width": "100%", "width": "960px"}
            self._widgets[name].append(widgets.Image(value=self.pictures[name], layout=layout))
        self._lay_out()

    def _lay_out(self) -> None:
        old = self.widget.children
        self.widget.children = [part for section in self._widgets.values() for part in section]
        for part in set(old) - set(self.widget.children):
            part.layout.close()
            part.close()
