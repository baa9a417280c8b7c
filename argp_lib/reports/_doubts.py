"""Which doubts a report shows: each once, the gravest first, and with a cure."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from .._doubt import Doubt
from ..data._reading._series import DOUBTS
from ..inference._peak_doubts import MISFIT
from ..series._codes import NO_CODES
from ..series._spacing import ONLY_EVENTS
from ._answer import FAILED, UNTRIED
from ._outflows import MIXED_SIGNS

MANY_MISSING = "many missing"
# The gravest first, each with the summary's words for it. These can make the answer plain wrong:
_MISREAD = {
    "several series": "the file mixes several series",
    "both directions": "money in and money out are added up alike",
    MIXED_SIGNS: "many values are negative, so check that the positive ones are the outflows",
    "months across": "the file's layout may be misread",
    "unread dates": "the dates were not understood",
    "dates out of order": "the dates are out of order",
    "possible code": 'some values may be codes for "missing"',
    "balances": "balances may have been counted as payments",
    "total": "the last value may be a total",
    "repeats agree": "rows may have been counted twice",
    "repeated dates": "some dates repeat",
    "times of day": "the rows are single events, not days",
    ONLY_EVENTS: "many dates have no row, and it matters why",
    MANY_MISSING: "many values are missing, and it matters whether they mean zero",
    "unit of assets": "the assets seem to be in another unit",
    "unit of inflows": "the inflows seem to be in another unit",
    "cap": "the highest value recurs, as a cap or a code would",
}
# And these make it rough:
_ROUGH = {
    "stale history": "the latest values are missing",
    "dormant": "the outflows have stopped",
    "drift": "the peaks drift over the years, so today's levels may differ",
    FAILED: "",  # the answer has its own words for that
    UNTRIED: "it is untried",
    "few outflows": "it rests on few outflows",
    "young fund": "the outflows have only just begun",
    "few years": "the record is short",
    MISFIT: "the highest peaks do not fit the curve, so check them for errors",
    "prior contradicted": "the tail is unusual, and the method leans towards a usual one",
    "uneven coverage": "part of the year is seldom observed",
    "few distinct values": "the values are coarse",
    "jump in assets": "the assets jump without a cause",
    "no coming event": "a coming event may be missing from the list",
    "yearly breaches": "it keeps falling short on the same dates each year",
    "decimal sign": "the decimal sign had to be guessed",
}
_ORDER = [*_MISREAD, *_ROUGH]
_CHECK_FILE = "If that is not what the file means, correct it there."
_HOLD_MORE = "Hold a margin on top, until the history is longer."
_CURES = {  # for doubts that come without one
    "cap": 'If it is a code, set "missing" to it. If it is a cap, no level above it can be known.',
    "stale history": "Bring the series up to date.",
    "few outflows": _HOLD_MORE,
    "young fund": _HOLD_MORE,
    "empty fund": "If it has been filled again, bring the assets up to date.",
    "repeated dates": "Keep one series, or add up each date.",
    "unread values": "Look at those rows, and correct any that hide a number.",
}
_MOST_ALIKE = 3
_MUCH_MISSING, _SHORT_OUTAGE = 0.1, 15  # a share of the rows, and a number of them


def of_reading(series: pd.Series, fresh: Iterable[Doubt], for_reserve: bool) -> list[Doubt]:
    """The reader's doubts, less those that the analysis has looked into for itself."""
    fresh_keys = {doubt.key for doubt in fresh}
    passed_over = {"absent steps"}
    if NO_CODES not in series.attrs:  # no odd value is left in it
        passed_over.add("possible code")
    if ONLY_EVENTS not in fresh_keys:  # the times are regular
        passed_over.add("times of day")
    doubts = [Doubt(*parts) for parts in series.attrs.get(DOUBTS, [])]
    return [
        _of_blanks(doubt, series, for_reserve) if doubt.key == "unread values" else doubt
        for doubt in doubts
        if doubt.key not in passed_over
    ]


def _of_blanks(doubt: Doubt, series: pd.Series, for_reserve: bool) -> Doubt:
    """Blanks that mean zero are many and scattered. An outage does the levels no harm."""
    missing = series.isna().to_numpy()
    outages = np.sum(missing[1:] & ~missing[:-1])
    is_scattered = _MUCH_MISSING * missing.size < missing.sum() < _SHORT_OUTAGE * outages
    if doubt.cure and is_scattered and (for_reserve or not (series == 0).any()):
        return doubt._replace(key=MANY_MISSING)
    cure = "The levels allow for that. Check only that no high value is among them."
    return doubt if for_reserve else doubt._replace(cure=cure, mouse_cure=None)


def gravest_first(doubts: Iterable[Doubt]) -> list[Doubt]:
    by_key: dict[str, list[Doubt]] = {}
    for doubt in dict.fromkeys(doubts):
        by_key.setdefault(doubt.key, []).append(doubt)
    for cause, sign_of_it in [("possible code", "cap"), ("times of day", ONLY_EVENTS)]:
        if cause in by_key:
            by_key.pop(sign_of_it, None)
    keys = sorted(by_key, key=lambda key: _ORDER.index(key) if key in _ORDER else len(_ORDER))
    return [_with_cure(_as_one(by_key[key])) for key in keys]


def caution(gravest: Doubt) -> str:
    """How far to trust an answer with this doubt; empty if it is a small one."""
    if gravest.key in _MISREAD:
        return f"Do not rely on this yet: {_MISREAD[gravest.key]}."
    reason = _ROUGH.get(gravest.key)
    return f"Take it as a rough guide only: {reason}." if reason else ""


def _as_one(alike: list[Doubt]) -> Doubt:
    """Twelve monthly files can each have the same fault."""
    if len(alike) == 1:
        return alike[0]
    told = [doubt.finding for doubt in alike[:_MOST_ALIKE]]
    more = f"The same goes for {len(alike) - _MOST_ALIKE} more." if alike[_MOST_ALIKE:] else ""
    return alike[0]._replace(cause=" ".join(told), effect=more)


def _with_cure(doubt: Doubt) -> Doubt:
    if doubt.cure:
        return doubt
    cure = _CURES.get(doubt.key, _CHECK_FILE)
    in_code = cure.replace('set "missing" to it', "pass it as missing= to read_series")
    return doubt._replace(cure=in_code, mouse_cure=cure)
