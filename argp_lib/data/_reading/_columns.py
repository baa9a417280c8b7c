"""Which columns hold the dates, which the values, and which tells several series apart."""

import re
from typing import Any

import pandas as pd

from ..._errors import ReadError
from ._cells import fold
from ._dates import COMPACT, DAY_COUNT, is_date
from ._numbers import is_amount, is_missing, is_number
from ._table import Table

_DATE_NAME = re.compile(
    r"(.* )?(?<!to )(date|datetime|timestamp|datum|fecha)( .*)?|dt .*|data|day|dia|time"
)
_LABEL_NAME = re.compile(
    r"(.* )?(id|no|nr|cd|code)\.?|cnpj.*|index|row|rownames|unnamed: \d+|year|month|day|date|time"
)
_PARTS = [  # of a date: the names of the column, and its cells
    (r"year|yyyy|yy|yr|ano|jahr|annee|an", r"[12]\d{3}|\d\d?"),
    (r"month|mm|mo|mon|mes|monat|mois", r"0?[1-9]|1[0-2]|[a-z]{3,9}"),
    (r"day|dd|dy|da|dia|tag|jour", r"[0-2]?\d|3[01]"),
    (r"hour|hh|hr|hhmm|hrmn|time|hora|stunde|heure", r"[0-2]?\d(:?\d\d){0,2}"),
    (r"minute|minuto|mm|mn|mi|min", r"[0-5]?\d"),
]
_CLOCK = re.compile(r"\d\d?:\d\d(:[\d.]+)? ?([ap]m|z|utc)?|\d{4} utc")
_UNKNOWN_DATE = re.compile(r"\b(18|19|20)\d\d[^\d.,]|\D(19|20)\d\d$|^\d\d?[-/:]\w|^\w{3}[- ]\d\d$")


def date_columns(table: Table, date: Any, taken: list[int], with_clock: bool) -> list[int]:
    """One column of dates, perhaps with its times; or year, month and so on; or none."""
    if date is not None:
        names = date if isinstance(date, list | tuple) else [date]
        return [] if date is False else [table.find(name) for name in names]
    free = [i for i in table.sample if i not in taken]
    variety = {i: table.sample[i].nunique() for i in free if _holds_dates(table, i)}
    if not variety:
        parts = _parts(table, free, _PARTS)
        is_monthly = len(parts) == 2 and not table.sample.duplicated(parts).any()
        return parts if len(parts) > 2 or (is_monthly and table.header.rows) else []
    found = [i for i in variety if 2 * variety[i] > max(variety.values())]  # not a launch date
    found = [
        i for i in found if fold(table.names[i]) in ("date", "data", "datum", "fecha")
    ] or found
    if len(found) > 1:
        names = [table.names[i] for i in found]
        raise ReadError(f"Several columns hold dates. Pass date= one of {names}.")
    if not (with_clock and table.sample[found[0]].duplicated().any()):
        return found
    clocks = [
        i for i in free if _mostly(table.sample[i], lambda cell: _CLOCK.fullmatch(fold(cell)))
    ]
    return found + (clocks[:1] or _parts(table, [i for i in free if i not in found], _PARTS[3:]))


def amount_columns(table: Table) -> list[int]:
    """All columns with numbers, or with what is meant as numbers."""
    found = {i for i, cells in table.sample.items() if _holds_amounts(cells)}
    idle = [i for i, cells in table.sample.items() if all(map(is_missing, cells.unique()))]
    for frame in (
        table.frames(table.reader(idle)) if idle else []
    ):  # they may start after the sample
        found |= {i for i in idle if _holds_amounts(frame[i])}
    return sorted(found)


def is_candidate(table: Table, position: int, date: Any) -> bool:
    """Whether a column of numbers is none of an identifier, a date and a row counter."""
    name, cells = table.names[position], table.sample[position]
    steps = pd.to_numeric(cells, errors="coerce").diff().iloc[1:]
    counts_from_start = name in ("column 1", "t", "n") and str(cells.iloc[0]) in ("0", "1")
    may_count = len(table.names) > 1 and (counts_from_start or (date is False and position == 0))
    is_label = _LABEL_NAME.fullmatch(fold(name)) or (may_count and (steps == 1).all())
    return not (is_label or _holds_dates(table, position))


