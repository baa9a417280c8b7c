"""The workbench: its steps in order, and below them the paper's process with its slider."""

from pathlib import Path

import ipywidgets as widgets
from matplotlib.axes import Axes

from ..._errors import ArgpError
from ..._text import rounded
from ...inference._experiments import threshold_at
from ...inference._result import FitResult
from ...plots._pictures import png, stacked, text_picture
from ...reports import _page
from ...reports._analysis import Analysis
from ...reports._answer import attempt
from ...reports._figures import draw_series, verdict_picture
from ...reports._findings import text_for
from ...reports._process import Process
from ...reports._typed import known_beside
from .._lessons._goodness import draw_envelopes, envelopes_of, summary
from .._lessons._parts import threshold_notches
from .._machinery import Explorer, remembered
from .._machinery._guard import DRAWING
from ._answer_step import AnswerStep
from ._file_picker import FilePicker
from ._parts import guarded_for_mouse, heading, html, row, show, work_button
from ._question import Question

_envelopes, _forecaster = remembered(envelopes_of), remembered(Process.forecaster)


def own_data(folder: str | Path | None = ".") -> "OwnData":
    """From a file to its `report`, with the mouse: the workbench of lesson 12.

    Controls: `level` and `horizon` of the reserve, and `share` for the threshold of the process.

    Parameters
    ----------
    folder
        "Save results" makes a new subfolder in it. With None, it only offers downloads.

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
    return OwnData(None if folder is None else Path(folder))


class OwnData(Explorer):
    """An explorer of the paper's process, whose `result` is the current fit, or None."""

    def __init__(self, folder: Path | None) -> None:
        self.result: FitResult | None = None
        self._analysis: Analysis | None = None
        self._process: Process | None = None
        self._beside: dict[str, str] = {}  # the assets, inflows and events of that analysis
        self._is_tested = self._has_intervals = False
        self._is_busy = True
        self._picker, self._question = FilePicker(), Question()
        cured_by = self._picker.controls | self._question.controls
        self._answer = AnswerStep(folder, cured_by, on_save=self._add_all)
        self._overview = Explorer(self._draw_series, {}, height=2.6)
        self._fit, self._verdict, self._status = html(), html(), html()
        controls = {"share": threshold_notches(), **self._question.sliders}
        super().__init__(self._draw_fit, controls, panels=(1, 1, 1), height=3.7)
        self._lay_out()
        self._picker.on_new_file, self._picker.on_change = self._reset, self._take_series
        self._question.on_change = self.redraw
        self._reset()
        self._take_series()

    def _lay_out(self) -> None:
        sliders, *frame = self.widget.children
        sliders.children = [self.controls["share"]]  # the others are with their question
        buttons = row(
            work_button("Check the fit", self._add_verdict, self._status),
            work_button("95% intervals", self._add_intervals, self._status),
        )
        self._of_process = self.widget
        self._of_process.children = [
            heading(_page.PROCESS_HEADING),
            *(sliders, *frame, self._fit, self._verdict, buttons, self._status),
        ]
        steps = [self._picker.widget, self._overview.widget, self._question.widget]
        self.widget = widgets.VBox(
            [html(_page.STYLE), *steps, self._answer.widget, self._of_process]
        )

    @property
    def picture(self) -> bytes:
        """The answer, or else the series, above the frame of the process, as one PNG."""
        with DRAWING:
            findings = self._answer.findings
            top = [] if findings is None else [text_picture(findings.sentences)]
            first = self._answer.figure if findings and findings.answer.draw else self._overview
            return png(stacked(*top, first.picture, super().picture), compression=6)

    def redraw(self, _change: object = None) -> None:
        with DRAWING:
            if self._is_busy:
                return
            before, self._status.value = self._process, ""
            outcome = guarded_for_mouse(self._find_answer)
            if not outcome.answered:
                self._answer.show(None, instead=outcome.html)
            is_asked = self._picker.series is not None and self._question.chosen is not None
            for part in (self._answer.widget, self._of_process):
                show(part, is_asked)
            self.result = self._process.fit.value if self._process else None
            if self._process is not before:
                self._is_tested = self._has_intervals = False
                self._verdict.value = ""
            super().redraw()
            self._show_fit()
            self.error = self.error or outcome.fault or self._answer.figure.error
            self.caption = " ".join([self.caption, *self._warnings()])

    def _reset(self) -> None:
        """Nothing carries over from one file to the next."""
        self._is_busy = True
        self._question.reset("reserve" if self._picker.is_example else None)
        self.controls["share"].value = 0.0
        self._is_busy = False

    def _take_series(self) -> None:
        picker, self._is_busy, self._analysis = self._picker, True, None
        if picker.series is not None:
            self._question.offer([c for c in picker.columns if c != picker.settings.get("column")])
        self._is_busy = False
        for part in (self._overview.widget, self._question.widget):
            show(part, picker.series is not None)
        self._overview.redraw()
        self.redraw()

    def _find_answer(self) -> str:
        picker, beside, self._process = self._picker, self._question.beside, None
        if picker.series is None:
            self._answer.show(None)
            return ""
        if self._analysis is None or beside != self._beside:
            settings = picker.settings | beside
            known = known_beside(picker.tables(), settings) if beside else {}
            self._analysis = Analysis(picker.series, known, settings, remember=remembered)
            self._beside = beside
        threshold = threshold_at(self._analysis.series, self.controls["share"].value)
        self._process = self._analysis.process(threshold)
        asked = self._question.asked()
        self._answer.show(asked and self._analysis.findings(asked, self._process))
        return ""

    def _draw_series(self, ax: Axes) -> None:
        if self._picker.series is not None:
            draw_series(ax, self._picker.series)

    def _draw_fit(self, *axes: Axes, share: float, level: float, horizon: int) -> str:
        result = self._fitted().fit.sure()
        draw_envelopes(axes, attempt(lambda: _envelopes(result)).sure(), result.data)
        rows = self._answer.findings.answer.rows if self._answer.findings else {}
        if "reserve" not in rows:
            return summary(result)
        method, amount = rows["reserve_method"], rounded(rows["reserve"][0])
        target = f"{100 * level:g}% reserve for the next {horizon} {result.step}(s)"
        own = rounded(_forecaster(self._process, horizon).next_reserve(level))
        aside = f" This fit alone would hold {own}." if method == "adaptive" else ""
        return f"{summary(result)} The {method} {target} is {amount}.{aside}"

    def _fitted(self) -> Process:
        if self._process is None:
            raise ArgpError("no series has been read. See the message under the file controls.")
        self._process.fit.sure()
        return self._process

    def _told(self) -> set[str]:
        return self._answer.findings.told if self._answer.findings else set()

    def _warnings(self) -> list[str]:
        findings, process = self._answer.findings, self._process
        texts = [text_for(doubt, "mouse") for doubt in findings.doubts] if findings else []
        if process:
            texts += process.faults(tested=False) + process.notes(self._told())
        return [f"Warning: {text}" for text in texts]

    def _show_fit(self) -> None:
        if self._process is None or self.result is None:
            self._fit.value = ""
            return
        part = _page.process(self._process, self._told(), self._is_tested, self._has_intervals)
        findings = self._answer.findings
        bearing = _page.bearing(findings) if findings and self._is_tested else ""
        self._fit.value = _page.framed(part, bearing)

    def _add_intervals(self) -> str:
        self._fitted()
        self._has_intervals = True
        self._show_fit()
        return "The intervals are added above."

    def _add_verdict(self) -> str:
        if (verdict := self._fitted().verdict.value) and not self._verdict.value:
            self._verdict.value = _page.framed(_page.image(verdict_picture(verdict), "verdict"))
        self._is_tested = True
        self._show_fit()
        return "The verdict is added above."

    def _add_all(self) -> None:
        """Saving has computed both."""
        self._is_tested = self._has_intervals = True
        self._show_fit()
