"""How high, how often?"""

import math
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from .._doubt import Doubt
from ..inference._level_trial import LevelTrial, try_levels
from ..inference._return_levels import fit_peaks, return_levels
from ..series._dates import dates_of, spacing
from ..series._record import GIVE_YEAR, record_of
from ._answer import (
    FAILED,
    Answer,
    attempt,
    counted,
    day_in_words,
    digits_for,
    no_answer,
    unit_of,
    written_out,
)

_HEADLINE, _SECOND = 100, 10  # years
_OF_CHANGE = ("drift", FAILED)
_WEAK = 15  # later years
_ROUGH = 2  # the upper end over the level


def levels_answer(series: pd.Series, per_year: float | None, threshold: float | None) -> Answer:
    found = attempt(lambda: return_levels(series, per_year=per_year, threshold=threshold))
    if found.refusal and found.refusal.cure == GIVE_YEAR:  # the summary can hold no code
        cause = f"{found.refusal.cause} Say how many do, or bring the dates."
        return no_answer(found.refusal._replace(cause=cause))
    if found.refusal:
        return no_answer(found.refusal)
    if any(doubt.key == "length of a year" for doubt in found.doubts):
        cause = f"The dates do not agree with a year of {per_year:g} values."
        by_mouse = 'Leave "per_year" unset.'
        return no_answer(Doubt("refusal", cause, cure="Leave per_year out.", mouse_cure=by_mouse))
    table = found.sure()
    record = record_of(series, per_year)
    trial = attempt(lambda: try_levels(fit_peaks(record, threshold=threshold), threshold)).value
    table.attrs["unit"] = unit_of(series).strip()
    narrowest = table.iloc[0]
    digits = digits_for(narrowest["level"], narrowest["upper"] - narrowest["lower"])
    show = partial(written_out, digits=digits)
    shown = table.map(show).rename(index=round)
    doubts = found.doubts
    if trial and not trial.passed and all(doubt.key != "drift" for doubt in doubts):
        doubts = [_failure(trial), *doubts]  # or else the drift is the cause, and says more
    lately = ""
    if any(doubt.key in _OF_CHANGE for doubt in doubts) and (recent := _recent(series, threshold)):
        year, (level, lower, upper) = recent
        lately = (
            f"The years since {year} alone give a {_HEADLINE}-year level of {show(level)} "
            f"({show(lower)} to {show(upper)})."
        )
        doubts = [_with_year(d, year) if d.key in _OF_CHANGE else d for d in doubts]
    return Answer(
        statement=_levels(shown, unit_of(series)),
        past=f"{_record(series, table, digits)} {_past(trial)}",
        afterword=lately,
        trust=_trust(table, trial),
        doubts=doubts,
        table=_for_reading(shown, unit_of(series)),
        method=_method(series, table.attrs, digits),
        rows={f"level_{years:g}_years": tuple(row) for years, row in table.iterrows()}
        | _trial_rows(trial),
        draw=partial(_draw, table=table),
    )


def _levels(shown: pd.DataFrame, unit: str) -> str:
    level, lower, upper = shown.loc[_HEADLINE]
    text = (
        f"About once in {_HEADLINE} years the series tops {level}{unit} "
        f"(95% range: {lower} to {upper})"
    )
    if _SECOND not in shown.index:
        return f"{text}."
    return "{}; once in {} years, {} ({} to {}).".format(text, _SECOND, *shown.loc[_SECOND])


def _record(series: pd.Series, table: pd.DataFrame, digits: int) -> str:
    """A record above the 100-year level looks like an error, and often is none."""
    years, dates, row = table.attrs["observed_years"], dates_of(series), np.nanargmax(series)
    when = "" if dates is None or dates.hasnans else f", {_when(dates[row], spacing(series).step)}"
    text = f"The highest value in {years:.0f} years is {written_out(series.max(), digits)}{when}"
    level, _, upper = table.loc[_HEADLINE]
    if series.max() <= level:
        return f"{text}."
    if series.max() > upper:
        return f"{text}, above even the 100-year range."
    chance = -math.expm1(-years / _HEADLINE)
    return f"{text}; {chance:.0%} of records this long top their {_HEADLINE}-year level."


