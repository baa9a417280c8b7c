"""The files of a report, and a folder for them that overwrites nothing."""

from collections.abc import Iterable, Mapping
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._text import plain_cell
from ..inference._estimate import PARAMETERS
from ..inference._return_levels import PERIODS
from ..series._dates import spacing
from ._answer import attempt
from ._findings import Findings, Reader, text_for

NAMES = ("results.csv", "report.html", "figures.png")
# A stored format: these rows keep their order, and new ones go at the end.
_ROWS = [
    *PARAMETERS,
    *("series", "source", "simulated", "where", "sign", "days", "threshold", "variant"),
    *("level", "horizon", "reserve", "warnings", "reserve_method", "dynamic_reserve", "step"),
    *("check_p_value", "check_fails", "question", "summary"),
    *(f"level_{years}_years" for years in PERIODS),
    *("backtest_passed", "backtest_periods", "backtest_breaches", "backtest_expected"),
    *("loss_ratio", "rolling_reserve", "settings"),
]


def results_table(findings: Findings, reader: Reader) -> pd.DataFrame:
    """A row that does not apply, or cannot be computed, is empty."""
    rows = _of_series(findings, reader) | _of_process(findings) | dict(findings.answer.rows)
    cells = [rows.get(name, np.nan) for name in _ROWS]
    triples = [cell if isinstance(cell, tuple) else (cell, np.nan, np.nan) for cell in cells]
    index = pd.Index(_ROWS, name="quantity")
    return pd.DataFrame(triples, index, ["value", "lower", "upper"], dtype=object)


def csv_bytes(table: pd.DataFrame) -> bytes:
    safe = table.reset_index().map(lambda cell: plain_cell(cell) if isinstance(cell, str) else cell)
    # With a byte-order mark, Excel reads the file as UTF-8.
    return safe.to_csv(index=False).encode("utf-8-sig", "replace")


def claim_folder(folder: Path | None, names: Iterable[str] = NAMES) -> Path:
    """`folder`, if it has none of `names`; else a new argp_results_N in it, or right here."""
    if folder is None or any((folder / name).exists() for name in names):
        return new_folder(folder or Path())
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def new_folder(parent: Path) -> Path:
    parent.mkdir(parents=True, exist_ok=True)
    numbers = count(1)
    while True:
        try:
            (folder := parent / f"argp_results_{next(numbers)}").mkdir()
        except FileExistsError:
            continue
        return folder


def write_files(folder: Path, files: Mapping[str, bytes]) -> Path:
    for name, content in files.items():
        with (folder / name).open("xb") as file:
            file.write(content)
    return folder


def _of_series(findings: Findings, reader: Reader) -> dict[str, Any]:
    settings, process = findings.settings, findings.process
    doubts = [*filter(None, [findings.answer.refusal]), *findings.doubts]
    of_fit = [
        *process.faults(tested=False),
        *process.notes(findings.told, process.intervals, process.verdict),
    ]
    warnings = [*(text_for(d, reader) for d in doubts), *(f"The process: {n}" for n in of_fit)]
    rows = {
        "series": findings.name,
        "source": str(findings.series.attrs.get("source", "")),
        "simulated": findings.is_simulated,
        "where": settings.get("where", ""),
        "sign": -1 if settings.get("outflows are") == "negative" else 1,
        "days": findings.series.size,
        "threshold": process.threshold,
        "warnings": " ".join(warnings),
        "step": spacing(findings.series).step,
        "question": findings.question,
        "summary": findings.summary,
        "settings": findings.settings_text,
    }
    if findings.question == "reserve":
        rows |= {"level": findings.level, "horizon": findings.horizon}
    return rows


def _of_process(findings: Findings) -> dict[str, Any]:
    process = findings.process
    if (result := process.fit.value) is None:
        return {}
    rows: dict[str, Any] = {"variant": result.variant, **result.params}
    if (bounds := process.intervals.value) is not None:
        rows |= {name: (rows[name], *bounds.loc[name]) for name in PARAMETERS}
    if verdict := process.verdict.value:
        fails = " ".join(verdict.table.index[verdict.table["fails"]])
        rows |= {"check_p_value": verdict.p_value, "check_fails": fails}
    if findings.question == "reserve":
        dynamic = attempt(lambda: process.forecaster(findings.horizon).next_reserve(findings.level))
        rows["dynamic_reserve"] = dynamic.value
    return rows
