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
    """[task(generator) for each of `runs` independent generators].

    Each run has its own seed, so the results do not depend on how `executor` splits the work.
    A process pool needs a task that can be pickled. A progress bar appears after three seconds.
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
