"""From the reader's file to a fit, its verdict, return levels and a reserve."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import pandas as pd
from matplotlib.axes import Axes

from ..._errors import ArgpError
from ..._text import plain_cell, plain_html, rounded
from ...inference._experiments import threshold_at
from ...inference._result import FitResult
from ...plots import COLORS, path
from ...plots._scales import round_up
from ...reserves._adaptive import Adaptive, check_history, days_needed
from ...reserves._advice import best_method, dynamic_forecaster
from .._lessons._goodness import draw_envelopes, fit_with_envelopes, summary
from .._lessons._parts import horizon_notches, level_notches, threshold_notches
from .._machinery import Explorer, choice, remembered
from .._machinery._guard import Outcome, guarded
from .._machinery._pictures import png, stacked
from ._file_picker import FilePicker
from ._report import Report
from ._saving import download_links, report_html, results_csv, write_folder

_PER_YEAR = (("calendar days", 365.25), ("business days", 252), ("weeks", 52.18), ("months", 12))


def own_data(folder: str | Path = ".") -> "OwnData":
    """Upload a file or give a path, and analyse one series of it: the workbench of lesson 12.

    Parameters
    ----------
    folder
        "Save results" makes a new subfolder in it.

    Returns
    -------
    Explorer
        It opens on a simulated example. Its `result` is the current `FitResult`, or None.

    Examples
    --------
    >>> workbench = al.explorers.own_data()
    >>> workbench.result.data.name
    'simulated latent fund'
    """
    return OwnData(Path(folder))


class Analysis:
    """The slow results for one series, kept for when a slider comes back."""

    def __init__(self, data: pd.Series) -> None:
        self.fit = remembered(partial(fit_with_envelopes, data))
        self.dynamic = remembered(dynamic_forecaster)
        self.adaptive = remembered(partial(Adaptive, data))


class OwnData(Explorer):
    """An explorer whose `result` is the current fit, or None."""

    def __init__(self, folder: Path) -> None:
        self.result: FitResult | None = None
        self._folder = folder
        self._reserves: dict[str, Any] = {}
        self._report, self._status = Report(), widgets.HTML(layout={"max_width": "960px"})
        self._downloads = widgets.HTML()
        self._per_year = choice("per_year", [("from the dates", 0), *_PER_YEAR])
        self._picker = FilePicker()
        self._analysis = Analysis(self._picker.series)
        self._overview = Explorer(self._draw_series, {}, height=2.8)
        controls = {
            "share": threshold_notches(),
            "level": level_notches(0.99),
            "horizon": horizon_notches(),
        }
        super().__init__(self._analyse, controls, panels=(1, 1, 1), height=3.7)
        self._picker.on_change = self._start_over
        buttons = [
            self._button("95% intervals", self._add_intervals),
            self._button("Check the fit", self._add_verdict),
            self._button("Return levels", self._add_return_levels),
            self._per_year,
            self._button("Backtest", self._add_backtest),
            self._button("Save results", self._save),
        ]
        row = widgets.Box(buttons, layout={"flex_flow": "row wrap"})
        self.widget = widgets.VBox(
            [
                self._picker.widget,
                self._overview.widget,
                self.widget,
                self._report.widget,
                row,
                widgets.VBox([self._status, self._downloads]),
            ]
        )

    @property
    def picture(self) -> bytes:
        """Both frames, as one PNG."""
        return png(stacked(self._overview.picture, super().picture), compression=6)

    def redraw(self, _change: object = None) -> None:
        super().redraw()
        self._overview.redraw()

    def _start_over(self) -> None:
        self._analysis = Analysis(self._picker.series)
        self._forget_fit()
        self.redraw()

    def _forget_fit(self) -> None:
        self.result, self._status.value, self._downloads.value = None, "", ""
        self._report.start(None)

    def _series(self) -> pd.Series:
        if self._picker.series is None:
            raise ArgpError("no series has been read. See the message under the file controls.")
        return self._picker.series

    def _draw_series(self, ax: Axes) -> None:
        data = self._series()
        path(ax, data, log=bool(data.min() >= 0))
        if self.result is not None:
            held = float(self._reserves["reserve"])
            ax.axhline(self.result.threshold, color=COLORS["guide"], ls="--", label="threshold")
            ax.axhline(held, 0.95, 1, color=COLORS["theory"], lw=3, label="reserve (whole horizon)")
            if held >= ax.get_ylim()[1]:
                ax.set_ylim(top=round_up(1.1 * held))

    def _analyse(self, *axes: Axes, share: float, level: float, horizon: int) -> str:
        data = self._series()
        threshold = threshold_at(data, share)
        is_new = self.result is None or self.result.threshold != threshold
        if is_new:
            self._forget_fit()
        result, envelopes = self._analysis.fit(threshold)
        if is_new:
            self._report.start(result)
        if (level, horizon) != (self._reserves.get("level"), self._reserves.get("horizon")):
            self._status.value = self._downloads.value = ""
            self._report.forget("backtest")
        draw_envelopes(axes, envelopes, data)
        self._reserves = {"level": level, "horizon": horizon}
        advice = self._find_reserves(result, level, horizon)
        self.result = result
        return f"{summary(result)} {advice}"

    def _find_reserves(self, result: FitResult, level: float, horizon: int) -> str:
        target = f"{100 * level:g}% reserve for the next {horizon} {result.step}(s)"
        dynamic = self._analysis.dynamic(result, horizon).next_reserve(level)
        method, amount = best_method(result.data, horizon), dynamic
        aside = f"The adaptive one needs {days_needed(horizon)} observed days."
        if method == "adaptive":
            # Each time, so that its warnings stay on show.
            check_history(result.data, result.data.size, horizon)
            amount = self._analysis.adaptive(horizon).next_reserve(level)
            aside = f"This fit alone would hold {rounded(dynamic)}."
        self._reserves |= {"reserve": amount, "reserve_method": method, "dynamic_reserve": dynamic}
        return f"The {method} {target} is {rounded(amount)}. {aside}"

    def _fitted(self) -> FitResult:
        if self.result is None:
            raise ArgpError("there is no fit yet.")
        return self.result

    def _add_intervals(self) -> str:
        self._report.intervals(self._fitted())
        return "The intervals are added above."

    def _add_verdict(self) -> str:
        self._report.verdict(self._fitted())
        return "The verdict is added above."

    def _add_return_levels(self) -> str:
        self._report.return_levels(self._fitted(), self._per_year.value or None)
        return "The return levels are added above."

    def _add_backtest(self) -> str:
        asked = [self._reserves[name] for name in ("reserve_method", "level", "horizon")]
        self._report.backtest(self._fitted(), *asked)
        return "The backtest is added above."

    def _save(self) -> str:
        result = self._fitted()
        files = {"results.csv": self._results_csv(result), "report.html": self._report_html(result)}
        self._downloads.value = download_links(files)
        pictures = stacked(self.picture, *self._report.pictures.values())
        try:
            folder = write_folder(self._folder, files | {"figures.png": png(pictures, 6)})
        except OSError as error:
            return f"The results cannot be saved here ({error}), but you can download them."
        return f"Saved results.csv, report.html and figures.png in {folder}."

    def _results_csv(self, result: FitResult) -> bytes:
        intervals, verdict = self._report.intervals(result), self._report.verdict(result)
        attrs = result.data.attrs
        # A stored format: these rows keep their order, and new ones go at the end.
        facts = {
            "series": plain_cell(attrs["title"]),
            "source": plain_cell(attrs["source"]),
            "simulated": attrs["simulated"],
            "where": plain_cell(self._picker.where.value),
            "sign": self._picker.sign.value,
            "days": result.data.size,
            "threshold": result.threshold,
            "variant": result.variant,
            **{name: self._reserves[name] for name in ("level", "horizon", "reserve")},
            "warnings": plain_cell(" ".join([*self._picker.outcome.warnings, *result.notes])),
            **{name: self._reserves[name] for name in ("reserve_method", "dynamic_reserve")},
            "step": result.step,
            "check_p_value": verdict.p_value,
            "check_fails": " ".join(verdict.table.index[verdict.table["fails"]]),
        }
        return results_csv(result.params.to_frame("value").join(intervals), facts)

    def _report_html(self, result: FitResult) -> bytes:
        # Either can have no answer, and then the report says why.
        levels, backtest = guarded(self._add_return_levels), guarded(self._add_backtest)
        settings = {"sign": self._picker.sign.value, **self._picker.arguments}
        reading = plain_html("; ".join(f"{name}={value!r}" for name, value in settings.items()))
        shown = self._report.sections
        sections = {
            "The series": [
                self._picker.outcome.html,
                f"<p>Settings: {reading}</p>",
                self._overview.picture,
            ],
            "The fit": [*shown["fit"], *shown["intervals"], super().picture],
            "The verdict": shown["verdict"],
            "Return levels": _with_warnings(shown.get("return levels"), levels),
            "The reserve": [self._text.value],
            "Its backtest": _with_warnings(shown.get("backtest"), backtest),
        }
        simulated = " (simulated data)" if result.data.attrs["simulated"] else ""
        return report_html(f"{result.data.name}{simulated}", sections)

    def _button(self, label: str, action: Callable[[], str]) -> widgets.Button:
        def press(_button: object) -> None:
            self._status.value = "Working…"
            self._status.value = guarded(action).html

        button = widgets.Button(description=label)
        button.on_click(press)
        return button


def _with_warnings(parts: list[Any] | None, outcome: Outcome) -> list[Any]:
    if parts is None or not outcome.answered:
        return [outcome.html]
    return [*parts, outcome._replace(message="").html]
