"""Workbooks, R files and DataFrames become sheets. The content, not the name, tells the format."""

import math
import re
from collections.abc import Callable, Iterator
from datetime import timedelta
from io import BytesIO
from itertools import islice
from typing import Any
from zipfile import ZipFile

import numpy as np
import pandas as pd

from ..._errors import ReadError
from ..._listening import listen
from ..._text import day_name
from ._cells import MAX_CELLS, Block, Row, Sheet
from ._numbers import is_amount
from ._optional import library_for, r_library
from ._sources import ZIP_MARK, File, is_workbook
from ._text import open_text

_TOO_LARGE = f"The sheet is over the limit of {MAX_CELLS:,} cells. Split it."
_XLS_FROM_1904 = b"\x22\0\2\0\1\0\x0e\0"  # the record DATEMODE, set, and the start of the next
_ODS_FROM_1904 = re.compile(rb'null-date [^>]*"1904-01-01')


def open_file(file: File, decimal: Any, encoding: Any, sheet: Any, skip: int) -> list[Sheet]:
    content = file.content
    sheet = None if file.name.endswith(f"/{sheet}") else sheet  # that chose the file from a zip
    if content.startswith(ZIP_MARK) and not is_workbook(file):
        raise ReadError("This is another zip. Unpack it first.")
    if content.startswith((b"RDX2\n", b"RDX3\n")):
        raise ReadError("This is an R workspace. Save the one table with saveRDS().")
    if content.startswith((b"X\n\0\0\0", b"B\n\2\0", b"B\n\3\0")):
        return [_read_as(".rds", _open_rds, content, encoding)]
    if content.startswith(b"\xd0\xcf\x11\xe0") or b"opendocument.spreadsheet" in content[:100]:
        return [_read_as("xls or ods", _open_xls_or_ods, content, sheet, skip)]
    if content.startswith(ZIP_MARK):
        return [_read_as("xlsx", _open_xlsx, content, sheet, skip)]
    return open_text(content, file.encoding or encoding, decimal, skip)


def open_frame(frame: pd.DataFrame) -> Sheet:
    counts_rows = frame.index.dtype.kind in "iu" and not frame.index.max() > 10_000_000  # 20200131
    if any(frame.index.names) or not counts_rows:
        frame = frame.reset_index(allow_duplicates=True)
    names = [" ".join(map(str, n)).strip() if isinstance(n, tuple) else str(n) for n in frame]

    def blocks() -> Iterator[Block]:
        for start in range(0, len(frame), 1000):
            rows = frame.iloc[start : start + 1000].itertuples(index=False, name=None)
            cells = ([_plain(cell) for cell in row] for row in rows)
            yield Block(enumerate(cells, start + 1), first_row=start + 1)

    return Sheet(blocks, len(frame), names=names)


def _read_as(kind: str, read: Callable[..., Sheet], *arguments: Any) -> Sheet:
    """The libraries raise errors of every type, and warn of styles and classes."""
    try:
        with listen(Warning):
            return read(*arguments)
    except ReadError:
        raise
    except Exception as error:
        cause = f"This is not a readable {kind} file, or it is locked ({error})."
        raise ReadError(f"{cause} Save it as CSV.") from error


def _open_xlsx(content: bytes, name: str | None, skip: int) -> Sheet:
    from openpyxl import load_workbook

    book = load_workbook(BytesIO(content), read_only=True)

    def rows_of(title: str) -> Iterator[Any]:
        book[title].reset_dimensions()  # some programs store a wrong size, which would cut rows off
        results = None
        for position, cells in enumerate(book[title].iter_rows()):
            if results is None and any(cell.data_type == "f" for cell in cells):
                sheet = load_workbook(BytesIO(content), read_only=True, data_only=True)[title]
                sheet.reset_dimensions()
                results = islice(sheet.iter_rows(), position, None)
            yield map(_result, cells, cells if results is None else next(results))

    visible = {sheet.title: sheet.sheet_state == "visible" for sheet in book.worksheets}
    return _worksheet(rows_of, visible, name, skip, from_1904=book.epoch.year == 1904)


def _result(cell: Any, stored: Any) -> Any:
    is_lost = cell.data_type == "f" and stored.value is None and stored.data_type == "n"
    return "=formula with no stored value" if is_lost else stored.value


