"""`read_series` beside pandas: on a million rows, and on a file just over each limit.

The long files hold a simulated hourly series. Memory is that of a fresh kernel, the library's
import included, and is measured on Linux only.
"""

import gzip
import tempfile
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
import pandas as pd

import argp_lib as al

from .footprint import PEAK_KB
from .kernel import evaluate
from .report import print_table
from .timing import median_seconds


def long_files(folder: Path) -> Iterator[tuple[str, Path, dict[str, Any]]]:
    """Each with the arguments that pandas needs besides `parse_dates`."""
    flows = al.datasets.paper_model().simulate(10**6, rng=0).round(2)
    hours = pd.date_range("1900", periods=flows.size, freq="h", name="date")
    series, path = pd.Series(flows, hours, name="flow"), folder / "long.csv"
    series.to_csv(path)
    yield "ISO dates", path, {}
    series.mask(np.arange(flows.size) % 50 == 0).to_csv(path, sep=";", decimal=",", na_rep="NA")
    yield "semicolons, decimal commas, 2% NA", path, {"sep": ";", "decimal": ","}
    series.to_csv(path, date_format="%d/%m/%Y %H:%M")
    yield "dates with the day first", path, {"dayfirst": True}


def files_over_limits(folder: Path) -> Iterator[tuple[str, Path, dict[str, Any]]]:
    """Each with the arguments of `read_series`."""
    path, row = folder / "large.csv", b"A,2020-01-31,1234.56\n"
    content = b"fund,date,flow\n" + row * 12_000_000
    path.write_bytes(content)
    yield "250 MB", path, {}
    (folder / "large.csv.gz").write_bytes(gzip.compress(content, 1))
    yield "250 MB, once unpacked", folder / "large.csv.gz", {}
    path.write_bytes(content[: -len(row) * 200_000])
    yield "10 million cells", path, {}
    yield "10 million cells after `where`", path, {"where": {"fund": "A"}}
    path.write_bytes(b"flow\n" + b"1" * 100_000_000)
    yield "a line of 1 million characters", path, {}
    path.write_bytes(b"just,some,words\n" * 1_000_000 + row)
    yield "500 rows before the first number", path, {}
    book = openpyxl.Workbook()
    for number in range(1, 10_100):
        book.worksheets[0].cell(number, 1000, 1.5)
    book.save(folder / "large.xlsx")
    yield "10 million cells in a worksheet", folder / "large.xlsx", {}


def refuse(path: Path, **arguments: Any) -> None:
    try:
        al.read_series(path, **arguments)
    except al.ReadError as error:
        if any(word in str(error) for word in ("limit", "million", "500 rows")):
            return
    raise RuntimeError(f"{path.name} was not refused for its size.")


def megabytes(call: str) -> float:
    cell = f"import argp_lib as al\ntry:\n    {call}\nexcept al.ReadError:\n    pass"
    return evaluate([cell], PEAK_KB) * 1024 / 1e6


def reading() -> bool:
    rows, met = [], True

    def add(name: str, seconds: list[float], peak: float, times: int, most: int) -> bool:
        own, theirs = seconds
        figures = [f"{own:.3f} s", f"{theirs:.3f} s", f"{own / theirs:.1f} (≤ {times})"]
        rows.append([name, *figures, f"{peak:.0f} MB (< {most})"])
        return own <= times * theirs and peak < most

    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        for name, path, options in long_files(Path(folder)):
            pandas = partial(pd.read_csv, path, parse_dates=["date"], **options)
            seconds = median_seconds(partial(al.read_series, path), pandas, rounds=7)
            peak = megabytes(f"al.read_series({str(path)!r})")
            met &= add(f"10⁶ rows, {name}", seconds, peak, times=4, most=450)
        for name, path, options in files_over_limits(Path(folder)):
            pandas = partial(pd.read_excel if path.suffix == ".xlsx" else pd.read_csv, path)
            seconds = median_seconds(partial(refuse, path, **options), pandas, rounds=1)
            peak = megabytes(f"al.read_series({str(path)!r}, **{options})")
            met &= add(f"refused: over {name}", seconds, peak, times=3, most=600)
    print_table(["file", "`read_series`", "pandas", "ratio (target)", "peak memory (target)"], rows)
    return met