def merit(table: Table) -> tuple[bool, bool]:
    """Whether it has amounts, and dates: what sets a table above the notes beside it."""
    dated = any(_holds_dates(table, i) for i in table.sample) or _parts(
        table, [*table.sample], _PARTS
    )
    return bool(amount_columns(table)), bool(dated)


def unread_dates(table: Table, taken: list[int]) -> list[str]:
    """Doubt what is named or written like dates, unless it simply counts days or years upwards."""
    doubts = []
    for i, cells in table.sample.drop(columns=taken).items():
        name, numbers = table.names[i], pd.to_numeric(cells, errors="coerce")
        is_named = _DATE_NAME.fullmatch(fold(name)) or re.fullmatch(_PARTS[0][0], fold(name))
        counts = numbers.iloc[0] < 10_000 and (numbers.diff().iloc[1:] > 0).all()
        if not counts and (is_named or _mostly(cells, lambda c: _UNKNOWN_DATE.search(str(c)))):
            doubts.append(
                f"{name!r} holds {cells.iloc[0]!r}, which is not a known form of date, so the values "
                "keep the order of the file. Write dates as 2020-01-31, name their columns with "
                "date=[year, month, day], or pass date=False."
            )
    return doubts


def suggest_filter(table: Table, dates: list[int], value: int) -> str | None:
    """A `where` argument on the column that separates the repeated dates with fewest labels."""
    rows = table.first_rows(2_000_000 // len(table.names))
    is_repeated = rows.duplicated(dates, keep=False)
    options = []
    for i in rows.columns.drop([*dates, value]):
        separates = rows.duplicated([*dates, i]).mean() <= 0.01
        # If one label takes over from another, a filter would cut the series in two.
        overlaps = (is_repeated.groupby(rows[i].astype(str)).mean() > 0.5).any()
        if separates and overlaps and rows[i].nunique() < len(rows):
            options.append((rows[i].nunique(), i))
    if not options:
        return None
    _, best = min(options)
    return f"where={ {table.names[best]: rows[best].iloc[0]} }"


def _mostly(cells: pd.Series, test: Any) -> bool:
    filled = [cell for cell in cells.iloc[:: 1 + len(cells) // 100] if not is_missing(cell)]
    return 2 * sum(bool(test(cell)) for cell in filled) > len(filled)


def _holds_amounts(cells: pd.Series) -> bool:
    return any(map(is_number, cells.unique())) or _mostly(cells, is_amount)


def _holds_dates(table: Table, position: int) -> bool:
    cells = table.sample[position]
    if _DATE_NAME.fullmatch(fold(table.names[position])) and len(table.names) > 1:
        return _mostly(
            cells, lambda c: is_date(c) or COMPACT.fullmatch(str(c)) or DAY_COUNT.fullmatch(str(c))
        )
    is_compact = len(cells) > 2 and all(COMPACT.fullmatch(str(cell)) for cell in cells[:200])
    return is_compact or _mostly(cells, is_date)


def _parts(table: Table, free: list[int], parts: list[tuple[str, str]]) -> list[int]:
    """The columns for `parts`, as far as they go."""
    found: list[int] = []
    for names, form in parts:
        matches = [i for i in free if i not in found and _is_part(table, i, names, form)]
        if names == _PARTS[-1][0]:  # away from the hour, "mm" is rain and "min" a minimum
            matches = [i for i in matches if i == found[-1] + 1]
        if not matches:
            break
        found.append(matches[0])
    return found


def _is_part(table: Table, position: int, names: str, form: str) -> bool:
    labels = [table.header.pad(row)[position] for row in table.header.rows]
    if not labels:  # with no header, only a start such as 2019 2 28 counts
        starts_with_year = len(str(table.sample.iat[0, 0])) == 4
        labels = ["year", "month", "day"][position : position + 1] if starts_with_year else []
    if not any(re.fullmatch(names, fold(label)) for label in labels):
        return False
    return _mostly(
        table.sample[position], lambda cell: re.fullmatch(rf"({form})(\.0)?", fold(cell))
    )
