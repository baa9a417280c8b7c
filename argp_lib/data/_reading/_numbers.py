"""Cells become numbers. The column decides the decimal sign, or else the rest of the file."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._errors import ReadError
from ._account import Account
from ._cells import by_shape, quoted, shape_of

_CURRENCY = re.compile(
    r"(?:R|US|AU?|CA?|HK|NZ)?\$|[£¥\u20a0-\u20c0]|zł|Kč|\b(?:kr|Fr)\b\.?"
    r"|AUD|BRL|CAD|CHF|CNY|CZK|DKK|EUR|GBP|HKD|INR|JPY|MXN|NOK|NZD|PLN|SEK|USD|ZAR"
)
_TYPOGRAPHY = str.maketrans("−–\xa0\u202f\u2009’．，－", "--   '.,-")
_DIGITS = re.compile(r"[.,]?\d([\d.,' ]*\d)?[.,]?([eE][-+]?\d+)?")
_GRAMMARS = {  # digits in groups of three (or two, as in India), or ungrouped; then the fraction
    point: rf"(\d{{1,3}}(([{group} '])\d{{3}}(\3\d{{3}})*|(,\d\d)+[{group}]\d{{3}})|\d*)"
    rf"([{point}]\d*)?([eE].*)?"
    for point, group in (".,", ",.")
}
_SIGNS = {"@": 1, "+@": 1, "-@": -1, "@-": -1, "(@)": -1, "@DR": -1, "@CR": 1}  # @: the digits
_SCALES = {"k": "e3", "K": "e3", "M": "e6", "mn": "e6", "B": "e9", "bn": "e9"}
_MEANINGS = {
    r"\d ?([kKMB]|[mb]n)\b": "K, M and B are read as thousand, million and billion",
    r"\d ?[DC]R\b": "DR is read as negative, and CR or no mark as positive",
}
_UNREAD_AMOUNT = re.compile(  # by shape
    r"([<>~≈] ?|[A-Za-z]{2,4}\.? ?|[A-Z] )?[-+(]?1[1, ']*[.,]1+( ?[^\d\s.,/:-].{0,9})?"  # 4,00 D
    r"|[-+]?1+( [^\d\s]{1,4}|(?!st|nd|rd|th|[ap]m)[a-z]{1,3}|\*)|[<>~≈] ?1+|=.+"  # 12 mm, <5, =A1
    r"|\D{0,3}[$£¥\u20a0-\u20c0] ?-?1.{0,20}"
)
_MISSING = re.compile(
    r"|[-–—.?*#]+|n[./]?[ad]\.?|nan|null|none|missing|<na>|#n/?[av]|#[\w/]+[!?]"
    r"|eqp|ice|ssn|bkw|dis|rat|mnt|fld|dry",  # USGS codes for a day without a reading
    re.IGNORECASE,
)

# What the rest of the file says of the decimal sign, given whether all the numbers have a point.
Settle = Callable[[bool], str | None]


class _Form(NamedTuple):
    """How to read the cells of one shape."""

    digits: slice
    points: str  # the decimal signs that fit
    exponent: str
    divisor: int


def is_missing(cell: Any) -> bool:
    return bool(_MISSING.fullmatch(str(cell).strip()))


def is_number(cell: Any) -> bool:
    return _form(shape_of(cell)) is not None


def is_amount(cell: Any) -> bool:
    """A number, or what is plainly meant as one."""
    return is_number(cell) or bool(_UNREAD_AMOUNT.fullmatch(shape_of(cell).strip()[:100]))


def is_blank(cell: Any) -> bool:
    """Empty, or the dash that accountants write for nothing."""
    return _CURRENCY.sub("", str(cell)).strip() in ("", "-", "–", "—", "−")


def read_numbers(cells: pd.Series, decimal: Any, settle: Settle, account: Account) -> pd.Series:
    """Floats, with NaN where a cell holds no number."""
    groups = groups_of(cells)
    point = decimal_sign(groups, decimal, settle)
    account.note("decimal sign", {".": "point", ",": "comma"}.get(point, ""))
    currencies = {sign for _, group in groups for sign in _CURRENCY.findall(group.iloc[0])}
    if len(currencies) > 1:
        raise ReadError(f"The column mixes currencies, {sorted(currencies)}. Convert them to one.")
    grouping = " '.,".replace(point or ".", "")
    plain: dict[int, Any] = str.maketrans(point or ".", ".", grouping)
    plain |= {old: chr(new).translate(plain) for old, new in _TYPOGRAPHY.items()}
    numbers = [cells[[not isinstance(cell, str) for cell in cells.tolist()]].astype(float)]
    for form, group in groups:
        read = [
            float(cell[form.digits].translate(plain) + form.exponent) for cell in group.tolist()
        ]
        numbers.append(pd.Series(read, group.index) / form.divisor)
    # A letter can also be a flag of quality, and a bank's debit is a customer's credit.
    for marks, meaning in _MEANINGS.items():
        if marked := [group for _, group in groups if re.search(marks, group.iloc[0])]:
            cause = f"In {sum(map(len, marked))} value(s) like {quoted(marked[0])},"
            account.doubt("marked values", cause, f"{meaning}.")
    return pd.concat(numbers).reindex(cells.index).replace([np.inf, -np.inf], np.nan)


@lru_cache(maxsize=4096)
def _form(shape: str) -> _Form | None:
    text = _CURRENCY.sub(lambda sign: " " * len(sign[0]), shape.translate(_TYPOGRAPHY), count=1)
    if len(text) > 100 or not (digits := _DIGITS.search(text)):
        return None
    points = "".join(point for point in ".," if re.fullmatch(_GRAMMARS[point], digits[0]))
    marks = "".join(text.replace(digits[0], "@", 1).split()).strip("\u200b").removeprefix("'")
    scale = next((mark for mark in _SCALES if f"@{mark}" in marks and not digits[2]), "")
    sign = _SIGNS.get(marks.replace(f"@{scale}", "@").removesuffix("%"))
    if not (points and sign):
        return None
    divisor = sign * 100 if marks.endswith("%") else sign
    return _Form(slice(*digits.span()), points, _SCALES.get(scale, ""), divisor)


def groups_of(cells: pd.Series) -> list[tuple[_Form, pd.Series]]:
    """The numbers among cells of text, by their shape. Other cells have no sign to decide."""
    cells = cells[[isinstance(cell, str) for cell in cells.tolist()]]
    return [(form, group) for shape, group in by_shape(cells) if (form := _form(shape))]


def proofs_of_sign(groups: list[tuple[_Form, pd.Series]]) -> dict[str, str]:
    """For the point and the comma, a cell in which it can only be the decimal sign."""
    proofs: dict[str, str] = {}
    for form, group in groups:
        if len(form.points) == 1:
            proofs.setdefault(form.points, quoted(group))
        elif sign := _sign_in(form, group):  # 1,234: decimal for sure only after a zero
            small = group[group.str[form.digits.start] == "0"]
            if len(small):
                proofs.setdefault(sign, quoted(small))
    return proofs


def decimal_sign(groups: list[tuple[_Form, pd.Series]], decimal: Any, settle: Settle) -> Any:
    proofs = proofs_of_sign(groups)
    if len(proofs) == 2:
        cause = f"{proofs['.']} has a decimal point, but {proofs[',']} has a decimal comma."
        raise ReadError(f"{cause} Use one of them throughout the column.")
    sign = next(iter(proofs), decimal)
    if decimal and sign != decimal:
        raise ReadError(f"{proofs[sign]} contradicts {decimal=}. Pass decimal={sign!r}.")
    if sign or not (unsure := [quoted(cells) for form, cells in groups if _sign_in(form, cells)]):
        return sign
    nonzero = [(form, cells) for form, cells in groups if cells.str.contains("[1-9]").any()]
    if sign := settle(all(_sign_in(*group) == "." for group in nonzero)):
        return sign
    cause = f"{unsure[0]} has either a decimal sign or a thousands sign, and no other value tells."
    raise ReadError(f'{cause} Pass decimal="." or decimal=",".')


def _sign_in(form: _Form, group: pd.Series) -> str:
    return "".join(re.findall("[.,]", group.iloc[0][form.digits].translate(_TYPOGRAPHY)))
