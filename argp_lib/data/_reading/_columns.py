"""Which column holds the dates, which the values, and which tells several series apart."""

import re
from collections.abc import Iterable

from ..._errors import ReadError
from ._dates import COMPACT, fold, from_number, looks_like_date
from ._numbers import is_missing, readings
from ._table import Table

_DATE_NAME = re.compile(
    r"(.* )?(?<!to )(date|datetime|timestamp|datum|fecha)( .*)?|dt .*|data|day|dia|time"
)
_LABEL_NAME = re.compile(
    r"(.* )?(id|no|nr|cd|code)\.?|cnpj.*|index|row|rownames|unnamed: \d+|year|month|day|date|time"
)


def find_date_column(table: Table, taken: Iterable[int]) -> int | None:
    found = [i for i in range(len(table.names)) if i not in taken and _holds_dates(table, i)]
    if len(found) < 2:
        return next(iter(found), None)
    # A launch date or the like hardly varies.
    variety = {i: len(set(table.cells(i))) for i in found}
    found = [i for i in found if 2 * variety[i] > max(variety.values())]
    named = [i for i in found if fold(table.names[i]) in ("date", "data", "datum", "fecha")]
    if len(named or found) > 1:
        names = [table.names[i] for i in found]
        raise ReadError(f"Several columns hold dates. Pass date= one of {names}.")
    return (named or found)[0]


def note_unread_dates(table: Table, taken: Iterable[int]) -> None:
    """Doubt a column named like dates, unless it simply counts days or years upwards."""
    for i, name in enumerate(table.names):
        if i in taken or not (_DATE_NAME.fullmatch(fold(name)) or fold(name) == "year"):
            continue
        first, last = (readings(row[i]).get(".") for row in (table.rows[0], table.rows[-1]))
        in_parts = fold(name) == "day" and "month" in map(fold, table.names)
        if not in_parts and (first is None or last is None or first > last):
            table.doubts.append(
                f"{name!r} holds {table.rows[0][i]!r}, which is not a known form of date, so the "
                "values keep the order of the file. Write dates as 2020-01-31."
            )


def value_columns(table: Table, taken: Iterable[int | None]) -> list[int]:
    """The columns that hold numbers, other than dates, identifiers and row counters."""
    return [
        i
        for i, name in enumerate(table.names)
        if i not in taken
        and not _LABEL_NAME.fullmatch(fold(name))
        and any(map(readings, dict.fromkeys(table.cells(i))))
        and not (_counts_rows(table, i) or _holds_dates(table, i))
    ]


def suggest_filter(table: Table, date: int, value: int) -> str:
    """A `where` argument on the column that separates the repeated dates with fewest labels."""
    dates = table.cells(date)
    options = []
    for i in set(range(len(table.names))) - {date, value}:
        cells = table.cells(i)
        repeats = len(cells) - len(set(zip(dates, cells, strict=True)))
        if 1 < (labels := len(set(cells))) < len(cells):
            options.append((repeats > len(cells) / 100, labels, i))
    if not options or min(options)[0]:
        return "where={column: value}"
    best = min(options)[2]
    return f"where={ {table.names[best]: table.rows[0][best]} }"


def _holds_dates(table: Table, position: int) -> bool:
    cells = table.cells(position)
    sample = [cell for cell in cells[:: 1 + len(cells) // 200] if not is_missing(cell)]
    if _DATE_NAME.fullmatch(fold(table.names[position])) and len(table.names) > 1:
        return 2 * sum(bool(looks_like_date(c) or from_number(c)) for c in sample) > len(sample)
    if len(sample) > 2 and all(COMPACT.fullmatch(str(cell)) for cell in sample):
        return True
    return 2 * sum(map(looks_like_date, sample)) > len(sample)


def _counts_rows(table: Table, position: int) -> bool:
    if len(table.names) == 1 or table.names[position] not in ("column 1", "t", "n"):
        return False
    cells = [str(cell) for cell in table.cells(position)]
    return any(cells == [str(n + start) for n in range(len(cells))] for start in (0, 1))
