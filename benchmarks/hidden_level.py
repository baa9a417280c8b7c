"""Lesson 20's contest of three hidden levels, run with the lesson's own code on many funds.

A rival wins if its log-likelihood leads both others by more than 10, and the last two columns also
count gaps above 10. The last two rows put a simulated series in each fund's place, and fit again.
One fund's gap between the two directions proves little: a Gaussian level has no direction, and
shows such gaps too.
"""

from concurrent.futures import Executor
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd

import argp_lib as al
from tools.lessons import definitions_of, select_lessons

from .models import SEED
from .report import print_table
from .reserves import data_folder

CLEAR = 10  # a gap in log-likelihood
ARGP, REVERSED, GAUSSIAN = "ARGP", "ARGP reversed", "Gaussian"


@cache
def lesson() -> SimpleNamespace:
    return SimpleNamespace(**definitions_of(select_lessons(["20"])[0]))


def fits(y: np.ndarray, **options: float) -> dict[str, SimpleNamespace]:
    return {rival: lesson().fit_level(y, rival, **options) for rival in lesson().RIVALS}


def without_weeks(y: np.ndarray, dates: pd.DatetimeIndex) -> np.ndarray:
    """A quiet week that comes each year, such as Christmas, would pass for a cut."""
    values = pd.Series(y)
    return (values - values.groupby(dates.day_of_year // 7).transform("mean")).to_numpy()


def logliks(path: Path, rng: np.random.Generator) -> pd.DataFrame:
    """A row for each way to run the contest, and a column for each rival."""
    outflows = al.read_series(path, "RESG_DIA")
    y = lesson().prepared(outflows)
    first, second = fits(y), fits(y, m=0.7)
    contests = {
        "real, as in the lesson": first,
        "real, the better of two starts": {
            rival: max(first[rival], second[rival], key=lambda fit: fit.loglik) for rival in first
        },
        "real, 64 cells": fits(y, count=64),
        "real, less each calendar week's mean": fits(
            without_weeks(y, pd.DatetimeIndex(outflows.index))
        ),
    }
    for truth in (ARGP, GAUSSIAN):
        twin = np.exp(lesson().like(y, truth, first[truth].parameters, rng))
        twin = lesson().prepared(pd.Series(twin, outflows.index))
        contests[f"simulated from each fitted {truth}"] = fits(twin)
    return pd.DataFrame(contests).map(lambda fit: fit.loglik).T


def counts(table: pd.DataFrame) -> list[str]:
    wins = [(table[r] - table.drop(columns=r).max(axis=1) > CLEAR).sum() for r in table]
    direction = table[ARGP] - table[REVERSED]
    return [
        *map(str, [*wins, len(table) - sum(wins)]),
        f"{(table[GAUSSIAN] - table[ARGP] > CLEAR).sum()}",
        f"{(direction > CLEAR).sum()}, {(direction < -CLEAR).sum()}",
    ]


def hidden(pool: Executor, folder: Path | None = None) -> bool:
    folder = folder or data_folder("panel")
    paths = sorted(folder.rglob("*.rds")) if folder else []
    if not paths:
        print("No fund files. Name their folder: python run.py accuracy hidden FOLDER\n")
        return False
    seeds = np.random.default_rng(SEED).spawn(len(paths))
    tables = pd.concat(pool.map(logliks, paths, seeds))
    rows = [[str(name), *counts(table)] for name, table in tables.groupby(level=0, sort=False)]
    header = [f"{len(paths)} funds", *(f"{rival} wins" for rival in tables), "no clear winner"]
    print_table([*header, "Gaussian beats ARGP", "forwards, backwards is better"], rows)
    return True  # it has no target
