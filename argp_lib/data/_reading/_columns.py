"""Which columns hold the dates, and which the values."""

import re
from typing import Any

import pandas as pd

from ..._errors import ReadError
from ._account import Account
from ._cells import fold
from ._dates import COMPACT, DAY_COUNT, is_date
from ._numbers import groups_of, is_amount, is_missing, is_number, proofs_of_sign
from ._rows import has_digits
from ._table import SAMPLE_ROWS, Table

_DATE_NAME = re.compile(
    r"(.* )?(?<!to )(date|datetime|timestamp|datum|fecha)( .*)?|dt .*|data|day|dia|time"
)
_LABEL_NAME = re.compile(
    r"(.* )?(id|no|nr|cd|code)\.?|cnpj.*|index|row|rownames|unnamed: \d+|year|month|day|date|time"
)
_AMOUNT_NAME = re.compile(r"(.* )?(amount|betrag|valor|montant|value|(out|in)?flow)s?( \W.*)?")
_PARTS = [  # of a date: the names of the column, and its cells
    (r"year|yyyy|yy|yr|y|ano|jahr|annee|an", r"[12]\d{3}|\d\d?"),
    (r"month|mm|m|mo|mon|mnth|mes|monat|mois", r"0?[1-9]|1[0-2]|[a-z]{3,9}"),
    (r"day|dd|d|dy|da|dia|tag|jour", r"[0-2]?\d|3[01]"),
    (r"hour|hh|h|hr|hhmm|hrmn|time|hora|stunde|heure", r"[0-2]?\d(:?\d\d){0,2}"),
    (r"minute|minuto|mm|mn|mi|min", r"[0-5]?\d"),
]
_CLOCK = re.compile(r"\d\d?:\d\d(:[\d.]+)? ?([ap]m|z|utc)?|\d{4} utc")
_DOTTED = re.compile(r"([01]\d|2[0-4])\.[0-5]\d|(19|20)\d\d\.[01]\d")  # a time, or a month
_UNKNOWN_DATE = re.compile(
    r"\b(18|19|20)\d\d[^\d.,]|[^\d.,](19|20)\d\d$|^\d\d?[-/:]\w|^[A-Za-z]{3}[- ]\d\d$"
    r"|^(19|20)\d\d(0[1-9]|1[0-2])(\d\d)?$|^1\d{9}(000)?$"  # 202001, or Unix time
)
BY_MONTH = "If each row holds a whole month or year, rearrange it to one value a row."


def date_columns(table: Table, date: Any, taken: list[int], with_clock: bool) -> list[int]:
    """One column of dates, perhaps with its times; or year, month and so on; or none."""
    if date is not None:
        names = [] if date is False else date if isinstance(date, list | tuple) else [date]
        given = [table.find(name) for name in names]
        by_name = _parts(table, given, _PARTS)  # day, month, year are put in order
        return by_name if len(by_name) == len(given) else given
    free = [i for i in table.sample if i not in (*taken, *table.where)]
    variety = {i: table.sample[i].nunique() for i in free if _holds_dates(table, i)}
    if not variety:
        parts = _parts(table, free, _PARTS)
        if not parts and (unnamed := _year_month_day(table, free)):
            return unnamed
        is_monthly = len(parts) == 2 and len(table.names[parts[0]]) > 1
        is_monthly = is_monthly and not table.sample.duplicated(parts).any()
        return parts if len(parts) > 2 or is_monthly else []
    found = [i for i in variety if 2 * variety[i] > max(variety.values())]  # not a launch date
    named = [i for i in found if fold(table.names[i]) in ("date", "data", "datum", "fecha")]
    found = named or found
    if len(found) > 1:
        names = [table.names[i] for i in found]
        raise ReadError(f"Several columns hold dates. Pass date= one of {names}.")
    if not (with_clock and table.sample[found[0]].duplicated().any()):
        return found
    clocks = [i for i in free if _mostly(table.sample[i], is_clock)]
    return found + (clocks[:1] or _parts(table, [i for i in free if i not in found], _PARTS[3:]))


