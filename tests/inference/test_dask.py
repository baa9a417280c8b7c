"""One seed gives one result, also on a Dask cluster. This one is local, on loopback."""

from contextlib import nullcontext

import pandas as pd
import pytest

import argp_lib as al
from benchmarks import accuracy
from benchmarks.pools import dask_pool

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


@pytest.mark.slow
def test_a_study_prints_the_same_on_a_cluster_that_is_running(executor, monkeypatch, capsys):
    def run(*options):
        with pytest.raises(SystemExit):
            accuracy.main(["forecasts", *options])
        return capsys.readouterr().out

    def tasks_done():
        return client.run(lambda dask_worker: dask_worker.state.executed_count)

    client, in_full = executor._client, al.monte_carlo
    assert client.scheduler.address.startswith("tcp://127.0.0.1:")
    monkeypatch.setattr(al, "monte_carlo", lambda task, _runs, **how: in_full(task, 11, **how))
    before, on_dask = tasks_done(), run(f"--dask={client.scheduler.address}")
    assert tasks_done() != before and "| latent | 99%" in on_dask
    monkeypatch.setattr(accuracy, "process_pool", nullcontext)  # no executor: one process
    assert run() == on_dask
