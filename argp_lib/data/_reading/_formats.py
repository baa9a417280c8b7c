"""Workbooks and R files become rows of cells. The content, not the name, tells the format."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from io import BytesIO
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from ..._errors import ReadError
from ._delimited import read_text
from ._numbers import readings
from ._sources import ZIP_MARK, File
from ._table import MAX_CELLS, Row, Sheet


def open_sheet(file: File, sheet: str | None, encoding: str | None, decimal: str | None) -> Sheet:
    if file.content.startswith(ZIP_MARK):
        return Sheet(_workbook_rows(file.content, sheet))
    if file.content.startswith((b"X\n\0\0\0", b"B\n\2\0", b"B\n\3\0")):
        return _read_rds(file.content, encoding)
    if file.content.startswith(b"\xd0\xcf\x11\xe0"):
        raise ReadError("This is an old or locked Excel file. Save it as xlsx, with no password.")
    if file.content.startswith((b"RDX2\n", b"RDX3\n")):
        raise ReadError("This is an R workspace. Save the one table with saveRDS().")
    return read_text(file.content, file.encoding or encoding, decimal)


@contextmanager
def _reading_as(kind: str) -> Iterator[None]:
    """openpyxl and rdata raise errors of every type, and warn of styles and classes."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except ReadError:
        raise
    except Exception as error:
        raise ReadError(f"This is not a readable {kind} file ({error}). Save it as CSV.") from error


def _workbook_rows(content: bytes, name: str | None) -> Iterator[Row]:
    import openpyxl

    with _reading_as("xlsx"):
        book = openpyxl.load_workbook(BytesIO(content), read_only=True, data_only=True)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs store a wrong size, which would cut rows off
        if name is None:
            visible = [s for s in book.worksheets if s.sheet_state == "visible"]
            sheets = [s for s in visible if _holds_numbers(s)] or visible[:1]
        else:
            sheets = [s for s in book.worksheets if s.title.casefold() == str(name).casefold()]
        if len(sheets) != 1:
            cause = "Several sheets hold numbers" if sheets else f"There is no sheet {name!r}"
            raise ReadError(f"{cause}. Pass sheet= one of {book.sheetnames}.")
    rows, cells_seen = enumerate(sheets[0].values, 1), 0
    while True:
        # In batches, so that warnings are silenced only while openpyxl runs.
        with _reading_as("xlsx"):
            batch = list(islice(rows, 200))
        if not batch:
            return
        for line, cells in batch:
            cells_seen += len(cells) + 1
            if cells_seen > MAX_CELLS:
                raise ReadError(f"The sheet is over the limit of {MAX_CELLS:,} cells. Split it.")
            yield line, [_plain(cell) for cell in cells]


def _holds_numbers(sheet: Any) -> bool:
    rows = sheet.iter_rows(max_row=500, max_col=200, values_only=True)
    return any(readings(cell) for cells in rows for cell in cells if cell is not None)


def _plain(cell: Any) -> Any:
    """A number, a datetime or text; empty text for a missing value."""
    if pd.isna(cell):
        return ""
    if isinstance(cell, pd.Timestamp):
        return cell.to_pydatetime(warn=False)
    return cell if type(cell) in (int, float, datetime) else str(cell)


def _read_rds(content: bytes, encoding: str | None) -> Sheet:
    import rdata

    def refuse(*_: Any) -> None:
        raise ReadError("This R object is not a data frame. Convert it to one, or save it as CSV.")

    def bounded(expand: Any) -> Any:
        def expand_if_small(state: Any) -> Any:
            if state.value[0] > MAX_CELLS:
                raise ReadError(f"The table is over the limit of {MAX_CELLS:,} cells. Split it.")
            return expand(state)

        return expand_if_small

    # R stores 1:n in a few bytes, whatever n is.
    sequences = {
        name: bounded(expand) if name.startswith(b"compact") else expand
        for name, expand in rdata.parser.DEFAULT_ALTREP_MAP.items()
    }
    classes: dict[Any, Any] = {
        **rdata.conversion.DEFAULT_CLASS_MAP,
        "Date": lambda days, _: pd.to_datetime(_floats(days), unit="D"),
        "POSIXct": _r_times,
        "integer64": _r_long_integers,
        "ts": lambda values, _: values,
        "zoo": refuse,
    }
    with _reading_as(".rds"):
        parsed = rdata.parser.parse_data(
            content, extension=".rds", altrep_constructor_dict=sequences
        )
        table = rdata.conversion.convert(parsed, classes, default_encoding=encoding or "utf-8")
        if not isinstance(table, pd.DataFrame):
            if np.ndim(table) != 1 or isinstance(table, list):
                refuse()
            table = pd.DataFrame({"value": table})
        columns = [map(_plain, column.tolist()) for _, column in table.items()]
    rows = enumerate(map(list, zip(*columns, strict=True)), 1)
    return Sheet(rows, names=[str(name) for name in table.columns])


def _floats(values: Any) -> Any:
    return np.ma.filled(np.ma.asarray(values, dtype=float), np.nan)


def _r_times(seconds: Any, attributes: Any) -> pd.DatetimeIndex:
    zone = str(attributes.get("tzone", [""])[0]) or "UTC"
    return pd.to_datetime(_floats(seconds), unit="s", utc=True).tz_convert(zone)


def _r_long_integers(values: Any, _: Any) -> Any:
    """R keeps 64-bit integers in the bits of doubles, with the lowest one for NA."""
    integers = np.asarray(values, dtype=float).view(np.int64)
    return np.where(integers == np.iinfo(np.int64).min, np.nan, integers)
