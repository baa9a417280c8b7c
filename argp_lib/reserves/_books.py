"""The assets and inflows beside the outflows: their gaps, and whether they fit the outflows."""

from typing import Any

import numpy as np
import pandas as pd

from .._checks import Array
from .._doubt import Doubt, warn
from .._errors import ArgpError
from .._text import day_name, rounded
from ..series._beside import ONE_UNIT, beside

_OTHER_UNIT = 30  # real funds' amounts agree within a factor of 5, and units differ by 100 or more
_LARGEST_DAYS = 20


def checked_inflows(inflows: Any, outflows: pd.Series) -> Array:
    """NaN where they are missing or negative."""
    values = beside(outflows, inflows, "inflows")
    values = _usable(values, values >= 0, outflows, "inflows", "negative", "They are passed over.")
    came_in, left = np.nansum(values), outflows.clip(lower=0).sum()
    is_open = min(np.sum(values > 0), (outflows > 0).sum()) >= _LARGEST_DAYS
    if is_open and not 1 / _OTHER_UNIT < came_in / left < _OTHER_UNIT:
        cause = f"The inflows add up to {rounded(came_in / left, 2)} times the outflows."
        effect = "If they are in another unit, the running level is misled."
        warn(Doubt("unit of inflows", cause, effect, cure=ONE_UNIT))
    return values


def checked_assets(assets: Any, outflows: pd.Series, inflows: Array | None) -> Array:
    """At the end of each day; 0 in a fund that was emptied. Gaps hold the last known value."""
    given, paid = beside(outflows, assets, "assets"), outflows.to_numpy()
    not_yet_open = np.logical_and.accumulate((given == 0) & ~(paid > 0))
    is_empty = _emptied(given, outflows)
    effect = "The last positive value stands in for them."
    while_open = outflows.mask(not_yet_open | is_empty)
    values = _usable(given, given > 0, while_open, "assets", "zero or negative", effect)
    before = np.r_[np.nan, values[:-1]]
    available = before + (0 if inflows is None else np.nan_to_num(inflows))
    _check_cover(paid, available)
    _check_falls(paid / before, values / before - 1)
    # Without the inflows, any rise can be a subscription.
    rises = (values > _OTHER_UNIT * available) & (inflows is not None)
    falls = (_OTHER_UNIT * values < before) & (paid < before / 2)
    if (rises | falls).any():
        day = day_name(outflows.index[rises | falls][0])
        cause = f"On {day} the assets change over {_OTHER_UNIT}-fold, which no flow explains."
        warn(Doubt("jump in assets", cause, "The reserve follows them.", cure="Check their unit."))
    return pd.Series(np.where(is_empty, 0, values)).ffill().to_numpy()


def _emptied(assets: Array, outflows: pd.Series) -> np.ndarray:
    """The runs of zeros that start with an outflow of most of the assets. Others are gaps."""
    is_zero = assets == 0
    paid_out = is_zero & (2 * outflows.to_numpy() > np.r_[np.nan, assets[:-1]])
    starts = paid_out & np.r_[False, assets[:-1] > 0]
    is_empty = pd.Series(starts).groupby(np.cumsum(~is_zero)).cummax().to_numpy(dtype=bool)
    if is_empty.any():
        cause = f"The fund was emptied on {day_name(outflows.index[starts][0])},"
        effect = f"and the reserve is 0 after the {is_empty.sum()} day(s) with zero assets."
        warn(Doubt("empty fund", cause, effect))
    return is_empty


def _usable(
    values: Array, is_usable: np.ndarray, outflows: pd.Series, name: str, fault: str, effect: str
) -> Array:
    matters = ~is_usable & outflows.notna().to_numpy()
    if np.sum(matters & ~np.isnan(values)) > is_usable.sum():
        raise ArgpError(
            f"Most of the {name} are {fault}. Give positive amounts, or leave {name} out."
        )
    if matters.any():
        missing = np.isnan(values[matters])
        counts = {"missing": missing.sum(), fault: np.sum(~missing)}
        found = " and ".join(f"{kind} on {count} day(s)" for kind, count in counts.items() if count)
        cause = f"The {name} are {found}, first {day_name(outflows.index[matters][0])}."
        warn(Doubt(f"gaps in {name}", cause, effect, cure="Fill them in if you know them."))
    return np.where(is_usable, values, np.nan)


def _check_cover(paid: Array, available: Array) -> None:
    uncovered, paying = np.sum(paid > available), np.sum((paid > 0) & (available > 0))
    cause = f"On {uncovered} of {paying} days with an outflow, it is more than the fund had."
    cure = f"{ONE_UNIT} If money comes in and leaves on the same day, give the inflows too."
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
        raise ArgpError(f"{cause} {ONE_UNIT}")
    if factor > 3:
        effect = "They seem to be in another unit, and then set no true limit to the reserve."
        warn(Doubt("unit of assets", cause, effect, cure=ONE_UNIT))
