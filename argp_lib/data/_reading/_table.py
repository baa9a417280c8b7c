"""Rows become a table: the header, the unit row, and the rows that `where` keeps."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, islice
from typing import Any, NamedTuple

from ..._errors import ReadError
from ._dates import fold, looks_like_date
from ._numbers import is_missing, readings

MAX_CELLS = 10_000_000

Row = tuple[int, list[Any]]  # its number in the file, and its cells

_TOTAL = re.compile(r"(grand |sub)?(totals?|total geral|sum|summe|gesamt|soma|average|mean) ?:?")
_UNIT = re.compile(
    r"[(\[].*[)\]]|(in |em )?(\w{0,2}[$€£¥%]|eur|usd|brl|gbp|chf|jpy)( ?\w+)?|units?:?"
    r"|[ymd]{2,4}[-/.][ymd]{2,3}[-/.][ymda]{2,4}|[\w^]{1,4}/\w{1,3}|cfs|[ckm]?m|kg"
)
_SPOILT_NUMBER = re.compile(r"-?inf(inity)?|[<>~≈].*|.*\d[.,]\d.*|\d+ ?\S", re.IGNORECASE)
_RDB_FORMAT = re.compile(r"\d+[sdn]")
_CNPJ = re.compile(r"\d\d\.\d{3}\.\d{3}[/.]\d{4}-\d\d")
_RENAMED = {"cnpj fundo classe": "cnpj fundo"}  # CVM's newer and older name for one column


class Sheet(NamedTuple):
    rows: Iterator[Row]
    separator: str | None = None  # None unless the file is text
    names: list[str] | None = None  # None unless the format stores them apart from the rows


@dataclass
class Table:
    names: list[str]
    units: list[str]
    separator: str | None
    rows: list[list[Any]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # become warnings if the reading succeeds
    examples: dict[str, None] = field(default_factory=dict)  # of what `where` passes over

    def cells(self, position: int) -> list[Any]:
        return [row[position] for row in self.rows]

    def find(self, name: Any) -> int:
        if str(name) in self.names:
            return self.names.index(str(name))
        matches = [i for i, known in enumerate(self.names) if same_name(known, name)]
        if len(matches) != 1:
            raise ReadError(f"No single column is named {name!r}. Choose from {self.names[:50]}.")
        return matches[0]


def same_name(one: Any, other: Any) -> bool:
    return len({_RENAMED.get(name, name).replace(" ", "") for name in map(fold, (one, other))}) == 1


def build_table(sheet: Sheet, where: Mapping[str, Any]) -> Table:
    head = [(line, _trim(cells)) for line, cells in islice(sheet.rows, 500)]
    header, units, start = (sheet.names, [], 0) if sheet.names else _find_header(head)
    if header and _has_row_names(header, head[start:], sheet.separator):
        header = ["", *header]
    # Beyond a header in a text file, a cell is the far half of a number split at its comma.
    fixed = header and sheet.separator in (",", " ")
    width = max([len(header), *(len(c) for _, c in head[start:] if not (fixed or _is_comment(c)))])
    table = Table(
        _names(_pad(header, width)), _pad([str(u) for u in units], width), sheet.separator
    )
    _fill(table, chain(head[start:], sheet.rows), header, where)
    while table.rows and (not any(map(str, table.rows[-1])) or _is_total(table.rows[-1])):
        del table.rows[-1], table.lines[-1]
    if totals := [n for n, row in zip(table.lines, table.rows, strict=True) if _is_total(row)]:
        raise ReadError(f"Row {totals[0]} is a total among the data. Delete such rows.")
    return table


def _fill(table: Table, rows: Iterator[Row], header: list[Any], where: Mapping[str, Any]) -> None:
    width, unlabelled = len(table.names), []
    key = lru_cache(maxsize=100_000)(_key)
    wanted = [(table.find(name), _key(value)) for name, value in where.items()]
    for line, cells in rows:
        if len(cells) != width:
            cells = _trim(cells)
            if _is_comment(cells) and (len(cells) > width or len(_kinds(cells)) < 2):
                continue
            # With spaces for separators, there is no telling which cell a short row lacks.
            short = table.separator == " " and len(cells) < width and _kinds(cells)
            if len(cells) > width or (short and not _is_total(cells)):
                raise ReadError(
                    f"Row {line} has {len(cells)} cells, not {width}: {cells[:8]}. Give each "
                    "column a name, and put quote marks around cells that hold the separator."
                )
            cells = _pad(cells, width)
        if any(key(cells[position]) != value for position, value in wanted):
            if any(cells[i] == "" for i, _ in wanted) and _kinds(cells) and not _is_total(cells):
                unlabelled.append(line)
            elif len(table.examples) < 5:
                table.examples[", ".join(str(cells[i]) for i, _ in wanted)] = None
            continue
        cells = _trim(cells)
        if cells and (cells == header or (_is_comment(cells) and not _kinds(cells))):
            continue
        if cells or width == 1:  # in a lone column, an empty row is a day
            table.rows.append(_pad(cells, width))
            table.lines.append(line)
        if len(table.rows) * width > MAX_CELLS:
            raise ReadError(f"The table is over the limit of {MAX_CELLS:,} cells. Use where=.")
    if unlabelled:
        table.doubts.append(
            f"{len(unlabelled)} row(s), from row {unlabelled[0]} on, are empty in {list(where)} "
            "and are left out. If they belong to the series, fill in those cells."
        )


def _find_header(head: list[Row]) -> tuple[list[Any], list[Any], int]:
    """The header, the unit row (either may be empty) and the position where the data start."""
    rows = [cells for _, cells in head]
    kinds = [frozenset() if _is_comment(cells) else _kinds(cells) for cells in rows]
    typed = [kind for kind, cells in zip(kinds, rows, strict=True) if kind and not _is_total(cells)]
    if not typed:
        raise ReadError("No row of data: the file is empty, or its first 500 rows hold no number.")
    counts = Counter(typed[len(typed) // 2 :])
    usual = max(counts, key=lambda kind: (counts[kind], len(kind)))
    anchors = {(i, kind) for i, kind in usual if kind == "date"} or usual

    def is_data(position: int) -> bool:
        cells = rows[position]
        is_title = len(cells) == 1 < len(usual) or any(str(c).endswith(":") for c in cells[:1])
        return bool(kinds[position] & anchors) and not is_title

    def has_words(cells: list[Any]) -> bool:
        if len(cells) == len(usual) == 1 and _SPOILT_NUMBER.fullmatch(str(cells[0])):
            return False
        return any(not is_missing(cell) and not _kinds([cell]) for cell in cells)

    def can_be_header(position: int) -> bool:
        cells = rows[position]
        reaches_values = len(cells) > min(i for i, _ in usual - anchors or usual)
        names = has_words(cells) or cells == ["", "0"]  # as pandas heads an unnamed Series
        return reaches_values and names and not (kinds[position] & anchors or _is_comment(cells))

    def merit(position: int) -> tuple[bool, int, int]:
        cells = rows[position]
        return (
            not _is_units(cells),
            sum(i < len(cells) and cells[i] != "" for i, _ in usual),
            position,
        )

    first = next(filter(is_data, range(len(rows))), 0)
    best = max(filter(can_be_header, range(first)), key=merit, default=None)
    if best is None:
        start = next(i for i, c in enumerate(rows) if kinds[i] or (c and not has_words(c)))
        last = next((cells for cells in reversed(rows[:start]) if cells), [])
        if _is_comment(last) and len(last) == len(rows[first]) > 1:  # as numpy.savetxt writes it
            return [last[0].lstrip("# "), *last[1:]], [], start
        return [], [], start
    below = next(i for i in range(best + 1, len(rows)) if rows[i])
    if all(_RDB_FORMAT.fullmatch(str(cell)) for cell in rows[below]):
        return rows[best], [], below + 1
    is_dated = any(kind == "date" for _, kind in usual)
    unlabelled = not rows[below][0] and (is_dated or has_words(rows[below]))
    if not kinds[below] and (unlabelled or _is_units(rows[below])):
        return rows[best], rows[below], below + 1
    return rows[best], [], best + 1


def _kinds(cells: list[Any]) -> frozenset[tuple[int, str]]:
    """Where the row holds numbers, and where dates."""
    return frozenset(
        (i, "number" if readings(cell) else "date")
        for i, cell in enumerate(cells)
        if cell != "" and (readings(cell) or looks_like_date(cell))
    )


def _is_comment(cells: list[Any]) -> bool:
    first = str(cells[0]) if cells else ""
    return first.startswith(("#", "//")) and (first == "#" or not is_missing(first))


def _is_units(cells: list[Any]) -> bool:
    words = [fold(cell) for cell in cells if not is_missing(cell)]
    units = [word for word in words if _UNIT.fullmatch(word) or _RDB_FORMAT.fullmatch(word)]
    return 0 < len(words) <= 2 * len(units)


def _is_total(cells: list[Any]) -> bool:
    label = next((cell for cell in cells if cell != ""), "")
    return bool(_TOTAL.fullmatch(str(label).lower())) and not any(map(looks_like_date, cells))


def _has_row_names(header: list[Any], body: list[Row], separator: str | None) -> bool:
    """R's write.table numbers the rows and gives that column no name."""
    return bool(separator) and all(
        len(cells) == len(header) + 1 and cells[0] == str(number)
        for number, (_, cells) in enumerate(body[:20], 1)
    )


def _names(header: list[Any]) -> list[str]:
    names = [" ".join(str(cell).split()) or f"column {i}" for i, cell in enumerate(header, 1)]
    counts = Counter(names)
    return [f"{name} (column {i})" if counts[name] > 1 else name for i, name in enumerate(names, 1)]


def _key(cell: Any) -> str:
    """What `where` compares: 123, 123.0 and "00123" agree, as do a CNPJ and its digits."""
    text = str(cell).strip()
    digits = re.sub(r"\D", "", text) if _CNPJ.fullmatch(text) else text.removesuffix(".0")
    return digits.lstrip("0") or "0" if digits.isdigit() else fold(text)


def _trim(cells: list[Any]) -> list[Any]:
    cells = [cell.strip().strip("\u200b") if isinstance(cell, str) else cell for cell in cells]
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def _pad(cells: list[Any], width: int) -> list[Any]:
    return (cells + [""] * width)[:width]
