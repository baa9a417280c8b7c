"""Write student copies of the lessons, without solutions, as notebooks and as HTML pages."""

import argparse
import html
import posixpath
import re
from copy import deepcopy
from pathlib import Path

import nbformat
from nbconvert import HTMLExporter
from nbformat import NotebookNode

from .lessons import ROOT, clean, is_solution, read_lesson, select_lessons
from .published import is_clean

_NO_DESCRIPTION = "No description has been provided for this image"  # nbconvert's words
# A link in Markdown with a path for its target. Code and formulas match first, to be left alone.
_CODE_OR_LINK = re.compile(
    r"(?P<fence>`+|\$\$).*?(?P=fence)|(?<!\\)\$[^$\n]+\$"
    r"|!?\[(?P<text>(?:[^][]|\[[^][]*\])*)\]"
    r"\((?!\w+:|//)(?P<path>[^\s)#]+)(?P<anchor>#[^\s)]*)?(?: +\"[^\"]*\")?\)",
    re.DOTALL,
)


def _with_live_links(notebook: NotebookNode, lessons: list[Path], suffix: str) -> NotebookNode:
    """Only `lessons` come along, as files with that suffix. A link to any other becomes text."""
    handed_out = {path.name: path.stem + suffix for path in lessons}

    def mend(found: re.Match[str]) -> str:
        if not found["path"]:
            return found[0]
        text, path = found["text"], posixpath.normpath(found["path"])
        if path in handed_out:
            return f"[{text}]({handed_out[path]}{found['anchor'] or ''})"
        if path.endswith(".ipynb"):  # the text names the lesson
            return text
        return f"{text} (`{posixpath.normpath(f'notebooks/{path}')}`)"

    mended = deepcopy(notebook)
    for cell in mended.cells:
        if cell.cell_type == "markdown":
            cell.source = _CODE_OR_LINK.sub(mend, cell.source)
    return mended


def write_handouts(lessons: list[Path], folder: Path) -> None:
    if folder.resolve() == ROOT / "notebooks":
        raise SystemExit("That would overwrite the lessons; choose another folder.")
    (folder / "html").mkdir(parents=True, exist_ok=True)
    exporter = HTMLExporter(exclude_input_prompt=True, exclude_output_prompt=True)
    exporter.log.setLevel("ERROR")  # it warns of pictures without a description, added below
    for path in lessons:
        if not is_clean(path.read_bytes()):
            print(f"Look through {path.name}: you have saved it, so it may hold your own work.")
        notebook = read_lesson(path)
        notebook.cells = [cell for cell in notebook.cells if not is_solution(cell)]
        clean(notebook)
        nbformat.write(_with_live_links(notebook, lessons, ".ipynb"), folder / path.name)
        page, _ = exporter.from_notebook_node(
            _with_live_links(notebook, lessons, ".html"), {"metadata": {"name": path.stem}}
        )
        for cell in notebook.cells:
            if description := cell.metadata.get("alt"):
                page = page.replace(_NO_DESCRIPTION, html.escape(description), 1)
        (folder / "html" / f"{path.stem}.html").write_text(page, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py handouts", description=__doc__)
    parser.add_argument("lessons", nargs="*", help="numbers such as 03 (default: all)")
    parser.add_argument("--out", type=Path, default=ROOT / "handouts", help="the folder to fill")
    arguments = parser.parse_args()
    lessons = select_lessons(arguments.lessons)
    write_handouts(lessons, arguments.out)
    print(f"Wrote {len(lessons)} notebooks to {arguments.out}, and their pages to its html folder.")


if __name__ == "__main__":
    main()
