import json
import subprocess
import sys

import pytest

PROGRAM = """
import argp_lib as al
al.inference._monte_carlo._QUIET_SECONDS = {quiet}
print(al.monte_carlo(lambda rng: rng.random(), 35, rng=0))
"""


@pytest.fixture
def run(monkeypatch):
    """In a new process, because tqdm reads TQDM_DISABLE once, when it is imported."""
    monkeypatch.delenv("TQDM_DISABLE")
    return lambda quiet: subprocess.run(
        [sys.executable, "-c", PROGRAM.format(quiet=quiet)], capture_output=True, check=True
    )


def test_only_a_long_run_shows_a_bar_and_the_results_are_the_same(run):
    short, long = run(quiet=3), run(quiet=-1)
    assert short.stderr == b"" and b"10/35" in long.stderr
    assert short.stdout == long.stdout
    assert len(set(json.loads(long.stdout))) == 35
