"""A second series beside the outflows, matched with them day by day and never by guess."""

from typing import Any

import numpy as np
import pandas as pd

from .._checks import Array
from .._errors import ArgpError
from .._text import day_name
from ._dates import dates_of
from ._values import as_numbers, as_sample

ONE_UNIT = "Give the outflows, assets and inflows in one unit."


def beside(outflows: pd.Series, other: Any, name: str) -> Array:
    """By date or label if both have them, where days before and after do no harm; else by row."""
    values = as_numbers(other, name)
    if isinstance(other, pd.Series):  # negative ones are gaps, code or not, and named as such
        values = np.where(values < 0, values, as_sample(other.mask(values < 0, 0), name))
    units = outflows.attrs.get("unit"), getattr(other, "attrs", {}).get("unit")
    if all(units) and units[0] != units[1]:
        raise ArgpError(f"The outflows are in {units[0]}, the {name} in {units[1]}. {ONE_UNIT}")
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
    if given.has_duplicates:
        twice = day_name(given[given.duplicated()][0])
        raise ArgpError(f"{twice} occurs twice in the {name}. Give one value for each day.")
    for days, fault in [
        (lacking, f"have an outflow but no {name}"),
        (further, f"have {name} but no row of outflows"),
    ]:
        if days.size:
            raise ArgpError(
                f"The days of the {name} do not match those of the outflows: {days.size} {fault}, "
                f"first {day_name(days[0])}. Give both for the same days. If the dates are right, "
                f"{name}.reindex(outflows.index) leaves the others as gaps."
            )
    return pd.Series(values, given).reindex(wanted).to_numpy()


def _labels(data: Any) -> pd.Index:
    if (dates := dates_of(data)) is not None:
        dates = dates.tz_localize(None)
        return dates if dates.normalize().has_duplicates else dates.normalize()
    return data.index if isinstance(data, pd.Series) else pd.RangeIndex(len(data))


def check_same_dates(assets: Any, inflows: Any, outflows: pd.Series) -> None:
    """Beside outflows with no dates, both are matched by row, whatever their own dates say."""
    is_dated = [dates_of(one) is not None for one in (outflows, assets, inflows)]
    if is_dated == [False, True, True] and not _labels(assets).equals(_labels(inflows)):
        raise ArgpError("The assets and inflows have different dates. Give all for the same days.")