def _when(date: pd.Timestamp, step: str) -> str:
    is_long = step in ("month", "quarter")
    return f"in {date.month_name()} {date.year}" if is_long else f"on {day_in_words(date)}"


def _past(trial: LevelTrial | None) -> str:
    if trial is None:
        return "The record is too short for a backtest."
    outcome = "passed a weak" if trial.years < _WEAK else "passed its"
    return (
        f"The method {outcome if trial.passed else 'failed its'} backtest: the first half's "
        f"{trial.period}-year level was topped in {trial.topped} of {trial.years} later years, "
        f"where {trial.expected:.0f} would be right and chance allows {trial.fewest} to "
        f"{trial.most}."
    )


def _recent(series: pd.Series, threshold: float | None) -> tuple[int, pd.Series] | None:
    """The first year of the second half, and the level of that half."""
    if (dates := dates_of(series)) is None or dates.hasnans:
        return None
    year = round(np.median(dates.year[series.notna().to_numpy()]))
    later = series[dates.year >= year]
    table = attempt(lambda: return_levels(later, _HEADLINE, threshold=threshold)).value
    return None if table is None else (year, table.iloc[0])


def _with_year(doubt: Doubt, year: int) -> Doubt:
    cure = f"If the change will last, go by the years since {year}"
    return doubt._replace(cure=f"{cure}.", mouse_cure=f'{cure}: set "since" to {year}.')


def _trust(table: pd.DataFrame, trial: LevelTrial | None) -> str:
    if trial and not trial.passed:
        return "Take the levels as a rough guide only: the series may have changed."
    level, _, upper = table.loc[_HEADLINE]
    if upper > _ROUGH * level > 0:
        return f"Take the {_HEADLINE}-year level as a rough guide only: its range is wide."
    return "Trust the ranges, if the future is like the past; for safety, plan for the upper end."


def _failure(trial: LevelTrial) -> Doubt:
    higher = "higher" if trial.topped > trial.most else "lower"
    return Doubt(
        FAILED,
        cause=f"The later years had {higher} peaks than the earlier ones foretold.",
        effect=f"The levels use all years; if the series has changed, today's are {higher}.",
        cure="Compare with the recent years alone.",
    )


def _trial_rows(trial: LevelTrial | None) -> dict[str, Any]:
    if trial is None:
        return {}
    return {
        "backtest_passed": trial.passed,
        "backtest_periods": trial.years,
        "backtest_breaches": trial.topped,
        "backtest_expected": trial.expected,
    }


def _for_reading(shown: pd.DataFrame, unit: str) -> pd.DataFrame:
    columns = {
        "once in": [f"{years} years" for years in shown.index],
        f"level{unit and f' ({unit.strip()})'}": shown["level"].tolist(),
        "95% range": (shown["lower"] + " to " + shown["upper"]).tolist(),
        "chance in any one year": [f"{-math.expm1(-1 / years):.0%}" for years in shown.index],
    }
    return pd.DataFrame(columns)


def _method(series: pd.Series, chosen: dict, digits: int) -> str:
    return (
        f"The levels come from a generalized Pareto tail, fitted to the {chosen['peaks']} peaks "
        f"above {written_out(chosen['threshold'], digits)}. High values count as one peak until "
        f"{counted(chosen['run'], 'quiet ' + spacing(series).step)} have passed. The backtest "
        "checks a short period, since no record can check the 100-year level."
    )


def _draw(ax: Any, table: pd.DataFrame) -> None:
    from .. import plots  # only now, since it loads Matplotlib

    plots.return_levels(ax, table)
