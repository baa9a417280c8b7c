"""Wall times and memory, side by side."""

import time
import tracemalloc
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


def peak_bytes(work: Work) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def growth(small: Work, large: Work) -> tuple[float, float]:
    """How many times the time, and the memory."""
    quick, slow = median_seconds(small, large, rounds=9)
    return slow / quick, peak_bytes(large) / peak_bytes(small)
