"""A lesson as a page: explorers that move, numbers that are checked, and links for the rest."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_raw_cell

from ..lessons import explorer_name, folded_solutions, is_solution, lacks_real_data, read_lesson
from .drawing import Frames
from .elements import Elements, exercise
from .folding import only_draws

_ON_PHONES = (
    '<p class="live-note on-phones">On this narrow screen, a picture\'s left panel is shown above '
    "its right one.</p>"
)
_EXAMPLE_ONLY = "This page has only the reserve of the example, and none of the buttons."
_STAND_INS = (
    "This site was built without the real funds and rivers. Where the controls name one, "
    "the picture shows a simulated stand-in, and may not match the text."
)


def live_link(
    lesson: str, words: str, *, up: str = "../", style: str = "live-link", cell: str = ""
) -> str:
    address = f"{up}live/lab/index.html?path=notebooks/{lesson}" + (cell and f"&amp;cell={cell}")
    return f'<a class="{style}" href="{address}">▶ {words}</a>'


@dataclass
class LessonPage:
    path: Path
    elements: Elements
    frames: dict[str, Frames]
    answers: dict[str, dict[str, Any]]

    def notebook(self) -> NotebookNode:
        notebook, solutions = read_lesson(self.path), folded_solutions(self.path)
        cells, has_stand_ins = [], lacks_real_data(notebook)
        for index, cell in enumerate(notebook.cells):
            tags = cell.metadata.get("tags", [])
            if is_solution(cell):
                number = cell.source.removeprefix("[Solution ").partition("]")[0]
                cells.append(new_markdown_cell(solutions[number]))
            elif "exercise" in tags:
                cells += self._exercise(cell)
            elif cell.cell_type == "code":
                cells += self._code(cell, only_draws(notebook.cells, index), has_stand_ins)
            elif "needs-kernel" not in tags:
                cells.append(cell)
        title, _, opening = cells[0].source.partition("\n")
        cells[0].source = "\n\n".join([title, self._buttons(notebook), opening, _ON_PHONES])
        notebook.cells = cells
        notebook.metadata.language_info["pygments_lexer"] = "python"
        return notebook

    def explorer(self, cell: NotebookNode) -> str:
        still, alt = cell.outputs[-1].data["image/png"], self._alt(cell)
        if frames := self.frames.get(explorer_name(cell.source) or ""):
            return self.elements.explorer(frames, still, alt)
        return self.elements.figure(still, alt)

    def _explorer_with_links(self, cell: NotebookNode, name: str, has_stand_ins: bool) -> str:
        """They lead to what cannot be drawn ahead."""
        to_move = self._link(cell, "Move these controls in the live lesson")
        if name not in self.frames:
            return f"{self.explorer(cell)}<p>{to_move}</p>"
        more = "Press “new sample”" if self.frames[name].is_random else "Change this explorer"
        to_do_more = self._link(cell, f"{more} in the live lesson")
        notes = [_STAND_INS] if has_stand_ins else []
        if name == "own_data":
            notes.append(f"{_EXAMPLE_ONLY} {self._link(cell, 'Open the whole workbench')}")
        return (
            "".join(f'<p class="live-note">{note}</p>' for note in notes)
            + f'{self.explorer(cell)}<p class="beyond"><span class="if-still">{to_move}</span>'
            + f'<span class="if-moving">{to_do_more}</span></p>'
        )

    def _buttons(self, notebook: NotebookNode) -> str:
        link = live_link(self.path.name, "Run this lesson in your browser", style="live-button")
        note = "To change its code. No install, but a large download."
        buttons = f'<p>{link} <span class="live-note">{note}</span></p>'
        if any(explorer_name(cell.source) == "own_data" for cell in notebook.cells):
            link = (
                '<a class="live-button" href="../live/analyse/index.html">▶ Analyse your file</a>'
            )
            note = "No code; it stays on your computer."
            buttons += f'\n\n<p>{link} <span class="live-note">{note}</span></p>'
        return buttons

    def _exercise(self, cell: NotebookNode) -> list[NotebookNode]:
        name = re.findall(r'check\("([\d.]+)"', cell.source)[0]
        if name in self.answers:
            link = self._link(cell, "Work it out in the live lesson")
            return [_html(f"{exercise(name, self.answers[name])}<p>{link}</p>")]
        cells = [_html(f"<p>{self._link(cell, 'Check your answer in the live lesson')}</p>")]
        if cell.source.startswith("def "):  # of the stub, only its arguments matter here
            signature = cell.source.partition("\n")[0]
            cells.insert(0, new_markdown_cell(f"```python\n{signature} ...\n```"))
        return cells

    def _code(self, cell: NotebookNode, is_folded: bool, has_stand_ins: bool) -> list[NotebookNode]:
        """Its pictures follow it, in HTML of their own."""
        pictures = [output for output in cell.outputs if "image/png" in output.get("data", {})]
        if name := explorer_name(cell.source):
            shown = self._explorer_with_links(cell, name, has_stand_ins)
        else:
            figures = [self.elements.figure(p.data["image/png"], self._alt(cell)) for p in pictures]
            shown = "".join(figures)
        rest = [output for output in cell.outputs if output not in pictures]
        code = NotebookNode(cell | {"outputs": rest})
        if is_folded:
            code.metadata["tags"] = ["hide-input"]
        return [code, _html(f'<div class="pictures">{shown}</div>')] if shown else [code]

    def _alt(self, cell: NotebookNode) -> str:
        if not cell.metadata.get("alt"):
            raise SystemExit(
                f"In {self.path.name}, this cell's metadata lack an `alt`:\n{cell.source}"
            )
        return cell.metadata["alt"]

    def _link(self, cell: NotebookNode, words: str) -> str:
        return live_link(self.path.name, words, up=self.elements.up, cell=cell.id)


def _html(source: str) -> NotebookNode:
    return new_raw_cell(source, metadata={"format": "text/html"})
