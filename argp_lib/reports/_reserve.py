"""How much cash?"""

import math
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._doubt import Doubt
from ..reserves._adaptive import Adaptive, days_needed
from ..reserves._advice import ReserveTrial, try_reserve
from ..reserves._base import YEAR
from ..reserves._calendar import days_and_week
from ..series._dates import dates_of, spacing
from ._answer import (
    FAILED,
    UNTRIED,
    Answer,
    counted,
    day_in_words,
    digits_for,
    unit_of,
    written_out,
)

_ENOUGH_BREACHES = 5  # to expect, for a backtest that can tell much
_PLAIN_GAP = 0.25  # of the expected breaches; a pass with a wider gap needs a reason
_PLAIN_GAIN = 0.05  # a smaller one is no gain to speak of, unless it is sure


class Promise(NamedTuple):
    """What a reserve is meant to do, in words."""

    series: pd.Series
    level: float
    horizon: int
    step: str

    @property
    def share(self) -> str:
        return f"{100 * self.level:.10g}%"

    def periods(self, count: int) -> str:
        if self.horizon == 1:
            return counted(count, self.step)
        return f"{counted(count, 'period')} of {counted(self.horizon, self.step)}"

    def statement(self, amount: str, is_advised: bool = True) -> str:
        span = self.step if self.horizon == 1 else counted(self.horizon, self.step)
        dates, when = dates_of(self.series), f"the next {span}"
        if dates is not None and self.step.endswith("day") and not dates.hasnans:
            when = f"the {span} after {day_in_words(dates[-1])}"
        return (
            f"{'Hold' if is_advised else 'The method gives'} {amount}{unit_of(self.series)} for "
            f"{when}, to cover the outflow {self.share} of the time."
        )


def promise_of(series: pd.Series, level: float, horizon: int) -> Promise:
    week = days_and_week(dates_of(series))[1]
    step = "working day" if week and not all(week) else spacing(series).step
    return Promise(series, level, horizon, step)


def adaptive_answer(promise: Promise, adaptive: Adaptive, doubts: list[Doubt]) -> Answer:
    amount = adaptive.next_reserve(promise.level)
    trial = try_reserve(promise.series, adaptive, promise.level)
    if trial is None:
        return untried_answer(promise, amount, "adaptive", doubts)
    lower, upper = _range(amount, trial, funds=adaptive.ceiling.funds[-1])
    to_tell_apart = 10 * (lower - amount) if lower > amount else upper - lower
    show = partial(written_out, digits=digits_for(amount, to_tell_apart))
    is_advised = trial.passed and not trial.ratio_interval[0] > 1
    return Answer(
        statement=f"{promise.statement(show(amount), is_advised)} {_supported(lower, upper, show)}",
        past=f"{_breaches(promise, trial)} {_contest(promise, trial, show)}",
        trust=_trust(trial, least=show(lower) if lower > amount else ""),
        doubts=[
            *([] if trial.passed else [_failure(trial, has_range=lower > amount)]),
            *doubts,
            *trial.doubts,
        ],
        method=_method(promise, trial),
        rows={
            "reserve": (amount, lower, upper),
            "reserve_method": "adaptive",
            "backtest_passed": trial.passed,
            "backtest_periods": trial.periods,
            "backtest_breaches": trial.breaches,
            "backtest_expected": trial.expected,
            "loss_ratio": (trial.loss_ratio, *trial.ratio_interval),
            "rolling_reserve": trial.rolling,
        },
        draw=partial(_draw, promise=promise, history=trial.history, answer=(amount, lower, upper)),
    )


def untried_answer(promise: Promise, amount: float, method: str, doubts: list[Doubt]) -> Answer:
    needed, step = days_needed(promise.horizon), promise.step
    wanted, observed = needed + 21 * promise.horizon, promise.series.count()
    fault = "is too short"
    cause = f"The series has only {counted(observed, 'observed ' + step)}."
    cure = f"Bring a longer history: a backtest needs about {wanted}."
    if observed >= wanted and promise.series.hasnans:
        fault = "has too many gaps"
        cause = f"Too few of the later periods have no missing {step}."
        cure = "Fill in the missing values if you can."
    effect = "So nothing shows whether this reserve keeps its promise."
    untried = Doubt(UNTRIED, cause=cause, effect=effect, cure=cure)
    methods = {
        "adaptive": "This is the adaptive reserve, which follows the recent size of the outflows.",
        "dynamic": "This reserve comes from the paper's process, fitted below. It uses no assets, "
        f"inflows or events. The adaptive one, which does better, needs {needed} {step}s.",
    }
    nothing = np.nan
    history = pd.DataFrame({"outcome": promise.series.rolling(promise.horizon).sum()})
    most = history["outcome"].max()
    record = "" if math.isnan(most) else f" The most ever needed was {written_out(most)}."
    return Answer(
        statement=promise.statement(written_out(amount)),
        past=f"The series {fault} for a backtest, so this figure has no range.{record}",
        doubts=[untried, *doubts],
        method=methods[method],
        rows={"reserve": (amount, nothing, nothing), "reserve_method": method},
        draw=partial(_draw, promise=promise, history=history, answer=(amount, nothing, nothing)),
    )