def idle_columns(table: Table) -> list[int]:
    """Those with only a few words in the sample, such as NA or M. Numbers may come later."""
    words = {i: cells.unique() for i, cells in table.sample.items()}
    idle = [i for i in words if len(words[i]) <= 5 and not has_digits(list(words[i]))]
    return idle if len(table.sample) == SAMPLE_ROWS else []


def amount_columns(table: Table, frames: Any = None) -> list[int]:
    """Those with numbers, or what is meant as numbers. `frames` are the rows, if read already."""
    found = {i for i, cells in table.sample.items() if _holds_amounts(cells, table.names[i])}
    if idle := idle_columns(table):
        for frame in table.frames(table.reader(idle)) if frames is None else frames:
            found |= {i for i in idle if _holds_amounts(frame[i], table.names[i])}
    return sorted(found)


def candidates(table: Table, dates: list[int], date: Any, amounts: list[int]) -> list[int]:
    return [i for i in amounts if i not in (*dates, *table.where) and _is_candidate(table, i, date)]


def only_candidate(table: Table, dates: list[int], date: Any, frames: list) -> int:
    found = candidates(table, dates, date, amount_columns(table, frames))
    found = found or candidates(table, dates, date, amount_columns(table))
    if len(found) != 1:
        cause = "Several columns hold numbers" if found else "No column of numbers was found"
        names = [table.names[i] for i in found] or table.names
        layout = f"{BY_MONTH} If not, pass" if has_months_across(table) else "Pass"
        raise ReadError(f"{cause}. {layout} column= one of {names[:50]}.")
    return found[0]


def _is_candidate(table: Table, position: int, date: Any) -> bool:
    """Whether a column of numbers is none of an identifier, a date and a row counter."""
    name, cells = table.names[position], pd.to_numeric(table.sample[position], errors="coerce")
    counts = len(table.names) > 1 and (cells.diff().iloc[1:] == 1).all()
    is_index = name in ("column 1", "t", "n") or (position == 0 and table.sheet.separator == " ")
    if counts and ((is_index and cells.iloc[0] in (0, 1)) or (position == 0 and date is False)):
        return False
    return not (_LABEL_NAME.fullmatch(fold(name)) or _holds_dates(table, position))


def has_dates(table: Table) -> bool:
    in_parts = _parts(table, [*table.sample], _PARTS)[2:] or _year_month_day(table, [*table.sample])
    return bool(in_parts) or any(_holds_dates(table, i) for i in table.sample)


def doubt_unread_dates(table: Table, taken: list[int], account: Account) -> None:
    """Doubt what is named or written like dates, unless it simply counts days or years upwards."""
    for i, cells in table.sample.drop(columns=taken).items():
        name, numbers = table.names[i], pd.to_numeric(cells, errors="coerce")
        steps = numbers.diff().iloc[1:]
        is_named = _DATE_NAME.fullmatch(fold(name)) or fold(name) in ("year", "ano", "jahr")
        counts = numbers.iloc[0] < 10_000 and (steps > 0).all()
        like_day_counts = numbers.between(20_000, 50_000).all() and 0 < steps.abs().median() < 32
        like_years = numbers.isin(range(1800, 2200)).all() and (steps == 0).mean() > 0.5
        is_no_counter = (steps < 0).any() or (i > 0 and not table.header.rows)
        like_days = numbers.isin(range(367)).all() and (steps == 1).mean() > 0.5 and is_no_counter
        like_text = _mostly(cells, lambda cell: _UNKNOWN_DATE.search(str(cell)))
        if (is_named and not counts) or like_day_counts or like_years or like_days or like_text:
            cause = f"{name!r} holds {cells.iloc[0]!r}, which is not a known form of date,"
            cure = "Write dates as 2020-01-31, or pass date=[year, month, day] or date=False."
            account.doubt("unread dates", cause, "so the values keep the order of the file.", cure)
            break


def has_months_across(table: Table) -> bool:
    """Whether the columns are numbered like the days of a month, or named after months."""
    names = table.header.rows[0] if table.header.rows else table.names[:31]
    numbers = {int(number) for name in names for number in re.findall(r"\d+", str(name))[-1:]}
    has_months = {"jan", "feb", "nov"} <= {fold(name)[:3] for name in names}
    return has_months or (numbers >= set(range(1, 32)) and 32 not in numbers)


