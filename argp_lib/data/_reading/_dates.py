"""Cells become dates. The whole column decides whether the day or the month comes first."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ..._errors import ReadError

# English, Portuguese, Spanish, German and French, without accents.
_MONTHS = (
    "january janeiro enero januar janvier",
    "february fevereiro febrero februar fevrier",
    "march marco marzo marz mrz mars",
    "april abril avril",
    "may maio mayo mai",
    "june junho junio juni juin",
    "july julho julio juli juillet",
    "august agosto aout",
    "september setembro septiembre septembre",
    "october outubro octubre oktober octobre",
    "november novembro noviembre novembre",
    "december dezembro diciembre dezember decembre",
)
_MONTH_NUMBERS = {
    name[:length]: number
    for number, names in enumerate(_MONTHS, 1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"  # juin or juillet
}
_FILLER = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|\b(de|of)\b")
_CLOCK = re.compile(
    r"[t ,]+(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?) ?(z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$"
)
_SHAPES = [
    re.compile(shape)
    for shape in (
        r"(?P<year>\d{4})[-/.] ?(?P<month>\d\d?)[-/.] ?(?P<day>\d\d?)\.?",
        r"(?P<first>\d\d?)[-/.] ?(?P<second>\d\d?)[-/.] ?(?P<year>\d{4}|\d\d)",
        r"(?P<day>\d\d?)\W*(?P<month>[a-z]+)\W*(?P<year>\d{4}|\d\d)",
        r"(?P<month>[a-z]+)\W*(?P<day>\d\d?)\W+(?P<year>\d{4}|\d\d)",
        r"(?P<year>\d{4})\W(?P<month>[a-z]+)\W(?P<day>\d\d?)",
        r"(?P<year>\d{4})[-/](?P<month>\d\d)",
        r"(?P<month>[a-z]+|\d\d)[-/ ](?P<year>\d{4})",
    )
]
COMPACT = re.compile(r"(?P<year>(?:18|19|20)\d\d)(?P<month>0[1-9]|1[0-2])(?P<day>[0-3]\d)")


def fold(text: Any) -> str:
    """Text without letter case, accents or extra spaces, for comparing."""
    letters = unicodedata.normalize("NFKD", str(text).casefold().replace("_", " "))
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


def looks_like_date(cell: Any) -> bool:
    return isinstance(cell, datetime) or (isinstance(cell, str) and bool(_fields(cell)))


def from_number(cell: Any) -> datetime | None:
    """20200131, or Excel's count of days if it falls in the years 1927 to 2118."""
    if match := COMPACT.fullmatch(str(cell).removesuffix(".0")):
        return _build(match.groupdict(), True)
    if re.fullmatch(r"[1-7]\d{4}([.,]\d+)?", str(cell)):
        seconds = round(float(str(cell).replace(",", ".")) * 86400)
        return datetime(1899, 12, 30) + timedelta(seconds=seconds)
    return None


def read_dates(
    cells: Sequence[Any], lines: Sequence[int], dayfirst: bool | None
) -> pd.DatetimeIndex:
    distinct = list(dict.fromkeys(cells))
    orders = (True, False) if dayfirst is None else (dayfirst,)
    tries = [[_read(cell, order) for cell in distinct] for order in orders]
    complete = [dates for dates in tries if None not in dates]

    def quote(position: int) -> str:
        return f"{distinct[position]!r} in row {lines[cells.index(distinct[position])]}"

    if not complete:
        for position, dates in enumerate(zip(*tries, strict=True)):
            if not any(dates):
                order = "" if dayfirst is None else f" with {dayfirst=}"
                raise ReadError(f"{quote(position)} is not a date{order}. Write it as 2020-01-31.")
        raise ReadError(
            f"{quote(tries[1].index(None))} has the day first, but {quote(tries[0].index(None))} "
            "has the month first. Use one order throughout the column."
        )
    if complete[0] != complete[-1]:
        position = next(i for i, (a, b) in enumerate(zip(*complete, strict=True)) if a != b)
        raise ReadError(
            f"{quote(position)} can have the day or the month first, and no other date tells "
            "which. Pass dayfirst=True or dayfirst=False."
        )
    if dayfirst is None:
        _refuse_year_first(distinct, complete[0])
    lookup = dict(zip(distinct, _without_zones(complete[0]), strict=True))
    return pd.DatetimeIndex(np.array([lookup[c] for c in cells], "datetime64[us]"), name="date")


@lru_cache(maxsize=1024)
def _fields(cell: str) -> dict[str, Any]:
    """The parts of a date, by name; empty if the text has no shape of a date."""
    if len(cell) > 60:
        return {}
    text, clock = _FILLER.sub("", fold(cell)), ""
    if match := _CLOCK.search(text):
        text, clock = text[: match.start()], match[1] + (match[2] or "").upper()
    for shape in _SHAPES:
        if match := shape.fullmatch(text.strip(" ,.'")):
            month = match.groupdict().get("month", "1")
            if month.isdigit() or month in _MONTH_NUMBERS:
                return {**match.groupdict(), "clock": clock}
    return {}


def _read(cell: Any, dayfirst: bool) -> Any:
    if isinstance(cell, datetime):
        return cell
    return _build(_fields(cell), dayfirst) if looks_like_date(cell) else from_number(cell)


def _build(fields: dict[str, Any], dayfirst: bool) -> datetime | None:
    day, month, year = fields.get("day", 1), fields.get("month", ""), int(fields["year"])
    if "first" in fields:
        day, month = (fields["first"], fields["second"])[:: 1 if dayfirst else -1]
    if len(fields["year"]) == 2:
        year += 2000 if 2000 + year <= datetime.now().year + 10 else 1900
    try:
        date = datetime(year, _MONTH_NUMBERS.get(month) or int(month), int(day))
        return datetime.combine(date, _time(fields["clock"])) if fields.get("clock") else date
    except ValueError:
        return None


@lru_cache(maxsize=2048)
def _time(clock: str) -> Any:
    return pd.Timestamp("2000-01-01 " + re.sub("([ap]m|UTC|GMT)", r" \1", clock)).timetz()


def _without_zones(dates: list[datetime]) -> list[datetime]:
    """Clock times as written; UTC where a change of offset could put the hours out of order."""
    offsets = [date.utcoffset() or timedelta() for date in dates]
    local = [date.replace(tzinfo=None) for date in dates]
    if len(set(offsets)) == 1 or len({date.time() for date in dates}) == 1:
        return local
    return [date - offset for date, offset in zip(local, offsets, strict=True)]


def _refuse_year_first(cells: list[Any], dates: list[datetime]) -> None:
    """20-01-13, 20-01-14 are more likely two days in a row than two years in a row."""
    if all(re.fullmatch(r"\d\d[-/.]\d\d[-/.]\d\d", str(cell)) for cell in cells):
        others = [_read(f"20{cell}", True) for cell in cells]
        if None not in others and max(others) - min(others) < max(dates) - min(dates):
            raise ReadError(
                f"{cells[0]!r} may start with the year. If so, write the years with four digits; "
                "if not, pass dayfirst=True or dayfirst=False."
            )
