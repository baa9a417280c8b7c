"""The chosen columns of one table become a series, with an account of how."""

import math
import re
import statistics
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._errors import ReadError
from ._account import Account
from ._balances import payments, text_columns
from ._columns import (
    BY_MONTH,
    date_columns,
    doubt_unread_dates,
    has_months_across,
    idle_columns,
    only_candidate,
    sign_of_file,
)
from ._dates import join_parts, read_dates
from ._labels import doubt_directions, doubt_stations, station_columns, suggest_filter
from ._numbers import Settle, decimal_sign, groups_of, is_blank, is_missing, read_numbers
from ._refusals import NAME_ENCODING, is_garbled
from ._steps import disagreements, repeats_error
from ._table import Table, same_name

_ISO = re.compile(r"\d{4}-\d\d-\d\d($|[ T][\d:.]+Z?$)")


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


def convert(table: Table, options: Options, account: Account) -> pd.Series:
    named = [] if options.column is None else [table.find(options.column)]
    dates = date_columns(table, options.date, named, with_clock=options.repeated != "sum")
    if (options.daily or options.absent) and not dates:
        raise ReadError("daily= and absent= need dates, and none were found. Name them with date=.")
    value = named[0] if named else only_candidate(table, dates, options.date, frames=[])
    watched = [] if named else idle_columns(table)
    is_summed = "sum" in (options.repeated, options.daily)
    worded = [i for i in text_columns(table, value, is_summed) if i not in dates]
    gap = statistics.mode([*filter(is_missing, table.sample[value])] or [""])  # the usual word
    settle = partial(sign_of_file, table, [value, *dates], account)
    with suppress(ReadError):  # a later value may settle it
        point = decimal_sign(groups_of(table.sample[value]), options.decimal, settle)
        options = options._replace(decimal=point)
    types = _types(table, dates, value, gap, options.decimal)
    stations = [i for i in station_columns(table) if i not in (value, *dates, *table.where)][:1]
    frames = table.read([value, *watched, *worded, *stations], dates, types, account)
    if watched:  # the choice must hold beyond the sample
        only_candidate(table, dates, options.date, frames)

    numbers, unread = _numbers([frame[value] for frame in frames], gap, options, settle, account)
    if worded:
        numbers = payments(numbers, pd.concat(f[worded] for f in frames), is_summed, account)
        frames = [frame[frame.index.isin(numbers.index)] for frame in frames]
    # Of the rows of a header, the one that the caller has used gives the name.
    labels = [table.names[value], *table.header.labels(value)]
    name = next((label for label in labels if same_name(label, options.column)), labels[0])
    rows = numbers.index
    account.note("rows", f"{len(rows)} of {table.name}, from row {rows[0]} to row {rows[-1]}")
    account.note("values", f"{name!r}, in column {value + 1}")
    account.note("dates", ", ".join(repr(table.names[i]) for i in dates))
    _count_unread(unread[unread.index.isin(rows)], numbers.rename(name), options, account)
    index = _dates(frames, dates, table, options, account) if dates else None
    series = pd.Series(numbers.to_numpy(dtype=float), index, name=name)
    series.attrs["unit"] = str(table.header.pad(table.header.units)[value]).strip("()[]-")
    if dates and options.repeated == "error" and series.index.has_duplicates:
        allowed = 0.02 if options.daily else 0.7  # a refusal can ask for a second filter later
        may_be_several = disagreements(series) and (is_summed or not worded)  # not a statement
        cure = suggest_filter(table, dates, value, allowed) if may_be_several else None
        if not options.daily:
            raise repeats_error(series, cure and f"keep them apart with {cure}", rows)
        if cure:
            account.doubt("several series", "Several series are mixed.", cure=f"Pass {cure}.")
    elif stations and series.index.is_unique:
        doubt_stations(table, pd.concat(frame[stations[0]] for frame in frames), account)
    if is_summed and numbers.min() >= 0:
        doubt_directions(table, table.sample[table.sample.index.isin(rows)], account)
    _doubt_layout(series, table, value, options, account)
    return series


