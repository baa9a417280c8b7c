"""From the reader's file to a fit, its verdict, return levels and a reserve."""

from collections.abc import Callable
from functools import reduce
from itertools import count
from pathlib import Path

import ipywidgets as widgets
import pandas as pd
from matplotlib.axes import Axes
from PIL.Image import Image

from .._errors import ArgpError
from .._text import plain_cell
from ..inference._fit import fit
from ..inference._result import FitResult
from ..plots import COLORS, path
from ..plots._scales import round_up
from ..plots._style import style
from ..reserves._adaptive import Adaptive, check_history, days_needed
from ..reserves._forecast import reserve
from ._canvas import png, stacked
from ._explorer import Explorer, choice
from ._file_picker import FilePicker
from ._goodness import draw_envelopes, envelopes, summary
from ._guard import guarded
from ._parts import horizon_notches, level_notches, threshold_at, threshold_notches
from ._report import Report, three_digits

_PER_YEAR = (("calendar days", 365.25), ("business days", 252), ("weeks", 52.18), ("months", 12))


def own_data(folder: str | Path = ".") -> "OwnData":
    """Upload a file or give a path, and analyse one series of it. Results are saved in `folder`."""
    return OwnData(Path(folder))


class OwnData(Explorer):
    """An explorer whose `result` is the current fit, or None."""

    def __init__(self, folder: Path) -> None:
        self.result: FitResult | None = None
        self._folder = folder
        self._drawn: pd.Series | None = None
        self._reserves: dict[str, float | str] = {}
        self._adaptive: dict[int, Adaptive] = {}  # for the present series, by horizon
        self._report, self._status = Report(), widgets.HTML(layout={"max_width": "960px"})
        self._per_year = choice("per_year", [("from the dates", None), *_PER_YEAR])
        self._envelopes: dict[str, pd.DataFrame] = {}
        self._picker = FilePicker()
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
                self._status,
            ]
        )

    @property
    def picture(self) -> bytes:
        """Both frames, as one PNG."""
        return png(self._still(), compression=6)

    def redraw(self, _change: object = None) -> None:
        super().redraw()
        self._overview.redraw()

    def _start_over(self) -> None:
        self._adaptive.clear()
        self._forget_fit()
        self.redraw()

    def _forget_fit(self) -> None:
        self.result, self._status.value = None, ""
        self._report.start(None)

    def _series(self) -> pd.Series:
        if self._picker.series is None:
            raise ArgpError("no series has been read. See the message under the file controls.")
        return self._picker.series

    def _draw_series(self, ax: Axes) -> None:
        data = self._series()
        if data is not self._drawn:
            ax.clear()  # the last series may have had dates, or another scale
            style(ax)
            self._drawn = data
        path(ax, data, log=bool(data.min() >= 0))
        if self.result is not None:
            held = float(self._reserves["reserve"])
            ax.axhline(self.result.threshold, color=COLORS["guide"], ls="--", label="threshold")
            ax.axhline(held, 0.95, 1, color=COLORS["theory"], lw=3, label="reserve (whole horizon)")
            if held >= ax.get_ylim()[1]:
                ax.set_ylim(top=round_up(1.1 * held))

    def _analyse(self, *axes: Axes, share: float, level: float, horizon: int) -> str:
        data, result = self._series(), self.result
        threshold = threshold_at(data, share)
        if result is None or result.threshold != threshold:
            self._forget_fit()
            result = fit(data, threshold=threshold)
            self._envelopes = envelopes(result, 0)
            self._report.start(result)
        draw_envelopes(axes, self._envelopes, data)
        self._reserves = {"level": level, "horizon": horizon}
        advice = self._find_reserves(result, level, horizon)
        self.result = result
        return f"{summary(result)} {advice}"

    def _find_reserves(self, result: FitResult, level: float, horizon: int) -> str:
        data = result.data
        target = f"{100 * level:g}% reserve for the next {horizon} {result.step}(s)"
        dynamic = reserve(data, result, level, horizon=horizon)
        if data.count() < days_needed(horizon):
            amount, method = dynamic, "dynamic"
            aside = f"The adaptive one needs {days_needed(horizon)} observed days."
        else:
            check_history(data, data.size, horizon)  # each time, so that its warnings stay on show
            if horizon not in self._adaptive:
                self._adaptive[horizon] = Adaptive(data, horizon)
            amount, method = self._adaptive[horizon].next_reserve(level), "adaptive"
            aside = f"This fit alone would hold {three_digits(dynamic)}."
        self._reserves |= {"reserve": amount, "reserve_method": method, "dynamic_reserve": dynamic}
        return f"The {method} {target} is {three_digits(amount)}. {aside}"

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
        self._report.return_levels(self._fitted(), self._per_year.value)
        return "The return levels are added above."

    def _save(self) -> str:
        result = self._fitted()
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
        estimates = result.params.to_frame("value").join(intervals)
        table = pd.concat([estimates, pd.Series(facts, dtype=object).to_frame("value")])
        target = next(p for n in count(1) if not (p := self._folder / f"argp_results_{n}").exists())
        target.mkdir(parents=True)
        # With a byte-order mark, Excel reads the file as UTF-8.
        table.to_csv(target / "results.csv", index_label="quantity", encoding="utf-8-sig")
        pictures = reduce(stacked, self._report.pictures.values(), self._still())
        (target / "figures.png").write_bytes(png(pictures, compression=6))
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
