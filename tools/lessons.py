"""The lessons as files: where they are, what they need, and their solutions."""

import ast
import re
from functools import cache
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

import argp_lib as al

ROOT = Path(__file__).resolve().parent.parent
LESSONS = sorted((ROOT / "notebooks").glob("[0-9][0-9]_*.ipynb"))
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def read_lesson(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


def clean(notebook: NotebookNode) -> None:
    """Drop what Jupyter adds when it saves: the state of widgets, timings and versions."""
    notebook.metadata = nbformat.from_dict(
        {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    )
    for cell in notebook.cells:
        kept = [key for key in ("alt", "tags") if cell.metadata.get(key)]  # alt: a picture in words
        cell.metadata = {key: cell.metadata[key] for key in kept}
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET_VIEW, None)


def select_lessons(prefixes: list[str]) -> list[Path]:
    """The lessons whose names start with one of the prefixes; all of them if there is none."""
    names = [Path(prefix).name for prefix in prefixes]
    for name in names:
        if not any(path.name.startswith(name) for path in LESSONS):
            raise SystemExit(f"No lesson's name starts with {name!r}. Give two digits, as in 03.")
    return [path for path in LESSONS if path.name.startswith(tuple(names) or "")]


def parts_of_the_course() -> dict[str, list[str]]:
    """The lessons' file names by part, in the course's order. The README's table is its source."""
    parts: dict[str, list[str]] = {}
    names: list[str] = []
    for line in (ROOT / "README.md").read_text(encoding="utf-8").splitlines():
        if part := re.match(r"\| \*\*(Part \d.*?)\*\*", line):
            names = parts[part[1]] = []
        if line.startswith("|"):
            names += re.findall(r"\[\d+\. .*?\]\(notebooks/(\w+\.ipynb)\)", line)
    return parts


def code_cells(notebook: NotebookNode) -> list[str]:
    return [cell.source for cell in notebook.cells if cell.cell_type == "code"]


def plain_python(source: str) -> str:
    """Without IPython's lines, such as %matplotlib, which a lecturer's own lesson may have."""
    return re.sub(r"^[%!].*", "", source, flags=re.MULTILINE)


def prose_of(path: Path) -> str:
    cells = read_lesson(path).cells
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def lacks_real_data(notebook: NotebookNode) -> bool:
    """Would this lesson run on a simulated stand-in here?"""
    return lacks_real_data_for("\n".join(code_cells(notebook)))


def lacks_real_data_for(code: str) -> bool:
    return any(f"course.{kind}(" in code and not _available(kind) for kind in ("funds", "rivers"))


def is_unanswered(exercise: str) -> bool:
    """Is the code of an exercise still as a reader finds it?"""
    return "answer = None" in exercise or "return None  # replace this line" in exercise


def is_solution(cell: NotebookNode) -> bool:
    """The link to a solution. GitHub is reported to show folded text in a notebook as open."""
    return "solution" in cell.metadata.get("tags", [])


def folded_solutions(lesson: Path) -> dict[str, str]:
    """Each solution with its fold, by the number of its exercise."""
    page = (ROOT / "notebooks" / "solutions" / f"{lesson.stem}.md").read_text(encoding="utf-8")
    folds = re.finditer(r"<details><summary>Solution ([\d.]+):.*?</details>", page, re.DOTALL)
    return {fold[1]: fold[0] for fold in folds}


def solutions_of(lesson: Path) -> dict[str, str]:
    """The Markdown inside each fold."""
    return {
        number: fold.partition("</summary>")[2].removesuffix("</details>")
        for number, fold in folded_solutions(lesson).items()
    }


def solution_code(solution: str) -> str:
    return "\n".join(re.findall(r"```python\n(.*?)```", solution, re.DOTALL))


def explorer_name(source: str) -> str | None:
    """Of a cell's explorer. One that the lesson makes itself goes by its drawing function."""
    made = re.search(r"al\.explorers\.Explorer\((\w+)", source)
    found = made or re.search(r"al\.explorers\.(\w+)\(", source)
    return found[1] if found else None


def run_in_process(notebook: NotebookNode) -> dict[str, Any]:
    """Run the code cells without a kernel. Returns their explorers by name."""
    variables: dict[str, Any] = {}
    explorers = {}
    for source in code_cells(notebook):
        *statements, last = ast.parse(plain_python(source)).body or [ast.Pass()]
        exec(compile(ast.Module(statements, []), "<cell>", "exec"), variables)
        if name := explorer_name(source):
            explorers[name] = eval(ast.unparse(last), variables)
        else:
            exec(ast.unparse(last), variables)
    return explorers


def definitions_of(path: Path) -> dict[str, Any]:
    """A lesson's imports, functions and CONSTANTS, with none of its computations run."""
    variables: dict[str, Any] = {}
    for statement in ast.parse("\n".join(code_cells(read_lesson(path)))).body:
        is_constant = re.match(r"[A-Z_]{2,} = ", ast.unparse(statement))
        if is_constant or isinstance(statement, ast.Import | ast.ImportFrom | ast.FunctionDef):
            exec(compile(ast.Module([statement], []), path.name, "exec"), variables)
    return variables


@cache
def _available(kind: str) -> bool:
    data = al.datasets
    load, names = (data.fund, data.FUNDS) if kind == "funds" else (data.river, data.RIVERS)
    try:
        for name in names:
            load(name)
    except al.DataUnavailableError:
        return False
    return True
