"""A table that has been found: the names of its columns, and the rows that `where` keeps."""

import re
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager
from typing import Any

import numpy as np
import pandas as pd

from ..._errors import ReadError
from ..._text import day_name
from ._account import Account
from ._cells import MAX_CELLS, Block, Sheet, fold
from ._header import find_header, is_total, kinds_of, trim
from ._numbers import is_number
from ._refusals import explaining
from ._rows import RowReader, has_digits

SAMPLE_ROWS = 1000
_CNPJ = re.compile(r"\d\d\.\d{3}\.\d{3}[/.]\d{4}-\d\d")


class Table:
    """Decisions rest on `sample`, its first rows. `read` then fetches the columns needed."""

    def __init__(self, name: str, sheet: Sheet, where: Mapping[str, Any]) -> None:
        self.name, self.sheet = name, sheet
        with explaining(name, sheet):
            self.header = find_header(sheet)
        self.names = self.header.names()
        self.account = Account()  # of finding it
        self.examples: dict[str, None] = {}  # of what `where` passes over
        self.unlabelled: set[int] = set()  # rows that it passes over for an empty cell
        where = {name: "" if value is None else value for name, value in where.items()}
        self.lacks = [name for name in where if not self._matches(name)]
        has_no_match = any(where[name] != "" for name in self.lacks)  # it counts as empty
        with self.explaining():
            self.where = {self.find(name): _key(where[name]) for name in where.keys() - self.lacks}
            self.sample = pd.DataFrame() if has_no_match else self.first_rows(SAMPLE_ROWS)
        if where and len(self.sample) < SAMPLE_ROWS and not has_no_match:  # the file can be let go
            rows = [(number, row) for number, *row in self.sample.itertuples()]
            self.sheet = sheet._replace(blocks=lambda: [Block(rows)], length=len(rows))

    def explaining(self) -> AbstractContextManager[None]:
        return explaining(self.name, self.sheet, self.header)

    def find(self, name: Any) -> int:
        if len(matches := self._matches(name)) != 1:
            raise ReadError(f"No single column is named {name!r}. Choose from {self.names[:50]}.")
        return matches[0]

    def first_rows(self, count: int) -> pd.DataFrame:
        columns, frames = list(range(self.header.width)), []
        for frame in self.frames(self.reader(columns)):
            frames.append(frame)
            if sum(map(len, frames)) >= count:
                break
        return pd.concat(frames).head(count) if frames else pd.DataFrame(columns=columns)

    def frames(self, reader: RowReader, **types: Any) -> Iterator[Any]:
        """The kept rows of each block. Up to the end of the sample, all cells stay text."""
        for block in self.sheet.blocks():
            is_past_sample = bool(types) and block.first_row > self.sample.index[-1]
            frame = reader.read(block, types if is_past_sample else {})
            frame = self._filter(frame) if self.where else frame
            if len(frame):
                yield frame

    def read(self, values: list[int], dates: list[int], types: Any, account: Account) -> list[Any]:
        """All of `frames`, with a word on the rows that are left out. The amounts come first."""
        length, width = self.sheet.length, 1 + len(dates)
        if self.where and length * width > MAX_CELLS:
            length = sum(map(len, self.frames(self.reader([]))))
        if length * width > MAX_CELLS:
            raise ReadError(f"The series is over the limit of {MAX_CELLS:,} cells. Use where=.")
        columns = [0, *values, *dates]  # labels such as Total are in the first
        reader = self.reader(columns, dates[0] if dates else None)
        frames = list(self.frames(reader, **types))
        if not frames:
            raise ReadError("No row has a date. Pass another column as date=, or date=False.")
        if reader.totals and not self.where:
            raise ReadError(f"Row {reader.totals[0]} is a total among the data. Delete such rows.")
        # In a column of words, Max may be a person.
        may_be_statistics = bool(dates) or is_number(self.sample.iat[0, 0])
        lost = [(n, r) for n, r in reader.closing if has_digits([r[i] for i in values[:1] + dates])]
        if lost := [row for row in lost if not is_total(row[1], may_be_statistics)]:
            more = f" So are {len(lost) - 1} more after it." if lost[1:] else ""
            reason = "has no date" if dates else "looks like a summary"
            effect = f"and is left out: {trim(lost[0][1])[:8]}.{more}"
            account.doubt("rows left out", f"Row {lost[0][0]} {reason}", effect)
        if rows := self.unlabelled:
            cause = f"{len(rows)} row(s), from row {min(rows)} on, are empty in a filter's column"
            account.doubt("unlabelled", cause, "and are left out.", "If they belong, fill them in.")
        return [_without_run_on_text(f, dates[0], values[0]) if dates else f for f in frames]

    def reader(self, columns: list[int], date: int | None = None) -> RowReader:
        needed = sorted({*columns, *self.where})
        return RowReader(self.header, self.sheet.separator, needed, date, bool(self.where))

    def _filter(self, frame: pd.DataFrame) -> pd.DataFrame:
        kept, possible = np.full(len(frame), True), np.full(len(frame), True)
        for position, wanted in self.where.items():
            codes, labels = pd.factorize(frame[position])
            keys = np.array([_key(label) for label in labels], dtype=object)
            kept &= (keys == wanted)[codes]
            possible &= ((keys == wanted) | (keys == ""))[codes]
        self.unlabelled |= {n for n, *row in frame[possible & ~kept].itertuples() if kinds_of(row)}
        if len(self.examples) < 5:
            others = frame.loc[~possible, list(self.where)].drop_duplicates().head().to_numpy()
            self.examples |= dict.fromkeys(", ".join(map(str, row)) for row in others)
        return frame[kept]

    def _matches(self, name: Any) -> list[int]:
        """A column answers to its name, to any row of its header, and to "column 3"."""
        if str(name) in self.names:
            return [self.names.index(str(name))]
        numbered = [f"column {i + 1}" for i in range(self.header.width)]
        stacks = [" ".join(stack) for stack in self.header.stacks()]
        for row in [self.names, stacks, *self.header.rows, numbered]:
            labels = enumerate(self.header.pad(row))
            if found := [i for i, label in labels if label != "" and same_name(label, name)]:
                return found
        return [i for i, label in enumerate(numbered) if str(name).endswith(f" ({label})")]


def _without_run_on_text(frame: pd.DataFrame, date: int, value: int) -> pd.DataFrame:
    """A row with neither a date nor an amount only continues the text above it."""
    is_undated = frame[date].dtype.kind == "O" and frame[date] == ""
    return frame[~(frame[value].isin(["", np.nan]) & is_undated)] if np.any(is_undated) else frame


def same_name(one: Any, other: Any) -> bool:
    """CVM's CNPJ_FUNDO and TP_FUNDO became CNPJ_FUNDO_CLASSE and TP_FUNDO_CLASSE."""
    one, other = (fold(name).replace("fundo classe", "fundo") for name in (one, other))
    return one.replace(" ", "") == other.replace(" ", "")


def _key(cell: Any) -> str:
    """What `where` compares: 123, 123.0 and "00123" agree, as do a CNPJ and its digits."""
    text = day_name(cell).strip()
    digits = re.sub(r"\D", "", text) if _CNPJ.fullmatch(text) else text.removesuffix(".0")
    return (digits.lstrip("0") or "0") if digits.isdigit() else fold(text)
