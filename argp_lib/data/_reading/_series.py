"""`read_series`: one series out of one file or several."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Literal

import pandas as pd

from ..._errors import DataWarning, ReadError, warn
from ._columns import find_date_column, note_unread_dates, suggest_filter, value_columns
from ._dates import from_number, looks_like_date, read_dates
from ._formats import open_sheet
from ._numbers import read_numbers, readings
from ._sources import load, unpack
from ._table import Table, build_table, same_name


def read_series(
    source: Any,
    column: str | None = None,
    *,
    date: str | None = None,
    where: Mapping[str, Any] | None = None,
    decimal: Literal[".", ","] | None = None,
    dayfirst: bool | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    repeated: Literal["error", "sum"] = "error",
) -> pd.Series:
    """Read one series of numbers from a CSV, TSV, text, xlsx, zip, USGS RDB or .rds file.

    The series is oldest first, indexed by date if the file has dates, with NaN wherever a value
    is missing. What the file leaves open raises `ReadError`, which names the argument to pass.

    Parameters
    ----------
    source : a path, bytes, an open file or an upload; or a list of these, which are joined.
    column : the name of the column of values, if the file has several.
    date : the name of the column of dates, if it is not obvious.
    where : the rows to keep, as in ``where={"fund": "A"}``.
    decimal : the decimal sign, for values such as 1,234.
    dayfirst : whether 03/04/2020 is the third of April.
    encoding : the code page of text that is neither Unicode nor Western European.
    sheet : the name of the worksheet, if several hold numbers.
    repeated : "sum" adds up the rows that share a date.
    """
    _check_choice("dayfirst", dayfirst, (None, True, False))
    _check_choice("repeated", repeated, ("error", "sum"))
    parts, doubts, files, unmatched = [], [], [], []
    examples: dict[str, None] = {}
    for file, name, table in _tables(source, where, decimal, encoding, sheet):
        files.append(file)
        if table.rows:
            with _naming(name):
                parts.append(_extract(table, column, date, where, decimal, dayfirst, repeated))
        else:
            unmatched.append(name)
            examples.update(table.examples)
        doubts += [f"{name}: {doubt}" for doubt in table.doubts]
    if not parts:
        raise ReadError(f"No row matches {where=}. Values there include {list(examples)[:5]}.")
    if unmatched:
        doubts.append(f"No row matches {where=} in {', '.join(unmatched)}.")
    series = _join(parts, repeated)
    if series.isna().all():
        raise ReadError(
            f"{series.name!r} holds no numbers. Pass another column. {' '.join(doubts)}"
        )
    for doubt in doubts + _holes(series.index):
        warn(doubt, DataWarning)
    series.attrs = {
        "title": series.name,
        "source": ", ".join(dict.fromkeys(files)),
        "licence": "",
        "unit": parts[0].attrs["unit"],
        "simulated": False,
    }
    return series


def list_columns(
    source: Any,
    *,
    date: str | None = None,
    where: Mapping[str, Any] | None = None,
    decimal: Literal[".", ","] | None = None,
    dayfirst: bool | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    repeated: Literal["error", "sum"] = "error",
) -> list[str]:
    """The candidates for `column` in the first file with data, given `read_series`' keywords."""
    for _, name, table in _tables(source, where, decimal, encoding, sheet):
        if table.rows:
            with _naming(name):
                taken = [table.find(key) for key in (date, *(where or {})) if key is not None]
            return [table.names[i] for i in value_columns(table, taken)]
    return []


def _check_choice(name: str, value: Any, choices: tuple[Any, ...]) -> None:
    if value not in choices:
        raise ReadError(f"{name} must be one of {choices}, not {value!r}.")


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except ReadError as error:
        raise ReadError(f"{name}: {error}") from None


def _tables(
    source: Any, where: Any, decimal: str | None, encoding: str | None, sheet: str | None
) -> Iterator[tuple[str, str, Table]]:
    """Each table in turn, after the names of its source and of its own file within that."""
    _check_choice("decimal", decimal, (None, ".", ","))
    if not isinstance(where, Mapping | None):
        raise ReadError(f'where must be a dict such as {{"fund": "A"}}, not {where!r}.')
    sources = source if isinstance(source, list | tuple) else [source]
    if not sources:
        raise ReadError("The list of files is empty. Choose or upload a file first.")
    for outer in map(load, sources):
        for file in unpack(outer):
            with _naming(file.name):
                table = build_table(open_sheet(file, sheet, encoding, decimal), where or {})
                if not (table.rows or where):
                    raise ReadError("The table has no rows of data. Check the file.")
            yield outer.name, file.name, table


