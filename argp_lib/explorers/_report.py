"""The lower part of the workbench: a fit's table, and the slower results on request."""

import ipywidgets as widgets
import pandas as pd
from PIL.Image import Image

from .. import plots
from ..diagnostics._verdict import Verdict, check_fit
from ..inference._result import FitResult
from ..inference._return_levels import shortest_period, values_per_year
from ._canvas import Canvas, png, stacked

_PERIODS = (2, 5, 10, 20, 50, 100)  # in years


class Report:
    """Each result is computed once for the present fit, and stays on show until the fit changes."""

    def __init__(self) -> None:
        self.widget = widgets.VBox()
        self.widget.add_class("jp-RenderedHTMLCommon")  # tables as in a cell's output
        self.start(None)

    def start(self, result: FitResult | None) -> None:
        self.pictures: dict[str, Image] = {}
        self._sections: dict[str, list[widgets.Widget]] = {}
        self._intervals: pd.DataFrame | None = None
        self._verdict: Verdict | None = None
        self._show("fit", "" if result is None else result._repr_html_())

    @property
    def html(self) -> str:
        return "".join(section[0].value for section in self._sections.values())

    def intervals(self, result: FitResult) -> pd.DataFrame:
        if self._intervals is None:
            self._intervals = result.conf_int(rng=0)
            self._show("intervals", self._intervals.to_html(float_format="{:.4g}".format, border=0))
        return self._intervals

    def verdict(self, result: FitResult) -> Verdict:
        if self._verdict is None:
            self._verdict = check_fit(result, rng=0)
            top, bottom = (Canvas((1, 1, 1), 3.4) for _ in range(2))
            plots.check_fit(self._verdict, [*top.axes, *bottom.axes])
            self._show(
                "verdict", self._verdict._repr_html_(), stacked(top.render(), bottom.render())
            )
        return self._verdict

    def return_levels(self, result: FitResult, per_year: float | None) -> None:
        shortest = shortest_period(result.model, values_per_year(result.data, per_year))
        years = [period for period in _PERIODS if period > shortest] or _PERIODS
        table = result.return_levels(years, per_year, rng=0)
        canvas = Canvas((1,), 3.6)
        plots.return_levels(canvas.axes[0], table)
        html = table.rename(index=round).to_html(float_format=three_digits, border=0)
        self._show("return levels", html, canvas.render())

    def _show(self, name: str, html: str, picture: Image | None = None) -> None:
        self._sections[name] = [widgets.HTML(html, layout={"max_width": "960px"})]
        if picture is not None:
            self.pictures[name] = picture
            layout = {"max_width": "100%", "width": "960px"}
            self._sections[name].append(widgets.Image(value=png(picture, 6), layout=layout))
        old = self.widget.children
        self.widget.children = [part for section in self._sections.values() for part in section]
        for part in set(old) - set(self.widget.children):
            part.close()


def three_digits(amount: float) -> str:
    rounded = float(f"{amount:.3g}")
    return f"{rounded:,.0f}" if abs(rounded) >= 1000 else f"{rounded:g}"