def _range(amount: float, trial: ReserveTrial, funds: float) -> tuple[float, float]:
    least, most = trial.factors
    if amount <= 0 or least == math.inf:  # no multiple of the reserve would have done
        return np.nan, np.nan
    lower, upper = np.fmin([least * amount, most * amount], funds)
    return float(lower), float(upper)


def _supported(lower: float, upper: float, show: Any) -> str:
    if math.isnan(lower):
        return "No range can be given, since the reserve is often zero."
    if upper == math.inf:
        return f"Its track record supports {show(lower)} or more, and sets no upper end."
    return f"Its track record supports {show(lower)} to {show(upper)} (95% range)."


def _breaches(promise: Promise, trial: ReserveTrial) -> str:
    is_high = not trial.passed and trial.breaches < trial.expected
    outcome = "passed" if trial.passed else "failed"
    expected = written_out(round(trial.expected) if trial.expected >= 1 else trial.expected, 4)
    return (
        f"It {outcome} its backtest{', on the safe side' if is_high else ''}: it fell short in "
        f"{trial.breaches} of the last {promise.periods(trial.periods)}, where about "
        f"{expected} would be right{_why_it_passed(trial) if trial.passed else ''}."
    )


def _why_it_passed(trial: ReserveTrial) -> str:
    """Nothing, if the count is plainly near the right one."""
    fewest, most = trial.allowed
    if trial.breaches < fewest or trial.breaches < trial.expected <= trial.breaches + trial.ties:
        return f". In {trial.ties:,} it was just enough"
    chance = f"chance allows {fewest:,} to {most:,}"
    if not trial.passes_without_clusters:
        return f". That passes only because the shortfalls came in clusters, so {chance}"
    is_near = abs(trial.breaches - trial.expected) <= max(_PLAIN_GAP * trial.expected, 1)
    return "" if is_near else f" and {chance}"


def _contest(promise: Promise, trial: ReserveTrial, show: Any) -> str:
    rule = f"the simple rule of holding what covered {promise.share} of the last {YEAR}"
    rule += f" {promise.step}s" if promise.horizon == 1 else " such periods"
    lower, upper = trial.ratio_interval
    if upper < 1:
        return f"It did {np.clip(1 - trial.loss_ratio, 0.01, 0.99):.0%} better than {rule}."
    amount = "" if math.isnan(trial.rolling) else f", which says {show(trial.rolling)}"
    if lower > 1:
        return f"It did worse than {rule}{amount}."
    proviso = "Allowing for chance, it" if trial.loss_ratio < 1 - _PLAIN_GAIN else "It"
    return f"{proviso} did no better than {rule}{amount}."


def _trust(trial: ReserveTrial, least: str) -> str:
    if not trial.passed and trial.breaches > trial.expected:
        return f"It is probably too low: hold {f'at least {least}' if least else 'more'}."
    if trial.ratio_interval[0] > 1:
        return "For this series, prefer that rule."
    if not trial.passed:
        return "It is probably more than you need."
    if trial.expected < _ENOUGH_BREACHES:
        return (
            "Take it as a rough guide only: the backtest can prove little about so rare an event."
        )
    if not trial.overshoot >= 1.05:
        return "Trust it for ordinary times; it cannot foresee a shock."
    return (
        "Trust it for ordinary times only: at worst, the outflow was "
        f"{written_out(trial.overshoot, 2)} times the reserve."
    )


def _failure(trial: ReserveTrial, has_range: bool) -> Doubt:
    is_low = trial.breaches > trial.expected
    more = "Hold an amount within the range instead." if has_range else "Hold more than this."
    return Doubt(
        FAILED,
        cause=f"The reserve fell short {'more' if is_low else 'less'} often than it should, "
        "by more than chance explains.",
        effect=f"It is probably too {'low' if is_low else 'high'}.",
        cure=more if is_low else "It errs on the safe side, so you may keep it.",
    )


def _method(promise: Promise, trial: ReserveTrial) -> str:
    lower, upper = trial.ratio_interval
    interval = "" if math.isnan(lower) else f" (95% range: {lower:.2f} to {upper:.2f})"
    loss = f" Its loss was {trial.loss_ratio:.2f} times that of the simple rule{interval}."
    return (
        "This is the adaptive reserve, which follows the recent size of the outflows and the "
        f"calendar. In the backtest each forecast used earlier values alone. "
        "The range is the reserve times the factors that would have passed it. The loss counts "
        f"both lacking and idle cash.{'' if math.isnan(trial.loss_ratio) else loss}"
    )


def _draw(ax: Any, promise: Promise, history: pd.DataFrame, answer: tuple[float, ...]) -> None:
    from ..plots._reserves import coming_reserve  # only now, since it loads Matplotlib

    last_seen = np.flatnonzero(history["outcome"].notna()).max(initial=0)
    recent = history.iloc[max(last_seen + 1 - YEAR, 0) :]
    recent.attrs = {**promise.series.attrs, "unit": unit_of(promise.series).strip()}
    coming_reserve(ax, recent, *answer)
    sums = "" if promise.horizon == 1 else f", as sums over {promise.horizon}"
    ax.set_title(f"The last {counted(len(recent), promise.step)}{sums}")
