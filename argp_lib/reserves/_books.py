"""The assets and inflows beside the outflows: matched day by day, and checked against them."""

from typing import Any

import numpy as np
import pandas as pd

from .._checks import Array
from .._doubt import Doubt, warn
from .._errors import ArgpError
from .._text import rounded
from ..series._dates import dates_of
from ..series._values import as_sample

_OTHER_UNIT = 30  # real funds' amounts agree within a factor of 5, and units differ by 100 or more
_LARGEST_DAYS = 20
_ONE_UNIT = "Give the outflows, assets and inflows in one unit."


def checked_inflows(inflows: Any, outflows: pd.Series) -> Array:
    """NaN where they are missing or negative."""
    values = _beside(outflows, inflows, "inflows")
    values = _usable(values, values >= 0, outflows, "inflows", "negative", "They are passed over.")
    came_in, left = np.nansum(values), outflows.clip(lower=0).sum()
    is_open = min(np.sum(values > 0), (outflows > 0).sum()) >= _LARGEST_DAYS
    if is_open and not 1 / _OTHER_UNIT < came_in / left < _OTHER_UNIT:
        cause = f"The inflows add up to {rounded(came_in / left, 2)} times the outflows."
        effect = "If they are in another unit, the running level is misled."
        warn(Doubt("unit of inflows", cause, effect, cure=_ONE_UNIT))
    return values


def checked_assets(assets: Any, outflows: pd.Series, inflows: Array | None) -> Array:
    """At the end of each day. The last positive value stands in for any other."""
    values = _beside(outflows, assets, "assets")
    effect = "The last positive value stands in for them."
    not_yet_open = np.logical_and.accumulate((values == 0) & ~(outflows.to_numpy() > 0))
    since_opening = outflows.mask(not_yet_open)
    values = _usable(values, values > 0, since_opening, "assets", "zero or negative", effect)
    paid, before = outflows.to_numpy(), np.r_[np.nan, values[:-1]]
    _check_cover(paid, before + (0 if inflows is None else np.nan_to_num(inflows)))
    _check_falls(paid / before, values / before - 1)
    return pd.Series(values).ffill().to_numpy()


def _beside(outflows: pd.Series, other: Any, name: str) -> Array:
    """By date or label if both have them, where days before and after do no harm; else by row."""
    values = as_sample(other, name)
    units = outflows.attrs.get("unit"), getattr(other, "attrs", {}).get("unit")
    if all(units) and units[0] != units[1]:
        raise ArgpError(f"The outflows are in {units[0]}, the {name} in {units[1]}. {_ONE_UNIT}")
    wanted, given = _labels(outflows), _labels(other)
    are_row_numbers = [labels.equals(pd.RangeIndex(labels.size)) for labels in (wanted, given)]
    lacks_dates = are_row_numbers[1] and (
        dates_of(outflows) is not None or not isinstance(other, pd.Series)
    )
    if given.equals(wanted) or are_row_numbers[0] or lacks_dates:
        if values.size != outflows.size:
            raise ArgpError(
                f"There are {outflows.size} outflows but {values.size} {name}. Give a value for "
                "each day, or give both as Series with dates."
            )
        if not (given.equals(wanted) or given.is_monotonic_increasing):
            raise ArgpError(f"The {name} are not in the order of time; use {name}.sort_index().")
        return values
    if given.inferred_type != wanted.inferred_type:
        raise ArgpError(
            f"The outflows and the {name} have unlike labels. Give both the same dates."
        )
    lacking = wanted[~wanted.isin(given) & outflows.notna().to_numpy()]
    further = given[~given.isin(wanted) & (given > wanted.min()) & (given < wanted.max())]
    for days, fault in [
        (given[given.duplicated()], f"occur twice in the {name}"),
        (lacking, f"have an outflow but no {name}"),
        (further, f"have {name} but no row of outflows"),
    ]:
        if days.size:
            raise ArgpError(
                f"The days of the {name} do not match those of the outflows: {days.size} {fault}, "
                f"first {_named(days[0])}. Give both for the same days. If the dates are right, "
                f"{name}.reindex(outflows.index) leaves the others as gaps."
            )
    return pd.Series(values, given).reindex(wanted).to_numpy()


def _labels(data: Any) -> pd.Index:
    if (dates := dates_of(data)) is not None:
        return dates.tz_localize(None)
    return data.index if isinstance(data, pd.Series) else pd.RangeIndex(len(data))


def _named(day: object) -> str:
    return str(day).removesuffix(" 00:00:00")


def _usable(
    values: Array, is_usable: np.ndarray, outflows: pd.Series, name: str, fault: str, effect: str
) -> Array:
    matters = ~is_usable & outflows.notna().to_numpy()
    if np.sum(matters & ~np.isnan(values)) > is_usable.sum():
        raise ArgpError(f"Most of the {name} are {fault}. Give them as positive amounts.")
    if matters.any():
        missing = np.isnan(values[matters])
        counts = {"missing": missing.sum(), fault: np.sum(~missing)}
        found = " and ".join(f"{kind} on {count} day(s)" for kind, count in counts.items() if count)
        cause = f"The {name} are {found}, first {_named(outflows.index[matters][0])}."
        warn(Doubt(f"gaps in {name}", cause, effect, cure="Fill them in if you know them."))
    return np.where(is_usable, values, np.nan)


def _check_cover(paid: Array, available: Array) -> None:
    uncovered, paying = np.sum(paid > available), np.sum((paid > 0) & (available > 0))
    cause = f"On {uncovered} of {paying} days with an outflow, it is more than the fund had."
    cure = f"{_ONE_UNIT} If money comes in and leaves on the same day, give the inflows too."
    if uncovered > max(0.05 * paying, 2):
        raise ArgpError(f"{cause} {cure}")
    if uncovered:
        effect = "The reserve stays below the assets, so it misses such days."
        warn(Doubt("outflow above assets", cause, effect, cure))


def _check_falls(shares: Array, changes: Array) -> None:
    """On the days of the largest outflows, the assets should fall by about as much."""
    known = np.flatnonzero((shares > 0) & ~np.isnan(changes))
    if known.size < _LARGEST_DAYS:
        return
    largest = known[np.argsort(shares[known])[-_LARGEST_DAYS:]]
    falls = np.nanmedian(changes) - changes[largest]
    low, factor, high = np.quantile(falls / shares[largest], [0.25, 0.5, 0.75])
    if not 0 < high < 5 * low:  # prices or inflows hide the outflows
        return
    cause = f"After the largest outflows, the assets fall by {rounded(factor, 2)} times as much."
    if factor < 1 / _OTHER_UNIT:
        raise ArgpError(f"{cause} {_ONE_UNIT}")
    if factor > 3:
        effect = "They seem to be in another unit, and then set no true limit to the reserve."
        warn(Doubt("unit of assets", cause, effect, cure=_ONE_UNIT))
