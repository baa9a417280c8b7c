"""Text and tables as a lecturer's programs save them."""

import codecs
import csv
import io
import re
from pathlib import Path
from typing import NamedTuple

from argp_lib._text import plain_cell

_NEGATIVE_NUMBER = re.compile(r"-[0-9]*[.,]?[0-9]+([eE][-+]?[0-9]+)?")


class InputError(Exception):
    """Something that the lecturer can put right. The message says what."""


class Table(NamedTuple):
    rows: list[list[str]]  # the first holds the headings
    separator: str = ","


def read_text(path: Path) -> str:
    content = path.read_bytes()
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Excel's plain "CSV" on Windows is cp1252.
    for encoding in ["utf-16"] if is_wide else ["utf-8-sig", "cp1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise InputError(f"{path} is not a text file. Save it as text in UTF-8.")


def read_table(path: Path) -> Table:
    text = read_text(path).lstrip("\r\n")
    headings = text.splitlines()[0] if text else ""
    # With one column there is none, and the tab wins: a comma in a name then stays in it.
    separator = max("\t;,", key=headings.count)
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True))
    except csv.Error as error:
        raise InputError(f"{path} is not a CSV file: {error}.") from None
    return Table(rows, separator)


def write_table(path: Path, table: Table) -> None:
    """A spreadsheet takes no cell for a formula. `cell_text` gives a cell's text back."""
    text = io.StringIO()
    csv.writer(text, delimiter=table.separator).writerows(
        [cell if _NEGATIVE_NUMBER.fullmatch(cell) else plain_cell(cell) for cell in row]
        for row in table.rows
    )
    replace(path, text.getvalue().encode("utf-8-sig"))  # Excel needs the mark to see UTF-8


def replace(path: Path, content: bytes) -> None:
    """All or nothing, so that an interruption cannot leave half a file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    draft.write_bytes(content)
    try:
        draft.replace(path)
    except PermissionError:
        draft.unlink()
        raise InputError(f"{path} cannot be written. Is it open in another program?") from None
