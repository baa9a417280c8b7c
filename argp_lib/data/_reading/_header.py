"""The top of a table: which rows name the columns, and where the data start."""

import re
from collections import Counter
from itertools import islice
from typing import Any, NamedTuple

from ._cells import NoTableError, Sheet, fold, top_rows
from ._dates import is_date
from ._numbers import is_amount, is_missing, is_number

_TOTAL = re.compile(r"(grand |sub)?(totals?|total geral|sum|summe|gesamt|soma|average|mean) ?:?")
_STATISTIC = re.compile(
    r"((max|min)(imum|imo)?|total|sum|average|avg|mean|median?|mittel(wert)?|moyenne|count|range"
    r"|variance|sd|st(an)?d(ard)?(ev|dev)?)\b.*|n:?"
)
_UNIT = re.compile(
    r"[(\[].*[)\]]|(in |em )?(\w{0,2}[$€£¥%]|eur|usd|brl|gbp|chf|jpy)( ?\w+)?|units?:?|\d+[sdn]"
    r"|[ymd]{2,4}[-/.][ymd]{2,3}[-/.][ymda]{2,4}|[\w^]{1,4}/\w{1,3}|cfs|[ckm]?m|kg|(deg|°) ?\w"
    r"|sec|hpa|mb|ft|kts?|knots|cumecs|inch(es)?|(met|lit)(re|er)s?"
)
_SPOILT_NUMBER = re.compile(r"-?inf(inity)?|[<>~≈=].*|.*\d[.,]\d.*|\d+ ?\S", re.IGNORECASE)
_FLAG = re.compile(r"flag|qual|code|cd\b|remark|note|status|symbol")
_UNNAMED_SERIES = ["", "0"]  # the header that pandas gives it

Kinds = frozenset[tuple[int, str]]  # where a row holds numbers, and where dates


class Header(NamedTuple):
    rows: list[list[Any]]  # the one with the names comes first; empty if the file has none
    units: list[Any]
    first_row: int  # of the data
    width: int
    kinds: Kinds = frozenset()  # all that the first rows of data have
    is_stored: bool = False  # apart from the rows, as in a DataFrame

    def pad(self, cells: list[Any]) -> list[Any]:
        return (cells + [""] * self.width)[: self.width]

    def labels(self, position: int) -> list[str]:
        return [str(self.pad(row)[position]) for row in self.rows]

    def stacks(self) -> list[list[str]]:
        """For each column, the words of its header."""
        cells = (self.labels(position) for position in range(self.width))
        return [[" ".join(cell.split()) for cell in stack if cell.strip()] for stack in cells]

    def names(self) -> list[str]:
        """A name that two columns share gets the rest of its header, or else its position.

        The one that has the fewest words keeps it, as a value does beside its flags.
        """
        stacks, names = self.stacks(), []
        uses = Counter(stack[0] for stack in stacks if stack)
        for position, stack in enumerate(stacks, 1):
            name = stack[0] if stack else f"column {position}"
            rivals = (one for one in stacks if one[:1] == [name] and len(one) <= len(stack))
            if uses[name] > 1 and len(list(rivals)) > 1:
                is_alone = stacks.count(stack) == 1
                name = " ".join(stack) if is_alone else f"{name} (column {position})"
            names.append(name)
        return names