def _open_xls_or_ods(content: bytes, name: str | None, skip: int) -> Sheet:
    calamine = library_for("xls or ods", "python_calamine", "Save the file as xlsx or CSV.")
    book = calamine.load_workbook(BytesIO(content))
    visible = {s.name: s.visible == calamine.SheetVisibleEnum.Visible for s in book.sheets_metadata}

    def rows_of(title: str) -> list[Any]:
        sheet = book.get_sheet_by_name(title)
        if math.prod(sheet.end or [0]) > MAX_CELLS:
            raise ReadError(_TOO_LARGE)
        return sheet.to_python(skip_empty_area=False)

    if content.startswith(ZIP_MARK):
        from_1904 = bool(_ODS_FROM_1904.search(ZipFile(BytesIO(content)).read("content.xml")))
    else:
        from_1904 = _XLS_FROM_1904 in content
    return _worksheet(rows_of, visible, name, skip, from_1904)


def _worksheet(rows_of: Any, visible: dict, name: Any, skip: int, from_1904: bool) -> Sheet:
    titles = [title for title in visible if title.casefold() == str(name).casefold()]
    if name is None:
        titles = [title for title in visible if visible[title]]
        if len(titles) > 1:
            titles = [title for title in titles if _holds_amounts(rows_of(title))] or titles[:1]
    if len(titles) != 1:
        cause = "Several sheets hold numbers" if titles else f"There is no sheet {name!r}"
        raise ReadError(f"{cause}. Pass sheet= one of {list(visible)}.")
    rows: list[Row] = []
    size = 0
    for number, cells in islice(enumerate(rows_of(titles[0]), 1), skip, None):
        rows.append((number, [_plain(cell) for cell in cells]))
        if (size := size + len(rows[-1][1]) + 1) > MAX_CELLS:
            raise ReadError(_TOO_LARGE)
    epoch = "1904-01-01" if from_1904 else "1899-12-30"
    return Sheet(lambda: [Block(rows)], len(rows), epoch=epoch)


def _holds_amounts(rows: Any) -> bool:
    return any(is_amount(_plain(cell)) for row in islice(rows, 500) for cell in row)


def _plain(cell: Any) -> Any:
    """A number or text, which is empty for a missing value. Dates become text."""
    if pd.isna(cell) is True:
        return ""
    if type(cell) in (int, float) and abs(cell) < 1e308:
        return cell
    if isinstance(cell, np.number):
        return _plain(cell.item())
    if isinstance(cell, timedelta) and cell == timedelta(days=1):
        return "24:00"
    return day_name(cell)


def _open_rds(content: bytes, encoding: str | None) -> Sheet:
    rdata = r_library()

    def bounded(expand: Any) -> Any:  # R stores 1:n in a few bytes, whatever n is
        def expand_if_small(state: Any) -> Any:
            if state.value[0] > MAX_CELLS:
                raise ReadError(_TOO_LARGE)
            return expand(state)

        return expand_if_small

    known = rdata.parser.DEFAULT_ALTREP_MAP
    sequences = {n: bounded(known[n]) if n.startswith(b"compact") else known[n] for n in known}
    classes: dict[Any, Any] = {
        **rdata.conversion.DEFAULT_CLASS_MAP,
        "Date": lambda days, _: pd.to_datetime(np.ma.filled(1.0 * days, np.nan), unit="D"),
        "POSIXct": _r_times,
        "integer64": _r_long_integers,
        "ts": lambda values, _: values,
        "zoo": lambda *_: None,
    }
    parsed = rdata.parser.parse_data(content, extension=".rds", altrep_constructor_dict=sequences)
    table = rdata.conversion.convert(parsed, classes, default_encoding=encoding or "utf-8")
    if isinstance(table, pd.DataFrame):
        return open_frame(table.reset_index(drop=True))
    if isinstance(table, list) or np.ndim(table) != 1:
        raise ReadError("This R object is not a data frame. Convert it to one, or save it as CSV.")
    return open_frame(pd.DataFrame({"value": table}))


def _r_times(seconds: Any, attributes: Any) -> pd.DatetimeIndex:
    times = pd.to_datetime(np.ma.filled(1.0 * seconds, np.nan), unit="s", utc=True)
    return times.tz_convert(str(attributes.get("tzone", [""])[0]) or "UTC")


def _r_long_integers(values: Any, _: Any) -> Any:
    """R keeps 64-bit integers in the bits of doubles, with the lowest one for NA."""
    integers = np.asarray(values, dtype=float).view(np.int64)
    return np.where(integers == np.iinfo(np.int64).min, np.nan, integers)
