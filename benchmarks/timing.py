"""Wall times, side by side."""

import time
from collections.abc import Callable

import numpy as np

Work = Callable[[], object]


def median_seconds(*works: Work, rounds: int) -> list[float]:
    """The works take turns, so that a slow spell of the machine hits all of them."""
    seconds = np.empty((rounds + 1, len(works)))
    for turn, column in np.ndindex(seconds.shape):
        start = time.perf_counter()
        works[column]()
        seconds[turn, column] = time.perf_counter() - start
    return np.median(seconds[1:], axis=0).tolist()  # the first round warms up
