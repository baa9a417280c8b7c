"""Find a student's notebook, and put their answers among the source's own tests."""

import copy
import json
import os
import unicodedata
from collections import defaultdict
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import NotebookNode, v4

from .sources import cell_name, is_answer, is_written

_UNANSWERED = "YOUR ANSWER HERE"  # what nbgrader leaves in a written answer


class Refused(Exception):
    """This submission gets no marks. The message tells the lecturer why."""

    def __init__(self, message: str, for_student: str) -> None:
        """`for_student` quotes no name, file name or copy code: they may be someone else's."""
        super().__init__(message)
        self.for_student = for_student


class Cell(NamedTuple):
    """All that is taken from a submission. Its points and kernel are not."""

    name: str
    is_code: bool
    source: str
    # As they were saved, and unchecked. They are shown in the feedback, and never marked.
    outputs: Any = None
    attachments: Any = None


def handed_in(folder: Path) -> list[Path]:
    """Without Jupyter's checkpoints and the hidden files of macOS."""
    return [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file() and not any(part[0] == "." for part in path.relative_to(folder).parts)
    ]


def files_of(folder: Path) -> list[Path]:
    """What is in a student's folder, whose name may have come from macOS with й as и and ˘."""
    apart = folder.with_name(unicodedata.normalize("NFD", folder.name))
    is_another = os.path.isdir(apart) and not (folder.exists() and folder.samefile(apart))
    return handed_in(folder) + (handed_in(apart) if is_another else [])


def read_submission(files: list[Path]) -> list[Cell]:
    """The one notebook among them, whatever its name."""
    notebooks = [path for path in files if ".ipynb" in path.name.lower()]
    if len(notebooks) != 1:
        problem = "several notebooks; keep one" if notebooks else "no .ipynb file"
        raise Refused(
            f"{problem}: {', '.join(path.name for path in notebooks or files)}",
            f"It must hold exactly one notebook (.ipynb), and it holds {len(notebooks) or 'none'}.",
        )
    try:
        return [_cell(cell) for cell in json.loads(notebooks[0].read_bytes())["cells"]]
    except (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise Refused(
            f"cannot read {notebooks[0].name} as a notebook: {error}",
            "The file cannot be read as a notebook. It may have been damaged or cut short.",
        ) from None


def _cell(cell: dict) -> Cell:
    # Some editors drop the metadata. The sources repeat each name as the cell's id.
    name = cell.get("metadata", {}).get("nbgrader", {}).get("grade_id") or cell.get("id", "")
    source = "".join(cell["source"]).encode(errors="replace").decode()
    is_code = cell["cell_type"] == "code"
    return Cell(str(name), is_code, source, cell.get("outputs"), cell.get("attachments"))


def check_owner(cells: list[Cell], student: str, codes: dict[str, str]) -> None:
    """`codes` holds this assignment's copy code for each student."""
    text = "\n".join(cell.source for cell in cells)
    owners = [one for one, code in codes.items() if code in text]
    if others := [one for one in owners if one != student]:
        raise Refused(
            f"this is the copy of {others[0]}",
            "The notebook holds the code of a copy that was not written for you.",
        )
    if not owners:
        raise Refused(
            f"not this student's copy of this assignment: it lacks {codes[student]}",
            "The notebook lacks the code that is printed at the top of your copy.",
        )


def written_answers(source: NotebookNode, cells: list[Cell]) -> dict[str, str]:
    """By question; empty where there is none. Text in a cell beside the answer's counts too."""
    groups, answers = by_source_cell(source, cells), {}
    for question, answer in pairwise(source.cells):
        if is_written(answer):
            above = [cell for cell in groups[cell_name(question)] if not cell.is_code]
            text = "\n\n".join(cell.source for cell in [*above, *groups[cell_name(answer)]])
            answers[cell_name(answer)] = text.replace(_UNANSWERED, "").strip()
    return answers


def lost_answers(source: NotebookNode, cells: list[Cell]) -> list[str]:
    names = {cell.name for cell in cells}
    return [name for name in map(cell_name, filter(is_answer, source.cells)) if name not in names]


def own_code(source: NotebookNode, cells: list[Cell]) -> str:
    """All that the student has programmed, without its spacing."""
    own = [cell for group in by_source_cell(source, cells).values() for cell in group]
    return "".join(word for cell in own if cell.is_code for word in cell.source.split())


def merge(source: NotebookNode, cells: list[Cell]) -> NotebookNode:
    """The source with the student's cells for its solutions. Model answers stay, for the marker."""
    groups = by_source_cell(source, cells)
    merged = [_plain(cell) for cell in groups[""]]
    for original in copy.deepcopy(source.cells):
        own = [_plain(cell) for cell in groups[cell_name(original)]]
        if is_written(original):
            merged += [*own, v4.new_markdown_cell("---"), original]
        elif is_answer(original):
            merged += own
        else:
            merged += [original, *own]
    return v4.new_notebook(cells=merged, metadata=copy.deepcopy(source.metadata))


def by_source_cell(source: NotebookNode, cells: list[Cell]) -> dict[str, list[Cell]]:
    """The student's own cells, each under the name of the last cell of the source up to it."""
    originals = {cell_name(cell): cell for cell in source.cells if cell_name(cell)}
    groups, place = defaultdict(list), ""
    for cell in cells:
        if cell.name in originals:
            place = cell.name
        if cell.name not in originals or is_answer(originals[cell.name]):
            groups[place].append(cell)
    return groups


def _plain(cell: Cell) -> NotebookNode:
    return (v4.new_code_cell if cell.is_code else v4.new_markdown_cell)(cell.source)
