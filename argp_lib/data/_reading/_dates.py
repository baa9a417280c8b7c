"""Cells become dates. The whole column decides whether the day or the month comes first."""

import re
import unicodedata
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from ..._errors import ReadError
from ._account import Account
from ._cells import by_shape, fold, quoted, shape_of

_MONTHS = (  # English, Portuguese, Spanish, German and French, without accents
    "january janeiro enero januar janvier, february fevereiro febrero februar fevrier, "
    "march marco marzo marz mrz mars, april abril avril, may maio mayo mai, "
    "june junho junio juni juin, july julho julio juli juillet, august agosto aout, "
    "september setembro septiembre septembre, october outubro octubre oktober octobre, "
    "november novembro noviembre novembre, december dezembro diciembre dezember decembre"
)
_MONTH_NUMBERS = {
    name[:length]: number
    for number, names in enumerate(_MONTHS.split(","), 1)
    for name in names.split()
    for length in (3, 4, None)
    if name[:length] != "jui"  # juin or juillet
}
_FILLER = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|\b(de|of)\b")
_CLOCK = (
    r"(?P<hour>\d\d|\d(?=:))(:?(?P<minute>\d\d)(:?(?P<second>\d\d)(\.(?P<fraction>\d+))?)?)?"
    r" ?(?P<half>[ap]m)? ?(z|utc|gmt|(?P<zone>[-+])(?P<zone_hour>\d\d):?(?P<zone_minute>\d\d)?)?"
)
_FORMS = [
    r"(?P<year>\d{4})[-/.] ?(?P<month>\d\d?)[-/.] ?(?P<day>\d\d?)\.?",
    r"(?P<day>\d\d?)(?P<either_order>[-/.]) ?(?P<month>\d\d?)[-/.] ?(?P<year>\d{4}|\d\d)",
    r"(?P<day>\d\d?)\W*(?P<name>[a-z]+)\W*(?P<year>\d{4}|\d\d)",
    r"(?P<name>[a-z]+)\W*(?P<day>\d\d?)\W+(?P<year>\d{4}|\d\d)",
    r"(?P<year>\d{4})\W(?P<name>[a-z]+)\W(?P<day>\d\d?)",
]
_FORMS = [rf"{form}(([t ,]+|-(?=\d\d$)){_CLOCK})?" for form in _FORMS] + [
    rf"(?P<year>\d{{4}})(?P<month>\d\d)(?P<day>\d\d)([-t :]?{_CLOCK})?(\.\d)?",
    r"(?P<year>\d{4})[-/](?P<month>\d\d)",
    r"((?P<name>[a-z]+)|(?P<month>\d\d))[-/ ](?P<year>\d{4})",
]
COMPACT = re.compile(r"(18|19|20)\d\d(0[1-9]|1[0-2])[0-3]\d([0-2]\d([0-5]\d){0,2})?(\.0)?")
DAY_COUNT = re.compile(r"\s*[1-7]\d{4}([.,]\d+)?\s*")  # a spreadsheet's, for 1927 to 2118
_DAY = 86_400_000_000  # in microseconds


def is_date(cell: Any) -> bool:
    """Whether the cell is written as a date, as opposed to a number that may be one."""
    shape = shape_of(cell)
    return bool(_fields_of(shape)) and not shape.strip().replace(".", "", 1).isdigit()


def join_parts(parts: list[pd.Series], dayfirst: Any) -> tuple[pd.Series, Any]:
    """One text from a date and a time, or from year, month and so on; and its `dayfirst`."""
    if len(parts) == 1:
        return parts[0], dayfirst
    parts = [part.str.strip().str.replace(r"\.0$| 00:00:00$", "", regex=True) for part in parts]
    text, clock = parts[0], parts[1:]
    if len(text.iloc[0]) <= 4:  # only a year
        day = parts[2] if len(parts) > 2 else "1"
        text, clock, dayfirst = day + "/" + parts[1] + "/" + text.str.zfill(2), parts[3:], True
    for separator, part in zip(" ::", clock, strict=False):
        width = 4 if part.str.fullmatch(r"\d{3,4}").any() else 2  # beside 930, 30 is 00:30
        text = text + separator + part.str.zfill(width)
    return text, dayfirst


def read_dates(cells: pd.Series, dayfirst: Any, epoch: str, local: bool, account: Account) -> Any:
    """With `local`, each time stays on the day that the file names."""
    fields = pd.concat(_read_fields(*group, epoch) for group in by_shape(cells)).sort_index()
    is_short = fields["is_short"].to_numpy()
    year = fields["year"].to_numpy(dtype=np.int64)
    if is_short.any():
        year[is_short] = _full_years(year[is_short], account)
    month, day, either_order = fields["month"], fields["day"], fields["either_order"]
    day_first = _days(year, month, day)
    month_first = day_first.mask(either_order, _days(year, day, month))
    late = cells[(month == 2) & (day == 30) | (month == 30) & (day == 2)]
    if len(late) and max(month.max(), day.max()) == 30:
        raise ReadError(f"{quoted(late)} is not a date. For a 360-day calendar, pass date=False.")
    days = _choose_order(cells, {True: day_first, False: month_first}, dayfirst)
    order = " ".join(_fields_of(shape_of(cells.iloc[0]))).replace("name", "month")
    if "either_order" in order:
        order = "day month year" if days.equals(day_first) else "month day year"
    account.note("order of dates", ", ".join(re.findall("day|month|year", order)))
    if dayfirst is None and is_short.all() and either_order.all():
        year_first = _days(2000 + day, month, year % 100)
        if year_first.notna().all() and np.ptp(year_first.values) < np.ptp(days.values):
            cure = "If so, write the years with four digits; if not, pass dayfirst=True or False."
            raise ReadError(f"{cells.iloc[0]!r} may start with the year. {cure}")
    clock = fields["clock"]
    if local:
        clock = clock.clip(upper=_DAY - 1)
    elif fields["offset"].nunique() > 1 and clock.nunique() > 1:
        clock = clock - fields["offset"]  # UTC, or a change of the clocks would mix up the hours
    return days + clock.to_numpy().astype("timedelta64[us]")


