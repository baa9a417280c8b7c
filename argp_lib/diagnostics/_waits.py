"""The waits between exceedances, also where days are missing."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._checks import Array, check_count, check_number
from .._doubt import Doubt, warn
from .._errors import ArgpError
from ..series._values import as_values

Counts = NDArray[np.int64]

_MANY_BREAKS = 0.15  # per observed day


class Waits(NamedTuple):
    """One entry for each exceedance but the last."""

    quiet: Counts  # the observed quiet days before the next observed exceedance
    in_view: Array  # the days that pass before the next missing one; infinite if none comes

    def starting_in_view(self, days: int = 1) -> Counts:
        """The waits whose first `days` are observed. That favours no length over another."""
        return self.quiet[self.in_view >= days]


def interarrival_times(
    data: ArrayLike, *, threshold: float = 0.0, burn_in: int = 0
) -> NDArray[np.int64]:
    """L: the quiet days between consecutive exceedances.

    The clock stops on missing days, and goes on afterwards, so long waits are kept. A wait that
    begins with a missing day is left out, since nobody saw whether the cluster went on.

    Parameters
    ----------
    data, threshold
        The series, and the level that an exceedance lies strictly above.
    burn_in
        The number of days to drop at the start.

    Examples
    --------
    >>> al.interarrival_times([3, 5, 0, 0, None, 0, 2]).tolist()
    [0, 3]
    """
    values = as_values(data)
    if check_count("burn_in", burn_in, 0) >= values.size:
        raise ArgpError(f"burn_in must be less than the {values.size} days; got {burn_in}.")
    values = values[int(burn_in) :]
    check_breaks(values)
    return waits_between(values, check_number("threshold", threshold)).starting_in_view()


def waits_between(values: Array, threshold: float) -> Waits:
    missing = np.isnan(values)
    days = np.flatnonzero(values > threshold)
    quiet = np.diff(days - missing.cumsum()[days]) - 1
    missing_days = np.append(np.flatnonzero(missing), np.inf)
    next_missing = missing_days[np.searchsorted(missing_days, days[:-1])]
    return Waits(quiet.astype(np.int64), (next_missing - days[:-1] - 1).astype(float))


def check_breaks(values: Array) -> None:
    missing = np.isnan(values)
    breaks = np.count_nonzero(missing[1:] & ~missing[:-1])
    if breaks >= 10 and breaks > _MANY_BREAKS * np.count_nonzero(~missing):
        doubt = Doubt(
            "many breaks",
            cause=f"Missing days break the series {breaks} times.",
            effect="They may hide whole clusters, so the waits, and what is estimated from them, "
            "are only rough.",
        )
        warn(doubt)
