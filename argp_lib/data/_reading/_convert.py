"""The chosen columns of one table become a series."""

import math
import re
import statistics
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._doubt import Doubt
from ..._errors import ReadError
from ._columns import date_columns, idle_columns, only_candidate, suggest_filter, unread_dates
from ._dates import join_parts, read_dates
from ._numbers import is_missing, read_numbers
from ._steps import disagreements, repeats_error
from ._table import Table, same_name

_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d($|[ T][\d:.]+Z?$)")


class Options(NamedTuple):
    """The arguments of `read_series` that apply once the tables are found."""

    column: Any = None
    date: Any = None
    decimal: str | None = None
    dayfirst: bool | None = None
    repeated: str = "error"
    missing: Any = None
    blank: str = "missing"
    absent: str | None = None
    daily: str | None = None


def convert(table: Table, options: Options, doubts: list[Doubt]) -> pd.Series:
    named = [] if options.column is None else [table.find(options.column)]
    dates = date_columns(table, options.date, named, with_clock=options.repeated != "sum")
    value = named[0] if named else only_candidate(table, dates, options.date, frames=[])
    watched = [] if named else idle_columns(table)
    gaps = [cell for cell in table.sample[value] if is_missing(cell)]
    gap = statistics.mode(gaps or [""])  # the usual word for a missing value
    frames = table.read([value, *watched], dates, _types(table, dates, value, gap, options), doubts)
    if watched:  # the choice must hold beyond the sample
        only_candidate(table, dates, options.date, frames)

    # Of the rows of a header, the one that the caller has used gives the name.
    labels = [table.names[value], *table.header.labels(value)]
    name = next((label for label in labels if same_name(label, options.column)), labels[0])
    numbers, unread = _numbers([frame[value] for frame in frames], gap, table, options, doubts)
    doubts += _count_unread(unread[~unread.isin(options.missing or [])], name, len(numbers))
    index = _dates(frames, dates, table, options, doubts) if dates else None
    series = pd.Series(numbers, index, name=name)
    series.attrs["unit"] = str(table.header.pad(table.header.units)[value]).strip("()[]-")
    if not dates:
        doubts += unread_dates(table, [value, *table.where]) if options.date is None else []
        if np.sum(numbers[:-1] > 0) > 4 and math.isclose(numbers[-1], np.nansum(numbers[:-1])):
            cause = "The last value is the sum of all others."
            doubts.append(Doubt("total", cause, cure="If it is a total, delete it."))
    elif options.repeated == "error" and series.index.has_duplicates:
        cure = suggest_filter(table, dates, value) if disagreements(series) else None
        if not options.daily:
            raise repeats_error(series, cure and f"keep them apart with {cure}")
        if cure:
            doubt = Doubt(
                "several series",
                cause="All rows of a day are gathered.",
                cure=f"To keep them apart, pass {cure}.",
                mouse_cure='To keep them apart, fill in "where".',
            )
            doubts.append(doubt)
    return series


def _types(table: Table, dates: list[int], value: int, gap: str, options: Options) -> dict:
    """What the sample lets pandas convert by itself. A block that contradicts it stays text."""
    try:
        _, point = read_numbers(table.sample[value], options.decimal, table.sheet.separator, [])
    except ReadError:  # a later value may settle it
        point = None
    # Until the sign is known, one that no number has leaves all but whole numbers as text.
    types = {"decimal": point or "\x1e", "na_values": {value: [gap]}}
    is_iso = len(dates) == 1 and _ISO_DATE.match(str(table.sample.iat[0, dates[0]]))
    if is_iso and value not in dates:
        types |= {"parse_dates": dates, "date_format": "ISO8601"}
    return types


def _numbers(pieces: list, gap: str, table: Table, options: Options, doubts: list) -> tuple:
    """The values, and the text of each cell that has become NaN."""
    cells = pd.concat(piece.astype(object) for piece in pieces if piece.dtype.kind == "O")
    cells[cells.isna()] = gap
    if options.blank == "zero":
        cells[cells.astype(str).str.strip() == ""] = 0
    read, _ = read_numbers(cells, options.decimal, table.sheet.separator, doubts)
    numbers = pd.concat(read[piece.index] if piece.dtype.kind == "O" else piece for piece in pieces)
    if options.blank == "zero" and gap == "":
        numbers[numbers.isna() & ~numbers.index.isin(cells.index)] = 0
    unread = cells.reindex(numbers.index[numbers.isna()], fill_value=gap)
    return numbers.to_numpy(dtype=float), unread.astype(str).str.strip()


def _count_unread(unread: pd.Series, name: str, size: int) -> list[Doubt]:
    if unread.empty:
        return []
    counts = unread.str[:40].value_counts()
    kinds = [f"{n} × {repr(text) if text else 'empty'}" for text, n in counts.head().items()]
    others = " and others" if len(counts) > 5 else ""
    doubt = Doubt(
        "unread values",
        cause=f"{len(unread)} of {size} values of {name!r} are kept as missing (NaN), the first "
        f"in row {unread.index[0]}: {', '.join(kinds)}{others}.",
        cure='If an empty cell means 0, pass blank="zero".' if "" in counts else "",
        mouse_cure='If an empty cell means 0, set "blank" to "zero".' if "" in counts else "",
    )
    return [doubt]


def _dates(frames: list, columns: list[int], table: Table, options: Options, doubts: list) -> Any:
    pieces = [frame[columns[0]] for frame in frames]
    cells = pd.concat(frame[columns] for frame in frames if frame[columns[0]].dtype.kind != "M")
    text, dayfirst = join_parts([part.astype(str) for _, part in cells.items()], options.dayfirst)
    read = read_dates(text, dayfirst, table.sheet.epoch, bool(options.daily), doubts)
    in_order = [piece if piece.dtype.kind == "M" else read[piece.index] for piece in pieces]
    dates = np.concatenate([piece.values for piece in in_order], dtype="datetime64[us]")
    return pd.DatetimeIndex(dates, name="date")
