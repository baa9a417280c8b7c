"""A doubt about an answer, as data. A warning, a caption and a report are views of it."""

import sys
import warnings
from typing import NamedTuple

from ._errors import ArgpWarning, DataWarning


class Doubt(NamedTuple):
    """The cause, the effect and a cure read as one text, in that order."""

    key: str  # what code looks at, since the wording may change
    cause: str
    effect: str = ""  # on the answer; empty where the cause says it
    cure: str = ""
    mouse_cure: str | None = None  # for someone who writes no code, if `cure` will not do
    category: type[ArgpWarning] = DataWarning

    @property
    def finding(self) -> str:
        return f"{self.cause} {self.effect}".strip()

    @property
    def cure_by_mouse(self) -> str:
        return self.cure if self.mouse_cure is None else self.mouse_cure

    def text(self, *, for_mouse: bool = False) -> str:
        return f"{self.finding} {self.cure_by_mouse if for_mouse else self.cure}".strip()


def warn(*doubts: Doubt) -> None:
    """Give a warning for each, pointing at the first caller outside the library."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("argp_lib."):
        frame, level = frame.f_back, level + 1
    for doubt in doubts:
        warning = doubt.category(doubt.text())
        vars(warning)["_doubt"] = doubt
        warnings.warn(warning, stacklevel=level)


def doubt_behind(warning: object) -> Doubt | None:
    """None for a warning that is not the library's own."""
    return getattr(warning, "_doubt", None)
