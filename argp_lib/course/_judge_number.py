"""Is a number right, in whatever form it comes? If not, which slip does it look like?"""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from .._text import rounded

_NEAR = 0.1  # a miss by less than this share is a near miss
SLIPS = {
    "round_up": "The answer is the first whole number that is enough, so round up.",
    "percent": "It is in percent. Divide by 100, or write it as text with a % sign.",
    "hundredth": "It is 100 times too small. Did you take a plain number for a percentage?",
    "sign": "Its sign is wrong.",
    "reciprocal": "It is the reciprocal of the answer.",
    "complement": "It is the complement: one minus the answer.",
    "near": "It is a near miss. Keep more digits, or look for a small slip.",
    "other": "Have a look at the hint.",
}


class Number(NamedTuple):
    compute: Callable[[], Any]
    tolerance: float = 0.01  # relative
    digits: int = 2  # the answer rounded to so many significant digits is right too
    yes_or_no: Callable[[], bool] | None = None  # if the exercise also asks such a question
    counts_up: bool = False  # it asks for the first whole number that meets a condition

    def shortened(self, right: float) -> list[float]:
        return [float(f"{right:.{digits}g}") for digits in range(self.digits, 4)]

    def accepts(self, value: float, right: float) -> bool:
        is_close = abs(value - right) <= self.tolerance * abs(right)
        return is_close or any(math.isclose(value, short) for short in self.shortened(right))


def judge_number(number: Number, answer: object) -> str:
    if answer is None:
        return "not answered yet. Replace None with your number."
    if isinstance(answer, bool | np.bool_):
        if number.yes_or_no is None:
            return f"{answer} is a yes or a no, and this exercise asks for a number."
        reply = "correct." if answer == number.yes_or_no() else f"{answer} is not it."
        return f"{reply} You can check the number behind it too."
    values = possible_values(answer)
    if not values:
        return f"the answer is a single number, and this {type(answer).__name__} is not one."
    right = float(number.compute())
    if any(number.accepts(value, right) for value in values):
        return "correct."
    return f"{rounded(values[0], 4)} is not it. {SLIPS[_slip(number, values[0], right)]}"


def possible_values(answer: Any) -> list[float]:
    """What an answer can mean. A comma may mark the decimals or the thousands."""
    if isinstance(answer, str):
        return _from_text(answer)
    if isinstance(answer, tuple) and len(answer) > 1 and {*map(type, answer)} == {int}:
        # Python takes `answer = 0,35` for a pair, and `150,000` for (150, 0).
        first, *rest = answer
        as_decimals = ",".join(map(str, answer))
        as_thousands = ",".join([str(first), *(f"{part:03}" for part in rest)])
        return _from_text(as_decimals) + (_from_text(as_thousands) if first else [])
    with suppress(TypeError, ValueError, OverflowError):
        return [float(np.asarray(answer).item())]
    return []


def _from_text(text: str) -> list[float]:
    text = re.sub(r"[\s_']", "", text).replace("−", "-")
    unit = 100 if text.endswith("%") else 1
    text = text.removesuffix("%")
    spellings = [text]
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", text):
        spellings.append(text.replace(",", ""))
    if re.fullmatch(r"[-+]?(\d*|\d{1,3}(\.\d{3})+),\d+", text):
        spellings.append(text.replace(".", "").replace(",", "."))
    values = []
    for spelling in spellings:
        with suppress(ValueError, ZeroDivisionError, OverflowError):
            values.append(float(Fraction(spelling) if "/" in spelling else spelling) / unit)
    return values


def _slip(number: Number, value: float, right: float) -> str:
    if number.counts_up and right - 1 <= value < right:
        return "round_up"
    mended = {"percent": value / 100, "hundredth": value * 100, "sign": -value}
    if value:
        mended["reciprocal"] = 1 / value
    if 0 < right < 1:
        mended["complement"] = 1 - value
    for slip, candidate in mended.items():
        if number.accepts(candidate, right):
            return slip
    is_near = abs(value - right) <= _NEAR * abs(right) or value == float(f"{right:.1g}")
    return "near" if is_near else "other"
