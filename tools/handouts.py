"""Write student copies of the lessons, without solutions, as notebooks and as HTML pages."""

import argparse
import html
import re
from pathlib import Path

import nbformat
from nbconvert import HTMLExporter

from .lessons import ROOT, clean, is_solution, read_lesson, select_lessons
from .published import is_clean

_NO_DESCRIPTION = "No description has been provided for this image"  # nbconvert's words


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
        for cell in notebook.cells:  # the manual does not come along
            cell.source = re.sub(r"\[([^]]+)\]\(\.\./(docs/\w+\.md)\)", r"\1 (`\2`)", cell.source)
        clean(notebook)
        nbformat.write(notebook, folder / path.name)
        for cell in notebook.cells:
            cell.source = re.sub(r"\]\((\d\d_\w+)\.ipynb\)", r"](\1.html)", cell.source)
        page, _ = exporter.from_notebook_node(notebook, {"metadata": {"name": path.stem}})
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
