"""The workbench's fourth step: the first parts of a report, and its files."""

import base64
from collections.abc import Callable
from pathlib import Path

import ipywidgets as widgets
from matplotlib.axes import Axes

from ..._errors import ArgpError
from ...reports import _page
from ...reports._files import new_folder, write_files
from ...reports._findings import Findings, cure_for
from ...reports._report import Layout
from .._machinery import Explorer
from ._parts import Controls, Cures, folded, heading, html, row, show, work_button


class AnswerStep:
    def __init__(
        self, folder: Path | None, controls: Controls, on_save: Callable[[], None]
    ) -> None:
        self.findings: Findings | None = None
        self._folder, self._on_save = folder, on_save
        self.summary, self.details, self.reading = html(), html(), html()
        self.status, self.downloads, self._cures = html(), html(), Cures(controls)
        self.figure = Explorer(self._draw, {}, height=3.7)
        self._save_button = work_button("Save results", self._save, self.status)
        self._save_button.button_style = "primary"
        self._rest = widgets.VBox(
            [
                folded("How the file was read", self.reading),
                row(self._save_button, self.downloads),
                self.status,
            ]
        )
        parts = [self.summary, self.figure.widget, self.details, self._cures.widget, self._rest]
        self.widget = widgets.VBox([heading("4. The answer"), *parts])

    def show(self, findings: Findings | None, instead: str = "") -> None:
        """The summary goes first, since the picture takes a moment."""
        before, self.findings = self.findings, findings
        self.status.value = self.downloads.value = ""
        show(self._rest, findings is not None)
        show(self.figure.widget, bool(findings and findings.answer.draw))
        if findings is None:
            self.summary.value, self.details.value, self.reading.value = instead, "", ""
            self._cures.offer("")
            return
        self.summary.value = _page.framed(_page.summary(findings, "mouse"))
        self.details.value = _page.framed(_page.details(findings), _page.doubts(findings, "mouse"))
        self.reading.value = _page.framed(_page.reading(findings))
        doubts = filter(None, [findings.answer.refusal, *findings.doubts])
        self._cures.offer(" ".join(cure_for(doubt, "mouse") for doubt in doubts))
        if before is None or before.answer is not findings.answer:
            self.figure.redraw()

    def _draw(self, ax: Axes) -> None:
        if self.findings and self.findings.answer.draw:
            self.findings.answer.draw(ax)

    def _save(self) -> str:
        if self.findings is None:
            raise ArgpError("choose a file, a column and a question first.")
        files = Layout(self.findings, "mouse").files
        links = [_link(name, files[name]) for name in ("report.html", "results.csv")]
        self.downloads.value = f"Download {' and '.join(links)}."
        self._on_save()
        if self._folder is None:
            return ""
        try:
            folder = write_files(new_folder(self._folder), files)
        except OSError as error:
            return f"The results cannot be saved here ({error}), but you can download them."
        return f"Saved results.csv, report.html and figures.png in {folder}."


def _link(name: str, content: bytes) -> str:
    address = f"data:application/octet-stream;base64,{base64.b64encode(content).decode()}"
    look = "text-decoration:underline;color:#0072B2"
    return f'<a download="{name}" href="{address}" style="{look}">{name}</a>'
