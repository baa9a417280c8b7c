"""The rows under a header. pandas splits a block of ordinary lines; others are read one by one."""

import re
from collections.abc import Iterator
from io import BytesIO
from typing import Any

import numpy as np
import pandas as pd

from ..._errors import ReadError
from ._cells import Block, Row, shape_of
from ._dates import is_date
from ._header import Header, is_comment, is_total, kinds_of, trim
from ._numbers import is_number

# Before 3.1, pandas may get the last digit wrong unless asked.
_EXACT = {"float_precision": "round_trip"} if re.match(r"2\.|3\.0\.", pd.__version__) else {}


class RowReader:
    """Turns blocks into frames of `columns`, with the row numbers as their index."""

    def __init__(
        self, header: Header, separator: Any, columns: list[int], date: Any, is_filtered: bool
    ) -> None:
        self.header, self.separator, self.columns, self.date = header, separator, columns, date
        self.closing: list[Row] = []  # rows that are no data, unless data follow
        self.totals: list[int] = []  # among the data
        # With dates, statistics show by having none. A filter may well ask for rows called Max.
        self._may_end_in_statistics = date is None and not is_filtered
        self._has_begun = False

    def read(self, block: Block, types: dict[str, Any]) -> pd.DataFrame:
        """`types` are the arguments with which pandas may convert the cells."""
        is_inside = block.first_row > self.header.first_row and not self.closing
        if is_inside and self._has_like_lines(block.text):
            frame = self._split_with_pandas(block, types)
            if 0 not in frame or self._holds_only_data(frame):
                return frame
        rows = dict(self._data_rows(block))
        cells = {i: [row[i] for row in rows.values()] for i in self.columns}
        return pd.DataFrame(cells, np.fromiter(rows, np.int64), dtype=object)

    def _has_like_lines(self, text: str) -> bool:
        """pandas would pass over a cell too many, and join the lines between two stray quotes."""
        if not text or text[0] == "\n" or self.separator == " ":
            return False
        others = set(range(256)) - set(f'{self.separator}"\n'.encode())
        marks = text.encode().translate(None, bytes(others)).decode()
        line = marks[: marks.index("\n") + 1]
        is_full = line.replace('""', "") == self.separator * (self.header.width - 1) + "\n"
        return is_full and marks == line * (len(marks) // len(line))

    def _split_with_pandas(self, block: Block, types: dict[str, Any]) -> pd.DataFrame:
        typed = [*types.get("parse_dates", []), *types.get("na_values", [])]
        frame = pd.read_csv(
            BytesIO(block.text.encode()),
            sep=self.separator,
            header=None,
            usecols=self.columns,
            dtype={i: object for i in self.columns if i not in typed},
            keep_default_na=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
            **types | _EXACT,
        )
        frame.index += block.first_row
        is_trusted = all(_is_trusted(frame[i], block.text) for i in typed)
        return frame if is_trusted else self._split_with_pandas(block, {})

    def _holds_only_data(self, frame: pd.DataFrame) -> bool:
        """The first cell gives away an empty row, a comment, a total, or the header again."""
        labels = frame[0].unique() if frame[0].dtype.kind == "O" else []
        for start in (trim([str(label)]) for label in labels if not str(label)[:1].isdigit()):
            is_header = any(start == row[:1] for row in self.header.rows)
            if not start or is_header or is_comment(start) or is_total(start, or_statistic=True):
                return False
        return not frame[0].hasnans and self._has_date(frame.iloc[-1])

    def _data_rows(self, block: Block) -> Iterator[Row]:
        for number, untrimmed in block.rows:
            cells = trim(untrimmed)
            if number < self.header.first_row or self._is_passed_over(cells, len(untrimmed)):
                continue
            is_summary, width = is_total(cells, or_statistic=True), self.header.width
            if not (self._fits(cells) or is_summary) and kinds_of(cells):
                cure = "Give each column a name, and quote the cells that hold the separator."
                raise ReadError(f"Row {number} has {len(cells)} cells, not {width}. {cure}")
            is_long = len(cells) > width and (is_summary or not kinds_of(cells))
            row = self.header.pad(cells)
            is_empty = not cells and not self.header.is_stored
            if is_summary and not self._has_begun:  # then SD or Max is what the rows are called
                self._may_end_in_statistics = False
            sums_up = is_summary and (self._may_end_in_statistics or is_total(cells))
            if sums_up or is_long or is_empty or not self._has_date(row):
                self.closing.append((number, row))
                continue
            if self.closing:
                yield from self._reopen()
            self._has_begun = True
            yield number, row

    def _fits(self, cells: list[Any]) -> bool:
        """A row may have a flag more or less at its end, if its numbers are in their places."""
        width, known = self.header.width, self.header.kinds
        # With spaces for separators, there is no telling which cell a short row lacks.
        if len(cells) == width or (len(cells) < width and self.separator != " "):
            return True
        if len(cells) < width:
            in_place = all(i < len(cells) for i, _ in known) and len(cells) == width - 1
            return in_place and (len(known) < 3 or kinds_of(cells) == known)
        may_be_split = self.separator in (",", " ") or len(known) < width
        return kinds_of(cells if may_be_split else cells[:width]) <= known

    def _reopen(self) -> Iterator[Row]:
        """Data follow, so the rows that were held back did not close the table."""
        for number, row in self.closing:
            is_heading = not self._has_begun and self.date is not None and not has_digits(row)
            if is_total(row):
                self.totals.append(number)
            elif not is_heading:
                yield number, row
        self.closing = []

    def _is_passed_over(self, cells: list[Any], length: int) -> bool:
        if not cells:  # without dates, nothing else holds the place of a missing day
            holds_a_place = self.header.width == 1 or (self.header.is_stored and self.date is None)
            return not holds_a_place
        if is_comment(cells) and not self.header.is_stored:  # but a label may start with # too
            needed = 1 if length == self.header.width and cells[0][1:2] != " " else 2
            return len(cells) > self.header.width or len(kinds_of(cells)) < needed
        return cells in self.header.rows

    def _has_date(self, row: Any) -> bool:
        return self.date is None or is_date(row[self.date]) or is_number(row[self.date])


def has_digits(row: list[Any]) -> bool:
    return any(re.search(r"\d", str(cell)) for cell in row)


def _is_trusted(column: pd.Series, text: str) -> bool:
    """pandas also takes "inf" and "True" for numbers, and "2020" or "today" for a date."""
    if column.dtype.kind == "M":
        in_order = column.is_monotonic_increasing or column.is_monotonic_decreasing
        in_full = in_order or shape_of(text).count("1111-11-11") == len(column)
        return in_full and str(column.dt.tz) in ("None", "UTC")
    if column.dtype.kind in "iuf":
        return not np.isinf(column.to_numpy()).any()
    return pd.api.types.infer_dtype(column) == "string"
