"""The chosen columns of one table become a series."""

import math
import re
from typing import Any, NamedTuple

import pandas as pd

from ..._errors import ReadError
from ._columns import (
    amount_columns,
    date_columns,
    idle_columns,
    is_candidate,
    suggest_filter,
    unread_dates,
)
from ._dates import read_dates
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


def date_columns_of(table: Table, options: Options) -> list[int]:
    named = [] if options.column is None else [table.find(options.column)]
    return date_columns(table, options.date, [*named, *table.where], options.repeated != "sum")


def candidates(table: Table, dates: list[int], date: Any, amounts: list[int]) -> list[int]:
    return [i for i in amounts if i not in (*dates, *table.where) and is_candidate(table, i, date)]


def _value_column(table: Table, dates: list[int], options: Options, frames: Any) -> int:
    if options.column is not None:
        return table.find(options.column)
    found = candidates(table, dates, options.date, amount_columns(table, frames))
    found = found or candidates(table, dates, options.date, amount_columns(table))
    if len(found) != 1:
        cause = "Several columns hold numbers" if found else "No column of numbers was found"
        names = [table.names[i] for i in found] or table.names
        raise ReadError(f"{cause}. Pass column= one of {names[:50]}.")
    return found[0]


def convert(table: Table, options: Options, doubts: list[str]) -> pd.Series:
    dates = date_columns_of(table, options)
    value = _value_column(table, dates, options, frames=[])
    watched = idle_columns(table) if options.column is None else []
    gap = [*table.sample[value][table.sample[value].map(is_missing)].mode(), ""][0]  # such as NA
    frames = table.read([value, *watched], dates, _types(table, dates, value, gap, options), doubts)
    if watched:  # the choice must hold beyond the sample
        _value_column(table, dates, options, frames)
    # Of the rows of a header, the one that the caller has used gives the name.
    labels = [table.names[value], *table.header.labels(value)]
    name = next((label for label in labels if same_name(label, options.column)), labels[0])
    pieces = [frame[value].rename(name) for frame in frames]
    series = _numbers(pieces, gap, table, options, doubts)
    series.attrs["unit"] = str(table.header.pad(table.header.units)[value]).strip("()[]-")
    if not dates:
        doubts += unread_dates(table, [value, *table.where]) if options.date is None else []
        if series.iloc[:-1].gt(0).sum() > 4 and math.isclose(
            series.iloc[-1], series.iloc[:-1].sum()
        ):
            doubts.append("The last value is the sum of all others. If it is a total, delete it.")
        return series.reset_index(drop=True)
    series.index = _dates([frame[dates] for frame in frames], table, options, doubts)
    if options.repeated == "error" and series.index.has_duplicates:
        where = suggest_filter(table, dates, value) if disagreements(series) else None
        if not options.daily:
            raise repeats_error(series, where and f"keep them apart with {where}")
        if where:
            doubts.append(f"All rows of a day are gathered. To keep them apart, pass {where}.")
    return series


def _types(table: Table, dates: list[int], value: int, gap: str, options: Options) -> dict:
    """What the sample lets pandas convert by itself. A block that contradicts it stays text."""
    try:
        _, point = read_numbers(table.sample[value], options.decimal, table.sheet.separator, [])
    except ReadError:  # a later value may settle it
        point = None
    # Until the sign is known, one that no number has leaves all but whole numbers as text.
    types = {"decimal": point or "\x1e", "na_values": {value: [gap]}}
    if (
        len(dates) == 1
        and dates != [value]
        and _ISO_DATE.match(str(table.sample[dates[0]].iloc[0]))
    ):
        types |= {"parse_dates": dates, "date_format": "ISO8601"}
    return types


def _numbers(pieces: list, gap: str, table: Table, options: Options, doubts: list) -> pd.Series:
    typed = [piece.astype(float) for piece in pieces if piece.dtype.kind != "O"]
    cells = pd.concat(piece.astype(object) for piece in pieces if piece.dtype.kind == "O")
    cells[cells.isna()] = gap
    if options.blank == "zero":
        typed = typed if gap else [piece.fillna(0) for piece in typed]
        cells[cells.astype(str).str.strip() == ""] = 0
    read, _ = read_numbers(cells, options.decimal, table.sheet.separator, doubts)
    numbers = pd.concat([read, *typed]).sort_index(kind="stable")
    unread = cells.reindex(numbers.index[numbers.isna()], fill_value=gap).astype(str).str.strip()
    unread = unread[~unread.isin(options.missing or [])]
    if len(unread):
        others = " and others" if unread.nunique() > 5 else ""
        kinds = unread.str[:40].value_counts()
        listed = ", ".join(f"{n} × {repr(t) if t else 'empty'}" for t, n in kinds.head().items())
        doubts.append(
            f"{len(unread)} of {len(numbers)} values of {cells.name!r} are kept as missing (NaN), "
            f"the first in row {unread.index[0]}: {listed}{others}."
            + (' If an empty cell means 0, pass blank="zero".' if "" in kinds else "")
        )
    return numbers.rename(cells.name)


def _dates(pieces: list, table: Table, options: Options, doubts: list) -> pd.DatetimeIndex:
    typed = [p.iloc[:, 0].dt.tz_localize(None) for p in pieces if p.dtypes.iloc[0].kind == "M"]
    cells = pd.concat(piece for piece in pieces if piece.dtypes.iloc[0].kind != "M").astype(str)
    parts = [part for _, part in cells.items()]
    dayfirst = options.dayfirst
    if len(parts) > 1:
        parts = [part.str.strip().str.replace(r"\.0$| 00:00:00$", "", regex=True) for part in parts]
    if len(parts) > 1 and len(parts[0].iloc[0]) <= 4:  # year, month and perhaps day
        day = parts[2] if len(parts) > 2 else "1"
        parts, dayfirst = [day + "/" + parts[1] + "/" + parts[0].str.zfill(2), *parts[3:]], True
    text = parts[0]
    for separator, part in zip(" ::", parts[1:], strict=False):
        text = text + separator + part.str.zfill(4 if part.str.fullmatch(r"\d{3,4}").any() else 2)
    read, doubt = read_dates(text, dayfirst, table.sheet.epoch, local=bool(options.daily))
    doubts += [doubt] if doubt else []
    dates = pd.concat([read, *typed]).sort_index(kind="stable")
    return pd.DatetimeIndex(dates, name="date").as_unit("us")