def find_header(sheet: Sheet) -> Header:
    """The data are known by their numbers and dates. The header is the best row above them."""
    if sheet.names:
        return Header([sheet.names], [], 1, len(sheet.names), is_stored=True)
    head = top_rows(sheet, 500)
    rows = [trim(cells) for _, cells in head]
    usual = _usual_kinds(rows)
    first = next((i for i in range(len(rows)) if _starts_data(rows[i : i + 3], usual)), 0)
    width = len(rows[first])
    # A row such as "data,last,2021-04-18" above two columns belongs to a list of facts.
    long = [i for i in range(first) if len(rows[i]) > width > 1]
    facts = [i for i in long if _data_kinds(rows[i]) == {(len(rows[i]) - 1, "date")}]
    top = max(facts, default=-1) + 1
    named = _naming_rows({i: rows[i] for i in range(top, first)}, usual, sheet, width)
    if not named:
        filled = (i for i in range(top, len(rows)) if rows[i])
        start = next(i for i in filled if _data_kinds(rows[i]) or not _words(rows[i], usual))
        width = max(len(cells) for cells in rows[start:] if not is_comment(cells))
        return Header([], [], head[start][0], width, _all_kinds(rows[start:], width))

    best = max(named, key=lambda i: (*_merit(named[i], usual), not is_comment(rows[i]), i))
    earlier = [cells for i, cells in named.items() if i < best]
    above = [cells for cells in earlier if len(cells) == len(named[best]) or cells[0] == ""]
    below: list[list[Any]] = []
    last = best
    for i in range(best + 1, first):
        cells = named.get(i, rows[i])
        if cells and not is_comment(cells):
            if not _is_heading(cells, usual):
                break
            below, last = [*below, cells], i
    header = [named[best], *below, *above]
    body = [cells for cells in rows[last + 1 :] if not is_comment(cells)]
    if sheet.separator and _has_row_names(header[0], body):
        header = [["", *cells] for cells in header]
    # Beyond the header of a text file, a cell may be the far half of a number split at its comma.
    widest = header[0] if sheet.separator in (",", " ") else max([header[0], *body], key=len)
    kinds = _all_kinds(body, len(widest), header[0][-1])
    return Header(header, _units_among(below), head[last][0] + 1, len(widest), kinds)