@lru_cache(maxsize=4096)
def _fields_of(shape: str) -> dict[str, str]:
    """The parts of a date in their order, by name; empty for the shape of no date."""
    text = _FILLER.sub("", fold(shape[:61])).strip(" ,.'\u200b")
    for form in _FORMS:
        match = re.fullmatch(form, text, re.ASCII)
        if match and match.groupdict().get("name") in (None, *_MONTH_NUMBERS):
            return {name: part for name, part in match.groupdict().items() if part}
    return {}


def _read_fields(shape: str, cells: pd.Series, epoch: str) -> pd.DataFrame:
    if DAY_COUNT.fullmatch(shape) and all(map(DAY_COUNT.fullmatch, cells)):
        seconds = (cells.str.replace(",", ".").astype(float) * 86400).round()
        times = pd.to_datetime(seconds, unit="s", origin=epoch).dt.strftime("%Y%m%d%H%M%S")
        return _read_fields("1" * 14, times, epoch)
    if not (parts := _fields_of(shape)):
        raise ReadError(f"{quoted(cells)} is not a date. Write it as 2020-01-31.")
    # Cells of one shape have their digits in the same places, so those form a table.
    text = np.frombuffer(unicodedata.normalize("NFKC", "".join(cells)).encode(), np.uint8)
    digits = text[(text >= ord("0")) & (text <= ord("9"))].reshape(len(cells), -1) - ord("0")
    read: dict[str, Any] = {"day": 1, "month": _MONTH_NUMBERS.get(parts.get("name", ""))}
    for name, part in parts.items():
        if part.isdigit():
            read[name] = digits[:, : len(part)] @ 10 ** np.arange(len(part), dtype=np.int64)[::-1]
            digits = digits[:, len(part) :]
    hour, minute, second = (read.get(name, 0) for name in ("hour", "minute", "second"))
    if "half" in parts:
        hour = hour % 12 + np.where((parts["half"] == "pm") | (hour > 12), 12, 0)
    second = second + read.get("fraction", 0) / 10 ** len(parts.get("fraction", ""))
    clock = np.rint(1e6 * (3600 * hour + 60 * minute + second)).astype(np.int64)
    is_time = (clock <= _DAY) & (minute < 60) & (second < 61)
    offset = 60_000_000 * (60 * read.get("zone_hour", 0) + read.get("zone_minute", 0))
    fields = pd.DataFrame({name: read[name] for name in ("year", "month", "day")}, cells.index)
    fields = fields.assign(day=np.where(is_time, fields["day"], 0)).astype(np.int32)
    fields = fields.assign(clock=clock, offset=-offset if parts.get("zone") == "-" else offset)
    return fields.assign(is_short=len(parts["year"]) == 2, either_order="either_order" in parts)


def _days(year: Any, month: pd.Series, day: Any) -> pd.Series:
    """NaT where there is no such day. By NumPy, since pandas 2 stops at the year 1677."""
    months = np.asarray(12 * (year - 1970) + month - 1, dtype=np.int64).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.asarray(day - 1, dtype="timedelta64[D]")
    exists = month.between(1, 12) & (days.astype("datetime64[M]") == months) & (year > 0)
    return pd.Series(days.astype("datetime64[us]"), month.index).where(exists)


def _choose_order(cells: pd.Series, readings: dict[bool, pd.Series], dayfirst: Any) -> pd.Series:
    tried = list(readings.values()) if dayfirst is None else [readings[dayfirst]]
    if (unread := cells[tried[0].isna() & tried[-1].isna()]).size:
        fits_otherwise = any(pd.notna(days[unread.index[0]]) for days in readings.values())
        order = f" with {dayfirst=}" if fits_otherwise else ""
        raise ReadError(f"{quoted(unread)} is not a date{order}. Write it as 2020-01-31.")
    complete = [days for days in tried if days.notna().all()]
    if not complete:
        one, other = (quoted(cells[days.isna()]) for days in tried)
        cause = f"{other} has the day first, but {one} has the month first."
        raise ReadError(f"{cause} Use one order throughout the column.")
    if (unsure := cells[complete[0] != complete[-1]]).size:
        cause = f"{quoted(unsure)} can have the day or the month first, and no other date tells"
        raise ReadError(f"{cause} which. Pass dayfirst=True or dayfirst=False.")
    return complete[0]


def _full_years(short: np.ndarray, account: Account) -> np.ndarray:
    """Within the hundred years up to ten from now; further back if the file's order demands it."""
    latest = pd.Timestamp.now().year + 10
    usual = latest - (latest - short) % 100
    in_order = np.unwrap(usual, period=100)
    if (in_order == usual).all() or np.abs(np.diff(in_order)).max() > 25:
        return usual
    in_order -= 100 * ((in_order.max() - latest + 99) // 100)
    span = f"{in_order.min()} to {in_order.max()}"
    effect = f"To keep the file's order, they are read as {span}."
    account.doubt("short years", "The years have two digits.", effect)
    return in_order
