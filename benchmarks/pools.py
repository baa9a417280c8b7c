"""Where the runs of a study are done."""

import sys
import warnings
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager

import argp_lib as al


def process_pool() -> Executor:
    _silence_doubts()
    return ProcessPoolExecutor(initializer=_silence_doubts)


@contextmanager
def dask_pool(address: str = "") -> Iterator[Executor]:
    """The cluster at `address`; without one, a worker for each core, reached on loopback only."""
    from distributed import Client, LocalCluster

    with ExitStack() as stack:
        cluster = address or stack.enter_context(
            LocalCluster(
                host="127.0.0.1",
                threads_per_worker=1,
                dashboard_address="127.0.0.1:0",
                scheduler_kwargs={"dashboard": False},
            )
        )
        try:
            client = stack.enter_context(Client(cluster, set_as_default=False))
        except (OSError, ValueError) as error:
            sys.exit(f"No Dask scheduler answers at {address}: {error}")
        _silence_doubts()
        client.run(_silence_doubts)
        yield client.get_executor()


def _silence_doubts() -> None:
    """In a study, doubtful fits count like any other."""
    warnings.simplefilter("ignore", al.ArgpWarning)
