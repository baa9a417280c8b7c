"""How long a report takes."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

import argp_lib as al

from .report import print_table


def reports() -> bool:
    """For 50 years of simulated days: the median of three runs."""
    days = pd.date_range("1970-01-01", "2019-12-31", name="date")
    series = pd.Series(al.ARGP(0.2, 10, 0.8).simulate(days.size, rng=0), days, name="flow")
    rows, met = [], True
    with tempfile.TemporaryDirectory() as folder:
        series.to_csv(Path(folder, "flow.csv"))
        for question in ("levels", "reserve"):
            command = [sys.executable, "-m", "argp_lib.reports", "flow.csv", "--question", question]
            clock = []
            for _ in range(3):
                start = time.perf_counter()
                al.report(series, question)
                answered = time.perf_counter()
                subprocess.run(command, cwd=folder, check=True, capture_output=True)
                clock.append([answered - start, time.perf_counter() - answered])
            summary, whole = np.median(clock, axis=0)
            met &= summary <= 1 and whole <= 8
            rows.append([f"`{question}`", f"{summary:.2f} s", f"{whole:.1f} s"])
    print_table(["question", "summary (target ≤ 1 s)", "`argp-report` (target ≤ 8 s)"], rows)
    return met
