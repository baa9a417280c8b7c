"""Numbers that stand for "no value", such as -9999. They recur, and lie apart from the data."""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .._checks import Array
from .._doubt import Doubt

NO_CODES = "no codes"  # in the attrs of a Series: odd values that have been dealt with

# Nines and the like, the ends of integer types, and the fill values of climate archives.
_CUSTOMARY = re.compile(
    r"-?9(9+|9*\.9+)(e\+\d+)?|-777+(\.7+)?|-888+(\.8+)?|-?3276[78]|65535|-?2\.147484e\+09"
    r"|-?(1e\+[23]\d|9\.96921e\+36|3\.402823e\+38)"
)
_MOST_CODES = 4  # at either end of a series

Counts = NDArray[np.intp]


class Code(NamedTuple):
    value: float
    rows: int
    is_sure: bool


def find_codes(values: Array) -> list[Code]:
    """Zero is never one, since it stands for a quiet day."""
    levels, counts = _tally(values[~np.isnan(values)])
    codes: list[Code] = []
    # A code at one end stretches the range by which the other is judged, hence the second round.
    for sign in (-1, 1, -1):
        if found := _at_the_top(sign * levels[::sign], counts[::sign], sign):
            rest = ~np.isin(levels, [code.value for code in found])
            codes, levels, counts = codes + found, levels[rest], counts[rest]
    return codes + _among_negatives(levels, counts)


def codes_in(data: Any, values: Array) -> list[Code]:
    """Those among the `values` of a caller's `data` that have not been dealt with.

    An array cannot carry the word that it has none, so nothing is taken out of it. And since
    resampling repeats its largest values, only negative ones are named.
    """
    if isinstance(data, pd.Series):
        settled = np.abs(data.attrs.get(NO_CODES, []))  # whichever sign the series has now
        return [code for code in find_codes(values) if abs(code.value) not in settled]
    codes = find_codes(values) if np.any(values < 0) else []
    return [code._replace(is_sure=False) for code in codes if code.value < 0]


def take_out(values: Array, codes: list[Code]) -> Array:
    sure = [code.value for code in codes if code.is_sure]
    return np.where(np.isin(values, sure), np.nan, values) if sure else values


def code_doubts(codes: list[Code], call: str = "{}", declared: Any = None) -> list[Doubt]:
    """`call` is how the user passes an argument. A list of codes replaces the guess, so the cure
    lists all of them. Beside `declared` codes, only those that recur are named."""
    doubts = []
    if declared is not None:
        codes = [code._replace(is_sure=False) for code in codes if declared and code.rows > 1]
    if sure := [code for code in codes if code.is_sure]:
        doubt = Doubt(
            "code taken out",
            cause=f"{_counted(sure)} stand far apart",
            effect="and are taken as missing (NaN).",
            cure=f"If they are data, pass {call.format('missing=[]')}.",
            mouse_cure='If they are data, set "missing" to "[]".',
        )
        doubts.append(doubt)
    if unsure := [code for code in codes if not code.is_sure]:
        listed = [*map(repr, declared or []), *(f"{code.value:.12g}" for code in codes)]
        if_so = call.format(f"missing=[{', '.join(listed)}]")
        doubt = Doubt(
            "possible code",
            cause=f'{_counted(unsure)} stand apart from the rest, and may mean "missing".',
            effect="They are kept as data.",
            cure=f"If they are a code, pass {if_so}; if not, missing=[].",
            mouse_cure=f'If they are a code, set "missing" to "{"; ".join(listed)}"; if not, set '
            '"missing" to "[]".',
        )
        doubts.append(doubt)
    return doubts


def _is_customary(value: float) -> bool:
    forms = (f"{value:.{digits}g}" for digits in (7, 15))  # 7: it may have been a float32
    return any(map(_CUSTOMARY.fullmatch, forms))


def _counted(codes: list[Code]) -> str:
    return " and ".join(f"{code.rows} value(s) of {code.value:.12g}" for code in codes)


