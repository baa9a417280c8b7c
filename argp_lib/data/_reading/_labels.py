"""Columns of labels that tell several series apart, such as funds or stations."""

import re

import pandas as pd

from ._account import Account
from ._cells import fold
from ._columns import is_clock
from ._table import Table

_FREE_TEXT = re.compile(r"descri|detail|text|memo|narrat|payee|note|remark|histor|zweck|libel")
_DIRECTIONS = ("c d", "d k", "cr dr", "credit debit", "af bij", "h s", "haben soll")
_STATION = r"(station|stn|site|gauge|estacao|posto|pegel|fund)s? ?(id|no|nr|number|name|code)?"
_ANY_STATION = f"{_STATION}|name|column 1"


def suggest_filter(table: Table, dates: list[int], value: int, allowed: float) -> str | None:
    """The argument that leaves the fewest repeated dates: at most the `allowed` share of them."""
    rows = table.first_rows(2_000_000 // len(table.names))
    rows = rows[rows[dates[0]] != ""]
    most, options = allowed * rows.duplicated(dates).sum(), []
    for i in rows.columns.drop([*dates, value]):
        left, first = rows.duplicated([*dates, i]).sum(), rows[i].iloc[0]
        is_hour = dates[2:] == [i - 1] and str(first).zfill(2) in ("00", "01")
        if left <= most and (is_clock(first) or (is_hour and not table.header.rows)):
            return f"date={[table.names[i] for i in (*dates, i)]}"
        if left <= most and not _FREE_TEXT.search(fold(table.names[i])):
            options += [(left, rows[i].nunique(), i)] if _names_series(rows, dates, i) else []
    return _filter_on(table, rows[min(options)[2]]) if options else None


def _filter_on(table: Table, labels: pd.Series) -> str:
    return f"where={ {table.names[labels.name]: labels.iloc[0]} }"


def station_columns(table: Table) -> list[int]:
    """By their name; and the first, if it has none to speak of."""
    return [i for i, name in enumerate(table.names) if re.fullmatch(_ANY_STATION, fold(name))]


def doubt_stations(table: Table, labels: pd.Series, account: Account) -> None:
    """For several that no repeated date gives away."""
    name, count = table.names[labels.name], labels.nunique()
    is_block = _in_blocks(labels) and not re.fullmatch(r"(19|20)?\d\d?", str(labels.iloc[0]))
    if is_block or (re.fullmatch(_STATION, fold(name)) and 1 < count <= len(labels) / 2):
        cause = f"{name!r} has {count} labels, yet all rows are one series."
        account.doubt("several series", cause, cure=f"For one, pass {_filter_on(table, labels)}.")


def doubt_directions(table: Table, rows: pd.DataFrame, account: Account) -> None:
    """For amounts with no sign, beside marks of debit and credit."""
    for i in [i for i in rows if " ".join(sorted({*map(fold, rows[i].unique())})) in _DIRECTIONS]:
        cure = f"For one of them, pass {_filter_on(table, rows[i])}."
        account.doubt("both directions", "Debits and credits are added up alike.", cure=cure)


def _in_blocks(labels: pd.Series) -> bool:
    return 1 < (labels != labels.shift()).sum() == labels.nunique() <= len(labels) / 2


def _names_series(rows: pd.DataFrame, dates: list[int], position: int) -> bool:
    """Unlike a payment's text, such a label comes on most dates, or fills a block of rows."""
    labels = rows[position].astype(str)
    places = rows.groupby(dates, sort=False).ngroup().groupby(labels)
    size, span = places.size(), places.max() - places.min()
    is_regular = size[(size > 1) & (2 * size > span)].sum() > 0.7 * len(rows) or _in_blocks(labels)
    # If one label takes over from another, a filter would cut the series in two.
    return is_regular and (rows.duplicated(dates, keep=False).groupby(labels).mean() > 0.5).any()
