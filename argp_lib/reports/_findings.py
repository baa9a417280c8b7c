"""All that a report says, before it is laid out."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from .._doubt import Doubt
from .._wording import in_terminal
from ..series._spacing import ONLY_EVENTS
from ._answer import Answer
from ._doubts import caution
from ._process import Process

QUESTIONS = {"levels": "How high, how often?", "reserve": "How much cash?"}
Reader = Literal["code", "mouse", "terminal"]


@dataclass(frozen=True, eq=False)
class Findings:
    series: pd.Series
    question: str
    level: float
    horizon: int
    answer: Answer
    doubts: list[Doubt]  # the gravest first
    process: Process
    settings: Mapping[str, str]

    @property
    def name(self) -> str:
        return str(self.series.attrs.get("title") or self.series.name or "the series")

    @property
    def is_simulated(self) -> bool:
        return bool(self.series.attrs.get("simulated"))

    @property
    def settings_text(self) -> str:
        return "; ".join(f"{name}: {value}" for name, value in self.settings.items())

    @property
    def sentences(self) -> list[str]:
        """The answer, its past, and how far to trust it."""
        answer = self.answer
        trust = caution(self.doubts[0]) if self.doubts and not answer.refusal else ""
        opening = "These data are simulated. " if self.is_simulated else ""
        closing = f"{trust or answer.trust} {answer.afterword}".strip()
        return list(filter(None, [opening + answer.statement, answer.past, closing]))

    @property
    def summary(self) -> str:
        return " ".join(self.sentences)

    @property
    def told(self) -> set[str]:
        """The keys of what the doubts have said, so that the part on the process need not."""
        return {doubt.key for doubt in self.doubts} | {"holes", ONLY_EVENTS, "negative values"}


def cure_for(doubt: Doubt, reader: Reader) -> str:
    if reader == "code":
        return doubt.cure
    return doubt.cure_by_mouse if reader == "mouse" else in_terminal(doubt.cure_by_mouse)


def text_for(doubt: Doubt, reader: Reader) -> str:
    return doubt._replace(cure=cure_for(doubt, reader)).text()