def _doubt_layout(series: pd.Series, table: Table, value: int, options: Any, account: Any) -> None:
    is_dated, others = isinstance(series.index, pd.DatetimeIndex), series.to_numpy()[:-1]
    if has_months_across(table) and not (is_dated and series.index.day.nunique() > 4):
        account.doubt("months across", "The columns are named like dates.", cure=BY_MONTH)
    elif not is_dated and options.date is None:
        doubt_unread_dates(table, [value, *table.where], account)
    if not is_dated and np.sum(others > 0) > 4 and math.isclose(series.iloc[-1], np.nansum(others)):
        cause = "The last value is the sum of all others."
        account.doubt("total", cause, cure="If it is a total, delete it.")
    if is_garbled(table.sheet, series.name):
        account.doubt("garbled", f"{series.name!r} looks garbled.", cure=f"If so, {NAME_ENCODING}")


def _types(table: Table, dates: list[int], value: int, gap: str, point: str | None) -> dict:
    """What the sample lets pandas convert by itself. A block that contradicts it stays text."""
    # Until the sign is known, one that no number has leaves all but whole numbers as text.
    types = {"decimal": point or "\x1e", "na_values": {value: [gap]}}
    if len(dates) == 1 and value not in dates and _ISO.match(str(table.sample.iat[0, dates[0]])):
        types |= {"parse_dates": dates, "date_format": "ISO8601"}
    return types


def _numbers(pieces: list, gap: str, options: Options, settle: Settle, account: Account) -> tuple:
    """The values by row, and the text of each cell that has become NaN."""
    cells = pd.concat(piece.astype(object) for piece in pieces if piece.dtype.kind == "O")
    cells[cells.isna()] = gap
    read = read_numbers(cells, options.decimal, settle, account)
    numbers = pd.concat(read[piece.index] if piece.dtype.kind == "O" else piece for piece in pieces)
    unread = cells.reindex(numbers.index[numbers.isna()], fill_value=gap).astype(str).str.strip()
    if options.blank == "zero":
        is_zero = unread.isin([*filter(is_blank, set(unread) - set(options.missing or []))])
        numbers.loc[unread.index[is_zero]], unread = 0, unread[~is_zero]
    return numbers, unread


def _count_unread(unread: pd.Series, numbers: pd.Series, options: Any, account: Account) -> None:
    counts = unread.str[:40].value_counts()
    kinds = [f"{n} × {repr(text) if text else 'empty'}" for text, n in counts.head().items()]
    found = ", ".join(kinds) + (" and others" if len(counts) > 5 else "")
    account.note("missing", found)
    if not unread.isin(options.missing or []).all():
        cause = f"{len(unread)} of {len(numbers)} values of {numbers.name!r}"
        effect = f"are kept as missing (NaN), the first in row {unread.index[0]}: {found}."
        blank = [repr(text) if text else "an empty cell" for text in counts.index if is_blank(text)]
        cure = f'If {blank[0]} means 0, pass blank="zero".' if blank else ""
        account.doubt("unread values", cause, effect, cure)


def _dates(frames: list, columns: list[int], table: Table, options: Options, account: Any) -> Any:
    pieces = [frame[columns[0]] for frame in frames]
    cells = pd.concat(frame[columns] for frame in frames if frame[columns[0]].dtype.kind != "M")
    text, dayfirst = join_parts([part.astype(str) for _, part in cells.items()], options.dayfirst)
    read = read_dates(text, dayfirst, table.sheet.epoch, bool(options.daily), account)
    if len(columns) > 1 and len(str(cells.iat[0, 0])) <= 4:  # `join_parts` has turned them round
        account.facts["order of dates"] = ["year, month, day"]
    in_order = [piece if piece.dtype.kind == "M" else read[piece.index] for piece in pieces]
    dates = np.concatenate([piece.values for piece in in_order], dtype="datetime64[us]")
    return pd.DatetimeIndex(dates, name="date")
