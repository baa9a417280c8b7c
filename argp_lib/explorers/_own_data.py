"""From the reader's file to a fit, intervals, diagnostics and a reserve."""

from collections.abc import Callable
from itertools import count
from pathlib import Path

import ipywidgets as widgets
import pandas as pd
from matplotlib.axes import Axes
from PIL.Image import Image

from .._errors import ArgpError
from .._text import plain_cell
from ..inference._fit import FitResult, fit
from ..inference._forecast import reserve
from ..plots import path
from ..plots._style import style
from ._canvas import png, stacked
from ._explorer import Explorer
from ._file_picker import FilePicker
from ._goodness import draw_envelopes, summary
from ._guard import guarded
from ._parts import horizon_notches, level_notches, threshold_at, threshold_notches


def own_data(folder: str | Path = ".") -> "OwnData":
    """Upload a file or give a path, and analyse one series of it. Results are saved in `folder`."""
    return OwnData(Path(folder))


class OwnData(Explorer):
    """An explorer whose `result` is the current fit, or None."""

    def __init__(self, folder: Path) -> None:
        self.result: FitResult | None = None
        self._folder = folder
        self._intervals: pd.DataFrame | None = None
        self._reserves: dict[str, float] = {}
        self._report, self._status = widgets.HTML(), widgets.HTML()
        self._views: list[Explorer] = []
        self._picker = FilePicker(self._redraw_all)
        self._overview = Explorer(self._draw_series, {}, height=2.8)
        controls = {
            "share": threshold_notches(),
            "level": level_notches(0.99),
            "horizon": horizon_notches(),
        }
        super().__init__(self._analyse, controls, panels=(1, 1, 1), height=3.7)
        self._views = [self._overview, self]
        buttons = [
            self._button("95% intervals", self._add_intervals),
            self._button("Save results", self._save),
        ]
        self.widget = widgets.VBox([
            self._picker.widget, self._overview.widget, self.widget, self._report,
            widgets.HBox(buttons), self._status,
        ])  # fmt: skip

    def _redraw_all(self) -> None:
        for view in self._views:
            view.redraw()

    def _series(self) -> pd.Series:
        if self._picker.series is None:
            raise ArgpError("no series has been read. See the message under the file controls.")
        return self._picker.series

    def _draw_series(self, ax: Axes) -> None:
        ax.clear()  # the last series may have had dates, or another scale
        style(ax)
        path(ax, self._series(), log=bool(self._series().min() >= 0))

    def _analyse(self, *axes: Axes, share: float, level: float, horizon: int) -> str:
        self.result, self._intervals, self._report.value, self._status.value = None, None, "", ""
        data = self._series()
        result = fit(data, threshold=threshold_at(data, share))
        draw_envelopes(axes, result, 0)
        amount = reserve(data, result.model, level, threshold=result.threshold, horizon=horizon)
        self._reserves = {"level": level, "horizon": horizon, "reserve": amount}
        held = f"{100 * level:g}% reserve for the next {horizon} day(s): {amount:.4g}."
        axes[1].set_title("Waits" if result.censoring else "Waits (none at this threshold)")
        self.result, self._report.value = result, result._repr_html_()
        return f"{summary(result)} The {held}"

    def _fitted(self) -> FitResult:
        if self.result is None:
            raise ArgpError("there is no fit yet.")
        return self.result

    def _add_intervals(self) -> str:
        result = self._fitted()
        if self._intervals is None:
            table = result.conf_int(rng=0)
            self._report.value += table.to_html(float_format="{:.4g}".format, border=0)
            self._intervals = table
        return "The intervals are added above."

    def _save(self) -> str:
        self._add_intervals()
        result, attrs = self._fitted(), self._fitted().data.attrs
        facts = {
            "series": plain_cell(attrs["title"]), "source": plain_cell(attrs["source"]),
            "simulated": attrs["simulated"], "where": plain_cell(self._picker.where.value),
            "sign": self._picker.sign.value, "days": result.data.size,
            "threshold": result.threshold, "variant": result.variant, **self._reserves,
            "warnings": plain_cell(" ".join([*self._picker.outcome.warnings, *result.notes])),
        }  # fmt: skip
        estimates = result.params.to_frame("value").join(self._intervals)
        table = pd.concat([estimates, pd.Series(facts, dtype=object).to_frame("value")])
        target = next(p for n in count(1) if not (p := self._folder / f"argp_results_{n}").exists())
        target.mkdir(parents=True)
        # With a byte-order mark, Excel reads the file as UTF-8.
        table.to_csv(target / "results.csv", index_label="quantity", encoding="utf-8-sig")
        (target / "figures.png").write_bytes(png(self._still(), compression=9))
        return f"Saved results.csv and figures.png in {target}."

    def _button(self, label: str, action: Callable[[], str]) -> widgets.Button:
        def press(_button: object) -> None:
            self._status.value = "Working…"
            self._status.value = guarded(action).html

        button = widgets.Button(description=label)
        button.on_click(press)
        return button

    def _still(self) -> Image:
        return stacked(self._overview._frame, self._frame)
