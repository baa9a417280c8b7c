"""`read_series`: one series out of one file or several."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import pandas as pd
from pandas.api.types import is_list_like

from ..._doubt import warn
from ..._errors import ReadError
from ...series._codes import NO_CODES
from ._account import Account
from ._columns import amount_columns, candidates, date_columns
from ._convert import Options, convert
from ._files import find_tables
from ._steps import doubt_steps, fill_absent, mask_codes, one_row_each, repeats_error
from ._table import Table, same_name

DOUBTS = "doubts of the reading"
_CHOICES = {
    "decimal": (None, ".", ","),
    "dayfirst": (None, True, False),
    "repeated": ("error", "sum", "last"),
    "blank": ("missing", "zero"),
    "absent": (None, "missing", "zero"),
    "daily": (None, "sum", "max", "mean"),
}


def read_series(
    source: Any,
    column: str | None = None,
    *,
    date: str | Sequence[str] | Literal[False] | None = None,
    where: Mapping[str, Any] | None = None,
    decimal: Literal[".", ","] | None = None,
    dayfirst: bool | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    repeated: Literal["error", "sum", "last"] = "error",
    missing: Sequence[float | str] | None = None,
    blank: Literal["missing", "zero"] = "missing",
    absent: Literal["missing", "zero"] | None = None,
    daily: Literal["sum", "max", "mean"] | None = None,
    skip: int = 0,
) -> pd.Series:
    """Read one series of numbers from a text file, a workbook, a zip, an .rds or a DataFrame.

    The series is oldest first, indexed by date if the file has dates, with NaN wherever a value
    is missing. What the file leaves open raises `ReadError`, which names the argument to pass.
    `attrs["reading"]` tells how the file was read.

    Parameters
    ----------
    source
        A path, bytes, an open file, an upload or a DataFrame; or a list, which is joined.
    column
        The name of the column of values, if the file has several. Letter case, accents and spaces
        do not matter. A column also answers to any row of its header, and to "column 3".
    date
        The column of dates; or a list, [date, time] or [year, month, day, ...]; or False. Years of
        two digits fall in the hundred years up to ten from now, or earlier if the file's order
        demands it. Times whose zones differ become UTC.
    where
        The rows to keep, as in ``where={"fund": "A"}``. A column that a file lacks counts as empty,
        so ``where={"ID_SUBCLASSE": ""}`` keeps CVM's older months. CNPJ_FUNDO also finds
        CNPJ_FUNDO_CLASSE, and a CNPJ matches with or without its punctuation.
    decimal
        The decimal sign, for values such as 1,234. By default such a column takes the sign of the
        file's other amounts; if they show none, a comma-separated file has a point.
    dayfirst
        Whether 03/04/2020 is the third of April.
    encoding
        The code page of text that is neither Unicode nor Western European.
    sheet
        The name of the worksheet, or of the file in a zip. By default all tables of one kind in a
        zip are read (long before short, dated before undated, CSV before others), and a warning
        names the rest.
    repeated
        For rows that share a date: "error", "sum", or keep the "last".
    missing
        The codes for a missing value. By default, customary ones such as -9999 that stand apart.
        Another value that recurs far from the rest, or is the only negative one, is named and kept.
        An empty list says that there are none, also to the functions that get the result.
    blank, absent
        What an empty cell or a dash means, and what a step without a row: "missing" or "zero".
        The step is the coarsest that fits the dates. A daily file with no weekend date gains
        weekdays only, holidays included.
    daily
        How to gather the rows of each day, which 24:00 ends: "sum", "max" or "mean". A sum with a
        missing term is NaN; a maximum or a mean is that of the known values.
    skip
        The number of lines, or rows of a sheet, to pass over at the top.

    Notes
    -----
    The first 1000 rows decide the layout. The decimal sign, and the order of day and month, must
    fit every row. Amounts that cannot be read, such as "40,00 D" or "12 mm", still count as a
    column of numbers, so a balance beside them is not taken instead; "R 12" passes for a label.

    In a file with one column, an empty row is a missing value. In xls and ods files an error such
    as #N/A looks like an empty cell, and a sheet is loaded up to its farthest cell before its size
    is checked, at about 60 bytes a cell.

    Spaces as separators, quoted separators, flags on some rows, workbooks and DataFrames are read
    row by row, which takes several times longer than for plain CSV.

    Examples
    --------
    >>> al.read_series(b"date,claims\\n2024-03-01,5\\n2024-03-05,8", absent="zero").tolist()
    [5.0, 0.0, 8.0]
    """
    codes = None if missing is None else list(missing) if is_list_like(missing) else [missing]
    options = Options(column, date, decimal, dayfirst, repeated, codes, blank, absent, daily)
    for name, choices in _CHOICES.items():
        if getattr(options, name) not in choices:
            raise ReadError(f"{name} must be one of {choices}, not {getattr(options, name)!r}.")
    tables = find_tables(source, where, decimal=decimal, encoding=encoding, sheet=sheet, skip=skip)
    return _series_of(tables, options, getattr(source, "attrs", {}).get("simulated", False))


def list_columns(source: Any, date: Any = None, every: bool = False, **opening: Any) -> list[str]:
    """The candidates for `column`; with `every`, followed by the other columns of numbers."""
    table = find_tables(source, **opening)[0]
    found = amount_columns(table)
    with table.explaining():
        likely = candidates(table, date_columns(table, date, [], with_clock=True), date, found)
    return [table.names[i] for i in dict.fromkeys(likely + found if every else likely)]


def _series_of(tables: list[Table], options: Options, simulated: bool) -> pd.Series:
    """Stages 3 and 4."""
    parts, account = [], Account()
    for table in tables:
        own = Account(account.facts)
        with table.explaining():
            parts.append(convert(table, options, own))
        for doubt in table.account.doubts + own.doubts:
            account.doubts.append(doubt._replace(cause=f"{table.name}: {doubt.cause}"))
    series, no_codes = mask_codes(_join(parts, options), options.missing, account)
    if series.isna().all():
        with tables[0].explaining():
            found = "; ".join(account.facts["missing"])
            raise ReadError(f"{series.name!r} holds no numbers: {found}. Pass another column.")
    if isinstance(series.index, pd.DatetimeIndex):
        series = one_row_each(series, options.repeated, options.daily, account)
        if options.absent:
            series = fill_absent(series, options.absent, account)
        else:
            doubt_steps(series, account)
    warn(*account.doubts)
    series.attrs = {
        "title": series.name,
        "source": ", ".join(dict.fromkeys(table.name.split("/")[0] for table in tables)),
        "licence": "",
        "unit": parts[0].attrs["unit"],
        "simulated": simulated,
        "reading": {topic: "; ".join(said) or "none" for topic, said in account.facts.items()},
    } | ({NO_CODES: no_codes} if no_codes else {})
    if account.doubts:  # for a report; as text, since pandas saves attrs as JSON
        series.attrs[DOUBTS] = [list(doubt[:5]) for doubt in account.doubts]
    return series


def _join(parts: list[pd.Series], options: Options) -> pd.Series:
    first, dated = parts[0], isinstance(parts[0].index, pd.DatetimeIndex)
    cure = "Read them apart; in a zip, name one as sheet=."
    for part in parts[1:]:
        if isinstance(part.index, pd.DatetimeIndex) != dated:
            raise ReadError(f"Some of the files have dates and some have none. {cure}")
        if not same_name(part.name, first.name) or part.attrs["unit"] != first.attrs["unit"]:
            labels = [f"{p.name} {p.attrs['unit']}".strip() for p in (first, part)]
            raise ReadError(f"The files differ in column or unit, {labels}. {cure}")
    if len(parts) == 1:
        return first
    once_each = pd.concat(part[~part.index.duplicated()] for part in parts)
    if dated and options.repeated == "error" and once_each.index.has_duplicates:
        raise repeats_error(once_each, "remove the overlap between the files")
    return pd.concat(parts, ignore_index=not dated).rename(first.name)
