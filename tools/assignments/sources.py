"""The notebooks in `assignments/`, and what nbgrader's metadata say about their cells."""

import re
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from ..environment import ROOT


def source_path(assignment: str) -> Path:
    return ROOT / "assignments" / f"{assignment}.ipynb"


def read_source(assignment: str) -> NotebookNode:
    return nbformat.read(source_path(assignment), as_version=4)


def owner_cell(notebook: NotebookNode) -> NotebookNode:
    return next(cell for cell in notebook.cells if cell_name(cell) == "owner")


def owner_text(source: NotebookNode, name: str, code: str) -> str:
    """What a copy says about whose it is."""
    plain_name = re.sub(r"([\\`*_\[\]<>$])", r"\\\1", name)  # or Markdown would act on it
    return owner_cell(source).source.replace("{code}", code).replace("{name}", plain_name)


def owner_name(source: NotebookNode, copy: NotebookNode, code: str) -> str | None:
    """Undoes `owner_text`. None if the copy does not hold this code in the source's words."""
    pattern = re.escape(owner_text(source, "\0", code)).replace("\0", "(.*)")
    found = filter(None, (re.fullmatch(pattern, cell.source) for cell in copy.cells))
    return next((re.sub(r"\\(.)", r"\1", one[1]) for one in found if one.groups()), None)


def _role(cell: NotebookNode) -> dict[str, Any]:
    return cell.metadata.get("nbgrader", {})


def cell_name(cell: NotebookNode) -> str:
    return _role(cell).get("grade_id", "")


def points(cell: NotebookNode) -> float:
    return _role(cell).get("points", 0)


def is_answer(cell: NotebookNode) -> bool:
    """The student fills it in, with code or with words."""
    return _role(cell).get("solution", False)


def is_written(cell: NotebookNode) -> bool:
    return is_answer(cell) and _role(cell).get("grade", False)


def is_test(cell: NotebookNode) -> bool:
    return not is_answer(cell) and _role(cell).get("grade", False)


def errors_of(cell: NotebookNode) -> list[NotebookNode]:
    """After a run."""
    return [output for output in cell.get("outputs", []) if output.output_type == "error"]
