"""The answer to either question, and what both need to put it into words."""

import math
import re
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

import numpy as np
import pandas as pd

from .._doubt import Doubt, doubt_behind
from .._errors import ArgpError, ArgpWarning
from .._listening import listen
from .._wording import by_mouse
from ..series._record import GIVE_YEAR
from ..series._values import FLIP_BY_MOUSE, FLIP_SIGN

Value = TypeVar("Value")
FAILED, UNTRIED = "failed backtest", "untried"
_FOR_MOUSE = {
    FLIP_SIGN: FLIP_BY_MOUSE,
    GIVE_YEAR: GIVE_YEAR.replace("Give per_year:", 'Set "per_year" to'),
    "the threshold, or leave it out": '"peaks above", or leave it empty',
}
# As in "flow (m3/s)", but not in "flow (Fund A)".
_UNIT_IN_NAME = re.compile(
    r"[(\[]((?:[ckm]?m|ft|cfs|[lL]|kg|t|[kMG]Wh?|hPa|°[CF]|%|R?\$|[€£¥]|[kMT]?(?:EUR|USD|GBP|CHF|BRL|"
    r"JPY|CNY|INR|CAD|AUD))[23²³]?(?:/[a-z]{1,5})?)[)\]]$"
)


@dataclass(frozen=True)
class Answer:
    statement: str  # the number, with its range
    past: str = ""  # how the method did on this series
    trust: str = ""  # unless a doubt says otherwise
    afterword: str = ""
    doubts: list[Doubt] = field(default_factory=list)
    refusal: Doubt | None = None  # why there is no number
    table: pd.DataFrame | None = None  # as text, to show
    method: str = ""
    rows: Mapping[str, Any] = field(default_factory=dict)  # a value, or (value, lower, upper)
    draw: Callable[[Any], None] | None = None  # on an `ax`


def no_answer(refusal: Doubt) -> Answer:
    return Answer(f"There is no answer. {refusal.cause}", refusal=refusal)


@dataclass(frozen=True)
class Attempt(Generic[Value]):
    value: Value | None
    doubts: list[Doubt]
    refusal: Doubt | None

    def sure(self) -> Value:
        """The value, or the refusal as an error again, in words for the mouse."""
        if self.value is None:
            raise ArgpError(self.refusal and self.refusal.text(for_mouse=True))
        return self.value

    @property
    def why_not(self) -> str:
        return self.refusal.cause if self.refusal else ""


def attempt(compute: Callable[[], Value]) -> Attempt[Value]:
    """The library's warnings and refusals become data."""
    value, refusal = None, None
    with listen(ArgpWarning) as heard:
        try:
            value = compute()
        except ArgpError as error:
            refusal = as_refusal(error)
    for other in [warning for warning in heard if doubt_behind(warning) is None]:
        warnings.warn(other, stacklevel=2)
    return Attempt(value, list(filter(None, map(doubt_behind, heard))), refusal)


def as_refusal(error: ArgpError) -> Doubt:
    """An error names its cause in the first sentence, and the cure in the rest."""
    cause, cure = [*re.split(r"(?<=\.) (?=[A-Z])", error.args[0], maxsplit=1), ""][:2]
    return Doubt("refusal", cause, cure=cure, mouse_cure=without_code(cure))


def without_code(message: str) -> str:
    """Only its first line is advice. The others quote a file."""
    advice, line_break, quoted = message.partition("\n")
    for in_code, for_mouse in _FOR_MOUSE.items():
        advice = advice.replace(in_code, for_mouse)
    return by_mouse(advice) + line_break + quoted


def written_out(amount: float, digits: int = 3) -> str:
    """Never with an exponent."""
    text = np.format_float_positional(amount + 0.0, digits, fractional=False, trim="-")
    whole, point, rest = text.partition(".")
    return re.sub(r"(?<=\d)(?=(\d{3})+$)", ",", whole) + point + rest


def digits_for(amount: float, spread: float) -> int:
    """Three, or more where numbers that differ by `spread` would look alike."""
    if not (amount and 0 < spread < math.inf):
        return 3
    return min(max(3, math.floor(math.log10(abs(amount) / spread)) + 2), 9)


def unit_of(series: pd.Series) -> str:
    """To follow a number. A header can hold anything, so only a short text counts."""
    in_name = _UNIT_IN_NAME.search(str(series.name))
    unit = " ".join(str(series.attrs.get("unit") or (in_name[1] if in_name else "")).split())
    return f" {unit}" if unit and unit.count(" ") < 3 and len(unit) < 30 else ""


def day_in_words(day: pd.Timestamp) -> str:
    return f"{day.day} {day.month_name()} {day.year}"


def counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"
