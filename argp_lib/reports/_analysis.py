"""One series, and the two questions that can be put to it."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from .._checks import check_choice, check_number
from .._doubt import Doubt
from .._errors import ArgpError
from ..reserves._adaptive import days_needed
from ..reserves._request import Request
from ..series._dates import date_doubts
from ..series._values import FLIP_BY_MOUSE, FLIP_SIGN, series_and_doubts
from ._answer import Answer, Attempt, attempt, no_answer
from ._doubts import gravest_first, of_reading
from ._findings import QUESTIONS, Findings
from ._levels import levels_answer
from ._outflows import dormancy_doubts, sign_doubts
from ._process import Process
from ._reserve import adaptive_answer, promise_of, untried_answer

_TOP_TENTH = 0.9


class Asked(NamedTuple):
    question: str
    per_year: float | None = None
    threshold: float | None = None  # of the peaks
    level: float = 0.99
    horizon: int = 1

    def check(self, has_more: bool = False) -> None:
        """`has_more`: assets, inflows or events come with it."""
        check_choice("question", self.question, QUESTIONS)
        Request(self.level, horizon=self.horizon)
        if self.per_year is not None:
            check_number("per_year", self.per_year, 0, strict=True)
        if self.threshold is not None:
            check_number("threshold", self.threshold)
        cure = "Ask that one, or leave them out."
        if self.question == "levels" and (has_more or (self.level, self.horizon) != (0.99, 1)):
            others = "A level, a horizon, assets, inflows and events"
            raise ArgpError(f'{others} belong to the question "reserve". {cure}')
        if self.question == "reserve" and (self.per_year, self.threshold) != (None, None):
            others = "The length of a year and a threshold for the peaks"
            raise ArgpError(f'{others} belong to the question "levels". {cure}')


class Analysis:
    """`known` may hold assets, inflows and events. `settings` are those that the user has typed.

    `remember` wraps the slow steps, for a caller that asks again and again.
    """

    def __init__(
        self,
        data: ArrayLike,
        known: Mapping[str, Any],
        settings: Mapping[str, str],
        remember: Callable[[Callable], Callable] = lambda step: step,
    ) -> None:
        self.series, doubts = series_and_doubts(data)
        self._of_dates = date_doubts(data)
        self._of_values = [doubt for doubt in doubts if doubt not in self._of_dates]
        self._known, self._settings = known, settings
        self.process: Callable[[float], Process] = remember(partial(Process, self.series))
        self._levels = remember(partial(levels_answer, self.series))
        self._adaptive = remember(self._adaptive_for)
        self._adaptive_answer = remember(self._adaptive_answer_for)

    def findings(self, asked: Asked, process: Process) -> Findings:
        """Raises an `ArgpError` for what is wrongly asked, but not for a series with no answer."""
        asked.check()
        if for_reserve := asked.question == "reserve":
            answer = self._reserve(asked.level, asked.horizon, process)
        else:
            answer = self._levels(asked.per_year, asked.threshold)
        fresh = [*(self._of_dates if for_reserve else []), *answer.doubts]
        of_file = of_reading(self.series, fresh, for_reserve)
        # The reader names a code as the file has it, before any change of sign.
        of_values = [d for d in self._of_values if all(d.key != one.key for one in of_file)]
        return Findings(
            series=self.series,
            question=asked.question,
            level=asked.level,
            horizon=asked.horizon,
            answer=answer,
            doubts=gravest_first([*of_file, *of_values, *fresh]),
            process=process,
            settings=self._settings,
        )

    def findings_for(self, asked: Asked) -> Findings:
        """With the process above the threshold of the peaks, if one is given."""
        asked.check(has_more=bool(self._known))
        process = self.process(asked.threshold or 0.0)
        if (asked.question, asked.threshold) == ("levels", None) and process.fit.refusal:
            # For water levels or temperatures, 0 means nothing.
            process = self.process(float(self.series.quantile(_TOP_TENTH)))
        return self.findings(asked, process)

    def _reserve(self, level: float, horizon: int, process: Process) -> Answer:
        series, needed = self.series, days_needed(horizon)
        if not (series > 0).any():
            cause = "No value is positive, so there is no outflow to cover."
            return no_answer(Doubt("refusal", cause, cure=FLIP_SIGN, mouse_cure=FLIP_BY_MOUSE))
        if series.count() >= needed:
            return self._adaptive_answer(level, horizon)
        if process.fit.refusal:
            cause = f"A reserve needs {needed} values, or a fit of the process, which fails here."
            cure = f"Bring a longer history than these {series.count()}."
            return no_answer(Doubt("refusal", cause, cure=cure))
        amount = process.forecaster(horizon).next_reserve(level)
        promise = promise_of(series, level, horizon)
        return untried_answer(promise, amount, "dynamic", self._outflow_doubts())

    def _adaptive_answer_for(self, level: float, horizon: int) -> Answer:
        found, promise = self._adaptive(horizon), promise_of(self.series, level, horizon)
        others = [doubt for doubt in found.doubts if doubt.key != "negative values"]
        return adaptive_answer(promise, found.value, [*self._outflow_doubts(), *others])

    def _outflow_doubts(self) -> list[Doubt]:
        is_sign_given = "outflows are" in self._settings
        return [*sign_doubts(self.series, is_sign_given), *dormancy_doubts(self.series)]

    def _adaptive_for(self, horizon: int) -> Attempt:
        request = Request(0.99, horizon=horizon, **self._known)
        found = attempt(lambda: request.adaptive(self.series, self.series.size))
        if found.refusal:  # the series is long enough, so the fault is in what came with it
            raise ArgpError(found.refusal.text())
        return found