def _tally(values: Array) -> tuple[Array, Counts]:
    """The distinct values and their counts. To spare a long sort, the middle is only sampled."""
    step = values.size // 20_000
    if step < 2 or (seen := np.unique(values[::step])).size < 20:
        return np.unique(values, return_counts=True)
    low, high = max(seen[9], 0), seen[-10]
    is_kept = (values <= low) | (values >= high)
    is_kept[::step] = True
    levels, counts = np.unique(values[is_kept], return_counts=True)
    return levels, np.where((low < levels) & (levels < high), step * counts, counts)


def _at_the_top(levels: Array, counts: Counts, sign: int) -> list[Code]:
    """`levels` rise; with `sign` -1 they are the negated ones. The innermost gap counts, since
    two codes may lie close together."""
    for size in range(max(1, levels.size - _MOST_CODES), levels.size):
        body = levels[:size], counts[:size]
        if _judge(levels[size], counts[size], *body, sign):
            outer = zip(levels[size:], counts[size:], strict=True)
            judged = [_judge(level, count, *body, sign) for level, count in outer]
            codes = [code for code in judged if code]
            if judged[-1] is None:  # data lie further out, so the gap may be chance
                return [code._replace(is_sure=False) for code in codes if code.rows > 1]
            return codes
    return []


def _judge(level: float, count: int, body: Array, counts: Counts, sign: int) -> Code | None:
    """Whether `level`, which lies above the `body` of the data, looks like a code."""
    value, edge = float(sign * level), body[-1]
    if level > 0 and _is_customary(value):
        is_far = level > (4 if count == 1 else 3 if count < 5 else 2) * edge
        if is_far or count >= 5 * counts[-1]:
            # Once, 9.9 may be a shower in a dry month, and -999 a payment among larger ones.
            is_shower = value > 0 and (value < 10 or not body.any())
            may_be_data = count == 1 and (is_shower or (edge > 0 and level <= -body[0]))
            return Code(value, int(count), bool(is_far and not may_be_data))
    if value == 0 or count == 1 or body.size < 3:
        return None
    median = body[np.searchsorted(counts.cumsum(), counts.sum() / 2)]
    gap = (level - edge) / max(edge - median, (edge - body[0]) / 2)
    # Wide gaps come by chance among few values, and in moving maxima every value recurs.
    by_chance = max(4 / count, 0.4) + 30 / body.size if count > counts[-1] else 50
    if gap > by_chance:
        return Code(value, int(count), is_sure=bool(level > 1e15 and gap > 1e9))
    return None


def _among_negatives(levels: Array, counts: Counts) -> list[Code]:
    """Codes that need not lie far out: -1 beside rainfall, or -999 amid flows of both signs."""
    size = int(np.count_nonzero(levels < 0))
    if size == 0 or levels[-1] <= 0 or counts[size:].sum() < 4:
        return []
    if size > _MOST_CODES:
        second, first = np.argsort(counts[:size])[-2:]
        is_piled = counts[first] >= 5 * counts[second] and _is_customary(levels[first])
        found = [first] if is_piled else []
    elif _thins_out(levels, counts, size):
        found = []
    else:
        found = [i for i in range(size) if size == 1 or counts[i] > 1]
    return [Code(float(levels[i]), int(counts[i]), is_sure=False) for i in found]


def _thins_out(levels: Array, counts: Counts, negatives: int) -> bool:
    """Whether the values reach below zero as temperatures do: seldom, and by small steps."""
    rest = np.repeat(levels[negatives:], counts[negatives:])
    lowest, low, high = np.quantile(rest, [0, 0.25, 0.99])
    is_thin = low - lowest > (high - lowest) / 5
    is_single = counts[:negatives].sum() == 1
    is_near = lowest - levels[negatives - 1] <= (high - lowest) / (4 if is_single else 10)
    is_piled = counts[:negatives].max() > 3 * counts[negatives]
    return bool(is_thin and is_near and not is_piled and levels[0] != -1)
