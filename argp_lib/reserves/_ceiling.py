"""What no forecast may top: twice the record, and what the fund owns and takes in."""

import numpy as np

from .._checks import Array
from ._base import YEAR, completed_sums, horizon_sums, known_by_then

RECORD_FACTOR = 2
SHAPE = 0.5  # at levels that the history is too short for, it grows like a tail with this ξ


class Ceiling:
    """A heavy tail times a level that has just jumped can ask for absurd sums."""

    def __init__(
        self, values: Array, horizon: int, assets: Array | None, inflows: Array | None
    ) -> None:
        completed = known_by_then(completed_sums(values, horizon), horizon)
        self.record = completed.expanding().max().clip(lower=0).to_numpy()
        self.periods = np.maximum(completed.notna().cumsum().to_numpy() / horizon, 1)
        self.funds = np.full(values.size + 1, np.nan)
        if assets is not None:
            owned = np.r_[np.nan, assets]
            self.funds = owned + (owned > 0) * _intake(values, horizon, assets, inflows)

    def at(self, levels: Array, first: int) -> Array:
        """A row for each day first, ..., n, and a column for each level."""
        rarer_than_record = np.maximum(1 / np.outer(self.periods[first:], 1 - levels), 1)
        by_record = RECORD_FACTOR * self.record[first:, None] * rarer_than_record**SHAPE
        return np.nan_to_num(np.fmin(by_record, self.funds[first:, None]), nan=np.inf)


def _intake(values: Array, horizon: int, assets: Array, inflows: Array | None) -> Array:
    """The most that came in within one horizon of the last year, for a fund that has needed it.

    Such a fund has paid out more in a horizon than it began it with, and not just once, as
    any fund does that is emptied. For all others it is 0.
    """
    before = np.r_[np.nan, assets[:-1]]
    possible = np.minimum(values, before + (0 if inflows is None else np.nan_to_num(inflows)))
    needed = completed_sums(possible, horizon) > before
    came_in = horizon_sums(assets - before + np.nan_to_num(values), horizon)
    most = known_by_then(came_in, horizon).rolling(YEAR, min_periods=1).max().clip(lower=0)
    was_needed = known_by_then(needed, horizon).rolling(YEAR, min_periods=1).sum() > horizon
    return most.where(was_needed, 0).fillna(0).to_numpy()
