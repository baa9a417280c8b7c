"""Cells become numbers. The whole column decides which sign is the decimal one."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from ..._errors import ReadError

_CURRENCY = re.compile(
    r"(?:R|US|AU?|CA?|HK|NZ)?\$|[£¥\u20a0-\u20c0]|zł|Kč|\b(?:kr|Fr)\b\.?"
    r"|AUD|BRL|CAD|CHF|CNY|CZK|DKK|EUR|GBP|HKD|INR|JPY|MXN|NOK|NZD|PLN|SEK|USD|ZAR"
)
_TYPOGRAPHY = str.maketrans("−–\xa0\u202f\u2009’０１２３４５６７８９．，－", "--   '0123456789.,-")
_GRAMMARS = {
    point: re.compile(
        # Digits in groups of three (or two, as in India), or ungrouped; then the fraction.
        rf"(?=[{point}]?\d)(?:[1-9]\d{{0,2}}(?:([{group} '])\d{{3}}(?:\1\d{{3}})*"
        rf"|(?:,\d\d)+[{group}]\d{{3}})|\d*)(?:[{point}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for point, group in (".,", ",.")
}
_MISSING = re.compile(
    r"|[-–—.?*#]+|n[./]?[ad]\.?|nan|null|none|missing|<na>|#n/?[av]|#[\w/]+[!?]"
    r"|eqp|ice|ssn|bkw|dis|rat|mnt|fld|dry",  # USGS codes for a day without a reading
    re.IGNORECASE,
)


def is_missing(cell: Any) -> bool:
    return isinstance(cell, str) and bool(_MISSING.fullmatch(cell))


def readings(cell: Any) -> dict[str, float]:
    """The cell's value under each decimal sign that fits it: none, one or both."""
    if not isinstance(cell, str):
        is_number = isinstance(cell, int | float) and abs(cell) < 1e308
        return dict.fromkeys(".,", float(cell)) if is_number else {}
    if len(cell) > 100:
        return {}
    text = _CURRENCY.sub("", cell.translate(_TYPOGRAPHY), count=1).strip().removeprefix("'")
    divisor = 100 if text.endswith("%") else 1
    text = text.removesuffix("%")
    if text.startswith("(") and text.endswith(")"):
        text, divisor = text[1:-1], -divisor
    elif text.startswith("-") or text.endswith("-"):
        text, divisor = text[1:] if text[0] == "-" else text[:-1], -divisor
    text = text.removeprefix("+").strip()
    values = {
        point: float(re.sub(rf"[^-+\deE{point}]", "", text).replace(",", ".")) / divisor
        for point, grammar in _GRAMMARS.items()
        if grammar.fullmatch(text)
    }
    return {point: value for point, value in values.items() if math.isfinite(value)}


def read_numbers(
    cells: Sequence[Any], lines: Sequence[int], decimal: str | None, separator: str | None
) -> list[float]:
    """One float for each cell, NaN where it holds no number."""
    options = {cell: readings(cell) for cell in dict.fromkeys(cells)}

    def quote(cell: Any) -> str:
        return f"{cell!r} in row {lines[cells.index(cell)]}"

    proofs = {next(iter(o)): cell for cell, o in reversed(options.items()) if len(o) == 1}
    doubts = [cell for cell, o in options.items() if len(set(o.values())) == 2]
    if len(proofs) == 2:
        raise ReadError(
            f"{quote(proofs['.'])} has a decimal point, but {quote(proofs[','])} has a decimal "
            "comma. Use one of them throughout the column."
        )
    if decimal and proofs and decimal not in proofs:
        raise ReadError(f"{quote(*proofs.values())} contradicts {decimal=}. Leave decimal out.")
    if doubts and not (decimal or proofs):
        # Between commas a point is decimal, unless a neighbour such as 987 suggests thousands.
        all_points = all("." in str(cell) for cell, o in options.items() if o.get("."))
        if not (separator == "," and all_points):
            as_point, as_comma = options[doubts[0]].values()
            raise ReadError(
                f'{quote(doubts[0])} is {as_point:g} with decimal="." and {as_comma:g} with '
                'decimal=",", and no other value tells which. Pass one of the two.'
            )
    signs = Counter(s for cell, o in options.items() if o for s in _CURRENCY.findall(str(cell)))
    if len(signs) > 1:
        raise ReadError(f"The column mixes currencies, {list(signs)}. Convert them to one.")
    point = decimal or next(iter(proofs), ".")
    return [options[cell].get(point, math.nan) for cell in cells]