def sign_of_file(table: Table, taken: list[int], account: Account, all_have_points: bool) -> Any:
    """The decimal sign that the other amounts show, or else the one that the separator leaves."""
    others = [table.sample[i] for i in table.sample if i not in taken]
    signs = [{*proofs_of_sign(groups_of(cells))} for cells in others]
    shown = [sign for s, cells in zip(signs, others, strict=True) if _varies(cells) for sign in s]
    # A value such as 987 beside 1.234 would suggest thousands.
    is_plain = table.sheet.separator == "," and all_have_points
    if len(set(shown)) > 1 or not (shown or is_plain):
        return None
    sign = (shown or ["."])[0]
    is_weak = not shown if table.sheet.quotes_numbers else {","} in signs and len(shown) < 2
    if is_plain and is_weak:
        cause = f'Values like 1.234 leave the decimal sign open, and it is taken to be "{sign}".'
        account.doubt("decimal sign", cause, cure='To settle it, pass decimal="." or decimal=",".')
    return sign


def _varies(cells: pd.Series) -> bool:
    """As amounts do, unlike a stray "1,2", a station's latitude or a time such as 08.30."""
    amounts = [cell for cell in cells[:100] if is_number(cell) and not _DOTTED.fullmatch(str(cell))]
    return 2 * len(amounts) > len(cells[:100]) and len(set(amounts)) > 1


def is_clock(cell: Any) -> bool:
    return bool(_CLOCK.fullmatch(fold(cell)))


def _mostly(cells: pd.Series, test: Any) -> bool:
    filled = [cell for cell in cells.iloc[:SAMPLE_ROWS].tolist() if not is_missing(cell)]
    filled = filled[:: 1 + len(filled) // 100]
    return 2 * sum(bool(test(cell)) for cell in filled) > len(filled)


def _holds_amounts(cells: pd.Series, name: str) -> bool:
    distinct = pd.Series(cells.unique(), dtype=object)
    is_named = _AMOUNT_NAME.fullmatch(fold(name)) and has_digits(distinct.tolist())
    return bool(is_named) or any(map(is_number, distinct)) or _mostly(distinct, is_amount)


def _holds_dates(table: Table, position: int) -> bool:
    cells, forms = table.sample[position], [COMPACT] if len(table.sample) > 2 else []
    if _is_named(table, position, _DATE_NAME) and len(table.names) > 1:
        forms = [COMPACT, DAY_COUNT]
    return _mostly(cells, lambda cell: is_date(cell) or any(f.fullmatch(str(cell)) for f in forms))


def _parts(table: Table, free: list[int], parts: list[tuple[str, str]]) -> list[int]:
    """The columns for `parts`, as far as they go."""
    found: list[int] = []
    for names, form in parts:
        named = [i for i in free if i not in found and _is_named(table, i, names)]
        matches = [i for i in named if _has_form(table, i, form)]
        if names == _PARTS[-1][0]:  # away from the hour, "mm" is rain and "min" a minimum
            matches = [i for i in matches if i == found[-1] + 1]
        if not matches:
            break
        found.append(matches[0])
    return found


def _is_named(table: Table, position: int, names: Any) -> bool:
    return any(re.fullmatch(names, fold(label)) for label in table.header.labels(position))


def _has_form(table: Table, position: int, form: str) -> bool:
    return _mostly(table.sample[position], lambda c: re.fullmatch(rf"({form})(\.0)?", fold(c)))


def _year_month_day(table: Table, free: list[int]) -> list[int]:
    """Three neighbours such as 2019 2 28. Under other names, they must also run like days."""
    forms = [r"1[6-9]\d\d|2[01]\d\d", _PARTS[1][1], _PARTS[2][1]]
    for found in ([i, i + 1, i + 2] for i in free if i + 1 in free and i + 2 in free):
        if all(_has_form(table, i, form) for i, form in zip(found, forms, strict=True)):
            ymd = table.sample[found].apply(pd.to_numeric, errors="coerce")
            if not table.header.rows or (ymd @ [372, 31, 1]).diff().between(1, 7).mean() > 0.75:
                return found
    return []
