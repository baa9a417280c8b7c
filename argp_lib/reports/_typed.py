"""A file, read by settings that are text: the workbench's controls, or the command's options."""

import re
from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

import pandas as pd

from .._errors import ArgpError, ArgpWarning, ReadError
from .._listening import listen
from .._text import day_name
from ..data._reading import find_tables, list_columns, read_series
from ._analysis import Asked

Settings = Mapping[str, str]  # by the names of the controls; one that is not set is left out
OPENING = ("where", "decimal", "encoding", "sheet", "skip")  # the others need no new parse
CHOICES = {
    "daily": ("sum", "max", "mean"),
    "absent": ("zero", "missing"),
    "blank": ("missing", "zero"),
    "repeated": ("error", "sum", "last"),
    "decimal": (".", ","),
    "dayfirst": ("True", "False"),
    "outflows are": ("positive", "negative"),
}
_MOST_SHOWN = 10  # columns


def open_tables(source: Any, settings: Settings) -> list[Any]:
    arguments = _arguments(settings)
    return find_tables(source, **{name: arguments[name] for name in OPENING if name in arguments})


def columns_of(tables: list[Any], settings: Settings, every: bool) -> list[str]:
    return list_columns(tables, _arguments(settings).get("date"), every=every)


def first_rows(tables: list[Any]) -> tuple[list[list[Any]], list[str]]:
    """The cells as they were split, each row after its number in the file; and their names."""
    sample, more = tables[0].sample.iloc[:5, :_MOST_SHOWN], tables[0].names[_MOST_SHOWN:]
    rows = [[day_name(cell)[:30] for cell in row] for row in sample.itertuples()]
    names = ["row", *(name[:30] for name in tables[0].names[:_MOST_SHOWN])]
    return rows, names + ([f"and {len(more)} more"] if more else [])


def series_of(tables: list[Any], settings: Settings) -> pd.Series:
    """The reader's doubts come in its `attrs`, and not as warnings."""
    series = _read(tables, settings.get("column"), settings)
    if settings.get("outflows are") == "negative":
        attrs, series = series.attrs, 0 - series
        series.attrs = attrs
    return series


def known_beside(tables: list[Any], settings: Settings) -> dict[str, Any]:
    """The assets and inflows are columns of the same file."""
    known: dict[str, Any] = {}
    if "assets" in settings:
        if "daily" in settings or settings.get("repeated") == "sum":
            raise ArgpError(
                'Assets cannot be added up. Bring one row a day, or leave "assets" out.'
            )
        gaps = {name: "missing" for name in ("absent", "blank") if name in settings}
        known["assets"] = _read(tables, settings["assets"], {**settings, **gaps})
    if "inflows" in settings:
        known["inflows"] = _read(tables, settings["inflows"], settings)
    if "events" in settings:
        known["events"] = _parse_events(settings["events"])
    return known


def asked_by(question: str, settings: Settings) -> Asked:
    def number(name: str, unset: Any, kind: Callable = float) -> Any:
        try:
            return kind(settings[name]) if name in settings else unset
        except ValueError:
            what = "a whole number" if kind is int else "a number"
            raise ArgpError(f'"{name}" must be {what}, not {settings[name]!r}.') from None

    return Asked(
        question,
        per_year=number("per_year", None),
        threshold=number("peaks above", None),
        level=number("level", 0.99),
        horizon=number("horizon", 1, int),
    )


def _read(tables: list[Any], column: str | None, settings: Settings) -> pd.Series:
    with listen(ArgpWarning):
        series = read_series(tables, column, **_arguments(settings))
    return _since(series, settings["since"]) if "since" in settings else series


def _since(series: pd.Series, start: str) -> pd.Series:
    if not isinstance(series.index, pd.DatetimeIndex):
        raise ReadError('The file has no dates, so leave "since" out.')
    try:
        recent = series[series.index >= pd.to_datetime(start, format="ISO8601")]
    except (ValueError, TypeError):
        raise ReadError(f'Write "since" as 1990 or 1990-10-01, not {start!r}.') from None
    if recent.isna().all():
        raise ReadError(f'No value is as late as {start}. Choose an earlier year for "since".')
    return recent


def _arguments(settings: Settings) -> dict[str, Any]:
    """Those of `read_series`."""
    parsers: dict[str, Callable[[str], Any]] = {
        **dict.fromkeys(
            ["daily", "absent", "blank", "repeated", "decimal", "encoding", "sheet"], str
        ),
        "dayfirst": lambda text: text == "True",
        "skip": lambda text: int(text) if text.isdecimal() else text,
        "where": _parse_where,
        "date": _parse_date,
        "missing": _parse_codes,
    }
    return {name: parse(settings[name]) for name, parse in parsers.items() if name in settings}


def _parse_where(text: str) -> dict[str, str]:
    if text.startswith("{"):  # as in code
        return dict(re.findall(r"'([^']*)': '?([^'}]*)", text))
    terms = [term.partition("=") for term in text.split(";") if term.strip()]
    if not all(equals for _, equals, _ in terms):
        raise ReadError('Write "where" like fund=A, with the name of a column before the sign.')
    return {name.strip(): value.strip() for name, _, value in terms}


def _parse_date(text: str) -> Any:
    if text.lower() == "false":
        return False
    names = re.split("[;,]", text) if text.startswith("[") else text.split(";")
    return [name.strip(" []'\"") for name in names] if names[1:] else text


def _parse_events(text: str) -> list[date]:
    try:
        return [date.fromisoformat(word) for word in re.findall(r"[^\s;,]+", text)]
    except ValueError as error:
        raise ArgpError(f'Write "events" like 2024-05-31; 2024-11-29 ({error}).') from None


def _parse_codes(text: str) -> list[str]:
    """A comma right before a digit is a decimal one, as in 999,9."""
    codes = re.split(r";|,(?!\d)", text.strip(" []"))
    return [code.strip(" '\"") for code in codes if code.strip()]
