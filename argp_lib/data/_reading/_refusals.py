"""What every refusal gets: the file's name, a way through, and the lines that it is about."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from ..._errors import ReadError
from ._cells import Sheet, top_rows
from ._header import lines_to_skip
from ._rows import has_digits

_FOREIGN = re.compile(r"[^ -~]{3}|[^ -~À-ÿ€£¥°²³µºª§–’“”œŠšŽž‰]")  # to Western European text
NAME_ENCODING = 'pass encoding="gbk" for Chinese, "cp932" for Japanese, "cp1251" for Russian, etc.'


@contextmanager
def explaining(name: str, sheet: Sheet | None = None, header: Any = None) -> Iterator[None]:
    """The lines shown are the header and each "row N" of the message, or else the first two."""
    try:
        yield
    except ReadError as error:
        said, lines, top = f"{name}: {error.args[0]}", [], header.first_row if header else 2
        with suppress(ReadError):  # the fault may keep the lines from being read again
            if sheet and (skip := lines_to_skip(sheet, header) if header else _prose(sheet)):
                said += f" If all above row {skip + 1} is a preamble, pass skip={skip}."
        rows = [*map(int, re.findall(r"\b[Rr]ow (\d+)", said))] or [top, top + 1]
        with suppress(ReadError):
            lines = _lines(sheet, {top - 1, *rows}) if sheet else []
        if sheet and is_garbled(sheet, " ".join([said.removeprefix(name), *lines])):
            said += f" If the names are garbled, {NAME_ENCODING}"
        error.args = ("\n".join([said, *lines]),)
        raise


def is_garbled(sheet: Sheet, text: str) -> bool:
    return sheet.is_encoding_guessed and bool(_FOREIGN.search(" ".join(text.split())))


def _lines(sheet: Sheet, numbers: set[int]) -> list[str]:
    found = []
    for block in sheet.blocks():
        joined = ((n, " | ".join(map(str, cells))) for n, cells in block.rows)
        lines = enumerate(block.text.split("\n"), block.first_row) if block.text else joined
        found += [(n, line[:120]) for n, line in lines if n in numbers and line]
        if block.first_row + block.text.count("\n") > max(numbers):
            break
    return [f"{n:5}: {''.join(c if c.isprintable() else ' ' for c in line)}" for n, line in found]


def _prose(sheet: Sheet) -> int | None:
    """All above the first digits past the rows that were searched, but for room for a header."""
    return next((n - 4 for n, cells in top_rows(sheet, 5000)[500:] if has_digits(cells)), None)