def lines_to_skip(sheet: Sheet, header: Header) -> int | None:
    """If what was taken for the first data looks more like a preamble, the lines that it has."""
    rows = {n: trim(cells) for n, cells in top_rows(sheet, 500) if n >= header.first_row}
    usual = _usual_kinds(list(rows.values()))
    data = [n for n, cells in rows.items() if _data_kinds(cells) & usual]
    # A preamble has only a few rows that look like data.
    end = data[min(20, len(data) // 2 + 1)] if data[2:] and not header.is_stored else 0
    seen = {cells[0] for cells in [*header.rows, *(rows[n] for n in data)]}
    prose: list[int] = []
    for n, cells in rows.items():
        is_new = 0 in _words(cells, usual) and cells[0] not in seen  # no label, nor names again
        if n < end and is_new and not (is_comment(cells) or is_total(cells) or _is_units(cells)):
            seen.add(cells[0])
            prose.append(n)
    if prose and len(rows[prose[-1]]) > max(usual)[0]:  # the names
        return prose[-1] - 1
    return prose[-1] if prose[1:] or (prose and not header.rows) else None


def trim(cells: list[Any]) -> list[Any]:
    cells = [cell.strip().strip("\u200b") if isinstance(cell, str) else cell for cell in cells]
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def kinds_of(cells: list[Any]) -> Kinds:
    numbers = {(i, "number") for i, cell in enumerate(cells) if is_number(cell)}
    return frozenset(numbers | {(i, "date") for i, cell in enumerate(cells) if is_date(cell)})


def is_comment(cells: list[Any]) -> bool:
    first = str(cells[0]) if cells else ""
    if not first.startswith(("#", "//")):
        return False
    return first == "#" or not (is_missing(first) or first[1:].isdigit())  # not #N/A or #12


def is_total(cells: list[Any], or_statistic: bool = False) -> bool:
    label = str(next((cell for cell in cells if cell != ""), "")).lower()
    named = _TOTAL.fullmatch(label) or (or_statistic and _STATISTIC.fullmatch(label))
    return bool(named) and not any(map(is_date, cells))


def _data_kinds(cells: list[Any]) -> Kinds:
    return frozenset() if is_comment(cells) or is_total(cells) else kinds_of(cells)


def _all_kinds(rows: list[list[Any]], width: int, last_name: Any = "") -> Kinds:
    """A last column that stays empty may hold numbers later, unless it is named like a flag."""
    is_known = any(len(cells) == width for cells in rows[:100]) or _FLAG.search(fold(last_name))
    last = frozenset() if is_known else frozenset({(width - 1, "number")})
    return last.union(*(_data_kinds(cells) for cells in rows[:100] if len(cells) <= width))


def _usual_kinds(rows: list[list[Any]]) -> Kinds:
    """The commonest pattern towards the end of the rows, which is that of the data."""
    plain = [cells for cells in rows if not is_total(cells, or_statistic=True)]
    typed = list(islice(filter(None, map(_data_kinds, reversed(plain))), 100))
    typed = typed or list(filter(None, map(_data_kinds, rows)))
    if not typed:
        raise NoTableError(
            "No row of data: the file is empty, or all skipped, or has no number in 500 rows."
        )
    counts = Counter(reversed(typed[: (len(typed) + 1) // 2]))
    return max(counts, key=lambda kinds: (counts[kinds], len(kinds)))


def _has_row_names(names: list[Any], body: list[list[Any]]) -> bool:
    """R's write.table numbers the rows and gives that column no name."""
    numbered = enumerate(body[:20], 1)
    return all(len(cells) == len(names) + 1 and cells[0] == str(n) for n, cells in numbered)


def _anchors(usual: Kinds) -> Kinds:
    """What marks a row as data: its dates or, in a table with none, its numbers."""
    return frozenset((i, kind) for i, kind in usual if kind == "date") or usual


def _words(cells: list[Any], usual: Kinds) -> set[int]:
    if len(cells) == len(usual) == 1 and _SPOILT_NUMBER.fullmatch(str(cells[0])):
        return set()
    return {i for i, c in enumerate(cells) if not (is_missing(c) or is_amount(c) or is_date(c))}


def _starts_data(rows: list[list[Any]], usual: Kinds) -> bool:
    cells, places = rows[0], dict(usual).keys()
    kinds = frozenset() if is_comment(cells) else kinds_of(cells)
    if not kinds & _anchors(usual) or len(cells) == 1 < len(usual) or str(cells[0]).endswith(":"):
        return False
    # Prose can hold a number in the right place, but then an empty row and the names follow.
    if len(rows) == 3 and not rows[1] and len(cells) > 1 and _words(rows[2], usual) >= places:
        return is_comment(rows[2]) or is_total(rows[2])
    return len(kinds & usual) > len(_words(cells, usual) & places)


def _naming_rows(rows: dict[int, Any], usual: Kinds, sheet: Sheet, width: int) -> dict[int, Any]:
    """Those of the rows above the data that could name the columns, by position."""
    named = {}
    for i in [i for i in rows if rows[i]][-3:]:  # names behind a # stand right above the data
        cells = [str(rows[i][0]).lstrip("#/ "), *rows[i][1:]]
        cells = " ".join(cells).split() if sheet.separator == " " else cells
        fits = len(cells) == width or (len(cells) > width and sheet.separator != " ")
        if is_comment(rows[i]) and fits and width > 1 and not kinds_of(cells) & _anchors(usual):
            named[i] = cells
    first_hashed = min(named, default=0)
    first_value = min(i for i, _ in usual - _anchors(usual) or usual)
    for i, cells in rows.items():
        has_names = _words(cells, usual) or cells == _UNNAMED_SERIES
        is_prose = i < first_hashed and any(str(cell).count(" ") > 2 for cell in cells)
        is_other = is_prose or is_comment(cells) or kinds_of(cells) & _anchors(usual)
        if has_names and len(cells) > first_value and not is_other and cells not in named.values():
            named[i] = cells
    return named


def _merit(cells: list[Any], usual: Kinds) -> tuple[bool, int, int]:
    names = [cells[i] for i, _ in usual if i < len(cells) and cells[i] != ""]
    return not _is_units(cells), len(names), len(set(names))


def _is_heading(cells: list[Any], usual: Kinds) -> bool:
    """Whether a row under the names is more of the header, and not one of missing values."""
    if kinds_of(cells):
        return False
    has_words = bool(_words(cells, usual)) and (len(usual) > 1 or cells[0] == "")
    return has_words or "date" in dict(usual).values() or _is_units(cells)


def _is_units(cells: list[Any]) -> bool:
    words = [fold(cell) for cell in cells if not is_missing(cell)]
    words = [word for word in words if word not in ("yr", "mo", "dy", "hr", "mn")]  # or names
    return 0 < len(words) <= 2 * sum(bool(_UNIT.fullmatch(word)) for word in words)


def _units_among(rows: list[list[Any]]) -> list[Any]:
    for cells in rows:
        is_format = re.fullmatch(r"\d+[sdn]", cells[0])  # USGS puts these where units would be
        if (_is_units(cells) or not cells[0]) and not is_format:
            return cells
    return []
