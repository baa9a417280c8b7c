"""Cells and their shapes: "1,234.5" has the shape "1,111.1". A long column has few shapes."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

import pandas as pd

from ..._errors import ReadError

MAX_CELLS = 10_000_000
_ONES = str.maketrans("0123456789０１２３４５６７８９", "1" * 20)

Row = tuple[int, list[Any]]  # its number in the file, and its cells: text or numbers


class NoTableError(ReadError):
    """The file holds no table at all, as opposed to a faulty one."""


class Block(NamedTuple):
    rows: Iterable[Row]
    text: str = ""  # the same rows unsplit, if the file is text
    first_row: int = 1


class Sheet(NamedTuple):
    blocks: Callable[[], Iterable[Block]]
    length: int  # the number of rows, at most
    separator: str | None = None  # None unless the file is text
    is_encoding_guessed: bool = False
    quotes_numbers: bool = False  # as a file must, if commas are both separator and decimal sign
    names: list[str] | None = None  # None unless the format stores them apart from the rows
    epoch: str = "1899-12-30"  # day 0 of a spreadsheet's count of days


def top_rows(sheet: Sheet, count: int) -> list[Row]:
    return list(islice((row for block in sheet.blocks() for row in block.rows), count))


def shape_of(cell: Any) -> str:
    return str(cell).translate(_ONES)


def by_shape(cells: pd.Series) -> Iterator[tuple[str, pd.Series]]:
    """Groups of cells of one shape. A long column is taken in parts, to save memory."""
    for start in range(0, len(cells), 50_000):
        part = cells.iloc[start : start + 50_000]
        yield from part.groupby(part.str.translate(_ONES), sort=False)


def quoted(cells: pd.Series) -> str:
    return f"{cells.iloc[0]!r} in row {cells.index[0]}"


def fold(text: Any) -> str:
    """Text without letter case, accents or extra spaces, for comparing."""
    letters = unicodedata.normalize("NFKD", str(text).casefold().replace("_", " "))
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())