def _extract(
    table: Table,
    column: str | None,
    date: str | None,
    where: Mapping[str, Any] | None,
    decimal: str | None,
    dayfirst: bool | None,
    repeated: str,
) -> pd.Series:
    taken = [table.find(name) for name in (column, *(where or {})) if name is not None]
    dates = find_date_column(table, taken) if date is None else table.find(date)
    choices = value_columns(table, [*taken, dates]) if column is None else taken[:1]
    if len(choices) != 1:
        cause = "Several columns hold numbers" if choices else "No column of numbers was found"
        names = [table.names[i] for i in choices] or table.names
        raise ReadError(f"{cause}. Pass column= one of {names[:50]}.")
    values, index = choices[0], None
    if dates is None:
        note_unread_dates(table, [*taken, values])
    else:
        _drop_footer(table, dates)
        index = read_dates(table.cells(dates), table.lines, dayfirst)
        if repeated == "error" and index.has_duplicates:
            raise _repeats_error(
                index, f"pick one series with {suggest_filter(table, dates, values)}"
            )
    numbers = read_numbers(table.cells(values), table.lines, decimal, table.separator)
    series = pd.Series(numbers, index, dtype=float, name=table.names[values])
    series.attrs["unit"] = table.units[values].strip("()[]-")
    _note_missing(table, values, numbers)
    if (
        dates is None
        and series[:-1].gt(0).sum() > 4
        and math.isclose(numbers[-1], series[:-1].sum())
    ):
        table.doubts.append("The last value is the sum of all others. If it is a total, delete it.")
    return series


def _drop_footer(table: Table, dates: int) -> None:
    """Drop the closing rows without a date; say so if they hold digits."""
    while len(table.rows) > 1:
        row = table.rows[-1]
        if looks_like_date(row[dates]) or from_number(row[dates]) or readings(row[dates]):
            return
        if any(character.isdigit() for cell in row for character in str(cell)):
            table.doubts.append(f"Row {table.lines[-1]} has no date and is left out: {row[:8]}.")
        del table.rows[-1], table.lines[-1]


def _note_missing(table: Table, values: int, numbers: list[float]) -> None:
    if missing := [i for i, number in enumerate(numbers) if math.isnan(number)]:
        texts = Counter(str(table.rows[i][values])[:40] for i in missing)
        counts = ", ".join(f"{n} × {repr(t) if t else 'empty'}" for t, n in texts.most_common(5))
        table.doubts.append(
            f"{len(missing)} of {len(numbers)} values of {table.names[values]!r} are kept as "
            f"missing (NaN), the first in row {table.lines[missing[0]]}: {counts}"
            f"{' and others' if len(texts) > 5 else ''}."
        )


def _join(parts: list[pd.Series], repeated: str) -> pd.Series:
    first, dated = parts[0], isinstance(parts[0].index, pd.DatetimeIndex)
    for part in parts[1:]:
        if isinstance(part.index, pd.DatetimeIndex) != dated:
            raise ReadError("Some of the files have dates and some have none. Read them apart.")
        if not same_name(part.name, first.name) or part.attrs != first.attrs:
            labels = [f"{p.name} {p.attrs['unit']}".strip() for p in (first, part)]
            raise ReadError(f"The files differ in column or unit, {labels}. Read them apart.")
    series = pd.concat(parts, ignore_index=not dated).rename(first.name)
    if series.index.has_duplicates:
        if repeated == "error":
            raise _repeats_error(series.index, "remove the overlap between the files")
        # A sum with an unknown term is unknown.
        series = series.groupby(level=0).sum().mask(series.isna().groupby(level=0).any())
    return series.sort_index() if dated else series


def _repeats_error(index: pd.Index, cure: str) -> ReadError:
    dates = index[index.duplicated()].unique()
    return ReadError(
        f"{len(dates)} date(s) are repeated, such as {', '.join(dates[:3].astype(str))}. "
        f'Either {cure}, or add up the rows of each date with repeated="sum".'
    )


def _holes(index: pd.Index) -> list[str]:
    if not isinstance(index, pd.DatetimeIndex) or len(index) < 3:
        return []
    day, steps = pd.Timedelta(days=1), index[1:] - index[:-1]
    usual = steps.sort_values()[(len(steps) - 1) // 2]
    # Markets close for up to eleven days; a series that runs all week has no such excuse.
    all_week = (index.day_of_week.value_counts() > len(index) / 14).sum() == 7
    is_hole = steps > max((4 if all_week else 11) * day, 2.5 * usual)
    starts, ends = index[:-1][is_hole], index[1:][is_hole]
    if starts.empty:
        return []
    spans = [
        f"between {a.date()} and {b.date()}" for a, b in zip(starts[:5], ends[:5], strict=True)
    ]
    return [
        f"The dates have {len(starts)} long hole(s): nothing {', '.join(spans)}"
        f"{', and others' if len(starts) > 5 else ''}. So that fit does not pair the days on "
        "either side, mark a day inside each hole as missing: "
        f'series.loc[pd.Timestamp("{(starts[0] + day).date()}")] = float("nan"); '
        "series = series.sort_index()"
    ]
