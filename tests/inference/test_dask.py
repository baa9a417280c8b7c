"""One seed gives one result, also on a Dask cluster. This one is local, on loopback."""

import subprocess
import sys

import pandas as pd
import pytest

import argp_lib as al
from benchmarks.pools import dask_pool
from tools.lessons import ROOT

pytest.importorskip("distributed", reason="Dask is optional: pip install -e '.[dask]'")

CALLS = {
    "conf_int": lambda result, **how: result.conf_int(resamples=59, **how),
    "block": lambda result, **how: result.conf_int(method="block", resamples=59, **how),
    "return_levels": lambda result, **how: result.return_levels([2, 9], 250, resamples=59, **how),
    "check_fit": lambda result, **how: al.check_fit(result, runs=59, **how).table,
    "envelope": lambda result, **how: al.envelope(result, "dependence", runs=59, **how),
    "monte_carlo": lambda _, **how: pd.DataFrame(al.monte_carlo(lambda g: g.random(2), 95, **how)),
}


@pytest.fixture(scope="module")
def executor():
    with dask_pool() as pool:
        yield pool


@pytest.mark.parametrize("name", CALLS)
def test_every_digit_is_that_of_one_process(executor, name):
    result = al.fit(al.datasets.paper_twin(rng=0))
    alone, spread = (CALLS[name](result, rng=5, executor=one) for one in (None, executor))
    pd.testing.assert_frame_equal(spread, alone, check_exact=True)


def test_a_study_prints_the_same_on_a_cluster_that_is_running(executor):
    address = executor._client.scheduler.address
    assert address.startswith("tcp://127.0.0.1:")
    # The studies are long, so this one gets 20 runs for each row.
    program = (
        "import sys, argp_lib as al; from benchmarks.accuracy import main; full = al.monte_carlo;"
        "al.monte_carlo = lambda task, runs, **how: full(task, 20, **how); main(sys.argv[1:])"
    )
    command = [sys.executable, "-c", program, "forecasts", f"--dask={address}"]
    handled = executor._client.run(lambda dask_worker: dask_worker.state.executed_count)
    on_dask, on_pool = (
        subprocess.run(words, cwd=ROOT, capture_output=True).stdout
        for words in (command, command[:-1])
    )
    assert on_dask == on_pool and b"| latent | 99%" in on_dask
    assert executor._client.run(lambda dask_worker: dask_worker.state.executed_count) != handled
