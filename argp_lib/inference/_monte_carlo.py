"""Repeat a random task, here or on an executor, with the same results either way."""

import os
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import TypeVar

import numpy as np

from .._checks import Seed, check_count

Result = TypeVar("Result")
_BATCH = 10
_QUIET_SECONDS = 3


def monte_carlo(
    task: Callable[[np.random.Generator], Result],
    runs: int,
    *,
    rng: Seed = None,
    executor: Executor | None = None,
) -> list[Result]:
    """Repeat a random task, and return the list of its results.

    Each run has its own seed, so the results do not depend on how `executor` splits the work.
    A progress bar appears after three seconds.

    Parameters
    ----------
    task
        A function of one NumPy Generator. A process pool needs one that can be pickled.
    runs
        How often it is called, each time with an independent generator.
    rng
        A seed or a NumPy Generator, from which the seeds of the runs are drawn.
    executor
        Any `concurrent.futures` executor, such as a process pool or Dask's
        `Client().get_executor()`. Its workers need the same versions of `argp_lib`, NumPy and
        SciPy. By default the runs take turns in this process.

    Examples
    --------
    >>> model = al.ARGP(xi=0.25, sigma=1, beta=0.8)
    >>> maxima = al.monte_carlo(lambda rng: model.simulate(252, rng=rng).max(), 2000, rng=0)
    >>> share = sum(maximum <= 10 for maximum in maxima) / 2000
    >>> print(f"simulated {share:.2f}; exact {model.max_cdf(10, 252):.2f}")
    simulated 0.70; exact 0.71
    """
    root = np.random.SeedSequence(np.random.default_rng(rng).integers(2**63, size=2).tolist())
    seeds = root.spawn(check_count("runs", runs))
    batches = [seeds[first : first + _BATCH] for first in range(0, len(seeds), _BATCH)]
    run_each = map if executor is None else executor.map
    results: list[Result] = []
    deadline = time.monotonic() + _QUIET_SECONDS
    finished = iter(run_each(partial(_run_batch, task), batches))
    for batch in finished:
        results += batch
        if time.monotonic() > deadline and not os.getenv("TQDM_DISABLE"):
            break
    if len(results) < runs:
        from tqdm.auto import tqdm  # only now: in a notebook even an unseen bar is slow

        with tqdm(total=runs, initial=len(results), leave=False) as bar:
            for batch in finished:
                results += batch
                bar.update(len(batch))
    return results


def _run_batch(
    task: Callable[[np.random.Generator], Result], seeds: Sequence[np.random.SeedSequence]
) -> list[Result]:
    return [task(np.random.default_rng(seed)) for seed in seeds]
