"""A lesson as a page: solutions folded in, and links to the live lesson where it needs a kernel."""

from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from ..lessons import explorer_name, folded_solutions, is_solution, read_lesson

_TAP = '<p class="live-note on-phones">Tap a picture to enlarge it.</p>'


def live_link(
    lesson: str, words: str, *, up: str = "../", style: str = "live-link", cell: str = ""
) -> str:
    address = f"{up}live/lab/index.html?path=notebooks/{lesson}" + (cell and f"&amp;cell={cell}")
    return f'<a class="{style}" href="{address}">{words}</a>'


def live_button(lesson: str, words: str, up: str = "../") -> str:
    link = live_link(lesson, f"▶ {words}", up=up, style="live-button")
    return f'<p>{link} <span class="live-note">No install, but a large download.</span></p>'


def analyse_button(up: str = "../") -> str:
    link = f'<a class="live-button" href="{up}live/analyse/index.html">▶ Analyse your file</a>'
    return f'<p>{link} <span class="live-note">No code; it stays on your computer.</span></p>'


def lesson_page(path: Path) -> NotebookNode:
    notebook, solutions = read_lesson(path), folded_solutions(path)
    cells = []
    for cell in notebook.cells:
        tags = cell.metadata.get("tags", [])
        if "needs-kernel" in tags:
            continue
        if is_solution(cell):
            cell.source = solutions[cell.source.removeprefix("[Solution ").partition("]")[0]]
        if "exercise" in tags:
            if cell.source.startswith("def "):  # of the stub, only its arguments matter here
                signature = cell.source.partition("\n")[0]
                cells.append(new_markdown_cell(f"```python\n{signature} ...\n```"))
            cells.append(_note(path, cell, "Check your answer in the live lesson"))
            continue
        cells.append(cell)
        if cell.cell_type == "code":
            _describe_picture(cell, path)
            if explorer_name(cell.source):
                cells.append(_note(path, cell, "Move these controls in the live lesson"))
    title, _, opening = cells[0].source.partition("\n")
    button = live_button(path.name, "Run this lesson in your browser")
    if any("al.explorers.own_data(" in cell.source for cell in cells):
        button += f"\n\n{analyse_button()}"
    cells[0].source = "\n\n".join([title, button, opening, _TAP])
    notebook.cells = cells
    notebook.metadata.language_info["pygments_lexer"] = "python"
    return notebook


def _note(lesson: Path, cell: NotebookNode, words: str) -> NotebookNode:
    return new_markdown_cell(f"<p>{live_link(lesson.name, f'▶ {words}', cell=cell.id)}</p>")


def _describe_picture(cell: NotebookNode, lesson: Path) -> None:
    if not any("image/png" in output.get("data", {}) for output in cell.outputs):
        return
    if not cell.metadata.get("alt"):
        raise SystemExit(f"In {lesson.name}, this cell's metadata lack an `alt`:\n{cell.source}")
    # With a width, Sphinx links the picture to itself, so that a tap enlarges it.
    cell.metadata["mystnb"] = {"image": {"alt": cell.metadata["alt"], "width": "960px"}}
