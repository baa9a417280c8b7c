"""What a deck takes from the saved lessons: a cell, what it printed, or one number of that."""

import re
from functools import cache
from html import escape
from pathlib import Path

from bs4 import BeautifulSoup, Tag
from nbformat import NotebookNode

from ...lessons import explorer_name, read_lesson
from ...published import PUBLISHED
from .deck import DeckError

_NUMBER = r"(?<![\d.])(-?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]\d+)?)(?!\.?\d)"


def lesson_path(number: str) -> Path:
    for path in PUBLISHED.lessons:
        if path.name.startswith(f"{number:0>2}_"):
            return path
    raise DeckError(f"there is no lesson {number}.")


@cache
def named_cells(lesson: Path) -> dict[tuple[str, str], NotebookNode]:
    """By the kind and the name with which a deck asks for them."""
    cells = {}
    for cell in read_lesson(lesson).cells:
        if cell.cell_type != "code" or "exercise" in cell.metadata.get("tags", []):
            continue
        if name := explorer_name(cell.source):
            cells["explorer", name] = cell
            continue
        if picture_of(cell):
            cells["figure", cell.id] = cell
        if printed(cell):
            cells["output", cell.id] = cell
    return cells


def find_cell(kind: str, number: str, name: str) -> NotebookNode:
    cell = named_cells(lesson_path(number)).get((kind, name))
    if cell is None:
        raise DeckError(f"lesson {number} has no {kind} {name!r}. It has:\n{catalogue(number)}")
    return cell


def catalogue(number: str) -> str:
    lines = []
    for (kind, name), cell in named_cells(lesson_path(number)).items():
        words = printed(cell) if kind == "output" else cell.metadata.get("alt", "")
        lines.append(f"[[{kind} {number} {name}]]".ljust(38) + " ".join(words.split())[:70])
    return "\n".join(lines)


def picture_of(cell: NotebookNode) -> str:
    """In base 64; empty if there is none."""
    pictures = [out.data["image/png"] for out in cell.outputs if "image/png" in out.get("data", {})]
    return pictures[-1] if pictures else ""


def printed(cell: NotebookNode) -> str:
    return "\n".join(filter(None, map(_text, cell.outputs))).strip("\n")


def credits_of(lesson: Path) -> list[str]:
    text = "\n".join(map(printed, named_cells(lesson).values()))
    return re.findall(r"^Real data: (.*)\.$", text, re.MULTILINE)


def number_in(cell: NotebookNode, pattern: str) -> str:
    """The number at the # of `pattern`, in which * stands for any one word."""
    if pattern.count("#") != 1:
        raise DeckError(f"{pattern!r} needs one # in the place of the number.")
    signs = {"#": _NUMBER, "*": r"\S+", " ": r"\s+"}
    wanted = "".join(signs.get(sign) or re.escape(sign) for sign in " ".join(pattern.split()))
    found = re.findall(wanted, printed(cell))
    if len(found) != 1:
        raise DeckError(f"{pattern!r} fits {len(found)} places, not one, in:\n{printed(cell)}")
    return found[0]


def output_html(cell: NotebookNode, wanted: list[str]) -> str:
    """Its table, or else its text. `wanted` keeps some of the columns, or of the lines."""
    for output in cell.outputs:
        table = BeautifulSoup(output.get("data", {}).get("text/html", ""), "html.parser").table
        if table and "dataframe" in table.get_attribute_list("class"):
            return _table_html(table, wanted)
    lines = printed(cell).splitlines()
    if missing := [words for words in wanted if not any(words in line for line in lines)]:
        raise DeckError(f"no line holds {missing[0]!r} in:\n{printed(cell)}")
    kept = [line for line in lines if not wanted or any(words in line for words in wanted)]
    return '<pre class="output">' + "<br>".join(map(escape, kept)) + "</pre>"


def _text(output: NotebookNode) -> str:
    data = output.get("data", {})
    return "" if "image/png" in data else output.get("text") or data.get("text/plain", "")


def _table_html(table: Tag, wanted: list[str]) -> str:
    rows = [row.find_all(["th", "td"]) for row in table.find_all("tr")]
    # Columns are counted from the right, since a row's label may span the rows below it.
    names = [cell.text for cell in reversed(rows[0]) for _ in range(_width(cell))]
    names = names[: len(table.select("tbody tr:first-child td"))]
    if missing := [name for name in wanted if name not in names]:
        known = "; ".join(dict.fromkeys(reversed(names)))
        raise DeckError(f"the table has no column {missing[0]!r}. It has: {known}")
    for row in rows if wanted else []:
        position = 0
        for cell in reversed(row):
            if position < len(names) and names[position] not in wanted:
                cell.extract()
            position += _width(cell)
    table.attrs = {"class": "output"}
    return str(table).replace("\n", "")


def _width(cell: Tag) -> int:
    return int(str(cell.get("colspan", "1")))
