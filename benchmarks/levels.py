"""`return_levels` on real records and in simulated worlds, and the warnings of its rivals.

It reads each CSV file of daily values below FOLDER, by default `records` in ARGP_DATA_DIR. Names
that start with "heat" are scored apart. The manual's 79 records are 55 rivers and 9 basins' rain
from MOPEX, and the rain of 9 and the heat of 6 stations from GHCN-Daily.

Each method is fitted to every second water year and scored on the maxima of the others, both ways
round. The quantile loss is divided by each record's second L-moment, summed, taken as a share of
the GEV's, and averaged over the three periods. A right level is topped in 39.3%, 9.5% and 2.0% of
the years. In a simulated world, the truth comes from 100,000 years.
"""

import os
from collections import Counter
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import argp_lib as al
from argp_lib.inference._process_levels import DISAGREEMENT
from argp_lib.reserves._fitted_static import STATIC_MISFIT

from . import scoring
from .doubts import with_doubts
from .models import SEED
from .report import print_table
from .scoring import OURS, PERIODS, YARDSTICK
from .timing import growth, median_seconds
from .worlds import WORLDS, World, dated, simulated_maxima

Records = dict[str, pd.Series]
RUNS = 1000
TOPPED = [(0.35, 0.44), (0.075, 0.115), (0.012, 0.032)]  # the targets, for each of PERIODS


def read_records(folder: Path | None) -> Records:
    if folder is None:
        if not os.getenv("ARGP_DATA_DIR"):
            return {}
        folder = Path(os.environ["ARGP_DATA_DIR"]).expanduser() / "records"
    records = {}
    for path in sorted(p for p in folder.rglob("*") if p.name.lower().endswith((".csv", ".gz"))):
        try:
            series = al.read_series(path, absent="missing")
            if scoring.yearly_maxima(series).size < 20:
                raise al.ArgpError("it has fewer than 20 whole years of days.")
        except al.ArgpError as error:
            print(f"Left out {path.name}: {error}")
        else:
            records[path.name] = series
    return records


def loss_ratio(table: pd.DataFrame, method: str) -> float:
    """Over the halves of records for which `method` has an answer."""
    losses = table.pivot(index=["record", "half", "period"], columns="method", values="loss")
    sums = losses[losses[method].notna()].groupby("period").sum()
    return float((sums[method] / sums[YARDSTICK]).mean())


def out_of_sample(pool: Executor, records: Records) -> bool:
    scored = pool.map(scoring.scores, records.values())
    table = pd.concat(one.assign(record=name) for name, one in zip(records, scored, strict=True))
    is_heat = table["record"].str.startswith("heat")
    met = True
    for kind, part, target in [("", table[~is_heat], 0.99), ("heat ", table[is_heat], 1.02)]:
        rows = []
        for method, own in part.groupby("method", sort=False):
            answered = own.dropna().groupby("period")[["topped", "years"]].sum()
            rates, refused = answered["topped"] / answered["years"], own["loss"].isna().sum()
            ratio = loss_ratio(part, method) if len(answered) else np.nan
            shares = ", ".join(f"{rate:.1%}" for rate in rates)
            rows.append([method, f"{ratio:.4g}", shares, f"{refused // PERIODS.size}"])
            if method == OURS:
                in_range = [a <= rate <= b for rate, (a, b) in zip(rates, TOPPED, strict=True)]
                met &= bool(ratio <= target and not refused and (kind or all(in_range)))
        if rows:
            title = f"{part['record'].nunique()} real {kind}records"
            topped = "years above the 2, 10 and 50-year level"
            print_table([title, f"loss (target ≤ {target})", topped, "halves refused"], rows)
    return met


def one_run(world: World, years: int, rng: np.random.Generator) -> tuple[np.ndarray, bool]:
    table, doubts = with_doubts(al.return_levels, dated(world, years, rng))
    return table.loc[PERIODS].to_numpy(), bool(doubts)


def in_worlds(pool: Executor) -> bool:
    rows, met = [], True
    for name, world in WORLDS.items():
        maxima = al.monte_carlo(partial(simulated_maxima, world), 250, rng=SEED + 1, executor=pool)
        truth = np.quantile(maxima, np.exp(-1 / PERIODS))
        for years in (20, 50):
            runs = al.monte_carlo(partial(one_run, world, years), RUNS, rng=SEED, executor=pool)
            level, lower, upper = np.transpose([table for table, _ in runs], (2, 0, 1))
            covers = np.mean((lower <= truth) & (truth <= upper), axis=0)
            warns = np.mean([warned for _, warned in runs])
            met &= bool(covers.min() >= 0.88 and warns <= 0.1)
            shares = ", ".join(f"{share:.1%}" for share in covers)
            bias = np.median(level[:, -1]) / truth[-1]
            rows.append([name, f"{years}", shares, f"{bias:.2f}", f"{warns:.1%}"])
    header = ["simulated world", "years", "covered: 2, 10, 50 years (target ≥ 88%)"]
    print_table([*header, "50-year level ÷ truth", "warns (≤ 10%)"], rows)
    return met


def doubts_of(series: pd.Series) -> list[str]:
    return with_doubts(al.return_levels, series)[1]


def warnings_on_records(pool: Executor, records: Records) -> bool:
    doubts = list(pool.map(doubts_of, records.values()))
    warned, kinds = sum(map(bool, doubts)), Counter(key for keys in doubts for key in keys)
    listed = ", ".join(f"{key} {count}" for key, count in kinds.most_common())
    print(f"It warns on {warned} of {len(doubts)} whole records (target at most 25%): {listed}.\n")
    return warned <= len(doubts) / 4


def process_errs(top: float, series: pd.Series) -> tuple[bool, bool]:
    """Is a level off by over half, against the GEV or the peaks? Does the warning come?"""
    result = al.fit(series, threshold=scoring.threshold_for(top, series))
    table, doubts = with_doubts(result.return_levels, PERIODS, rng=SEED, resamples=39)
    others = np.array([scoring.by_gev(series), scoring.by_peaks(series)])
    return is_off(table["level"].to_numpy(), others), DISAGREEMENT in doubts


def static_errs(function: Callable[..., float], series: pd.Series) -> tuple[bool, bool]:
    """The same against the record's own days."""
    amount, doubts = with_doubts(function, series, level=0.99, method="static")
    days = series.dropna().to_numpy()
    seen = function(days, level=0.99, method="rolling", window=days.size)
    return is_off(amount, seen), STATIC_MISFIT in doubts


def is_off(answer: Any, yardstick: Any) -> bool:
    return bool(np.any(np.maximum(answer, yardstick) > 1.5 * np.minimum(answer, yardstick)))


def unless_refused(check: Callable[[pd.Series], Any], series: pd.Series) -> Any:
    try:
        return check(series)
    except al.ArgpError:
        return None


def silent_errors(pool: Executor, records: Records) -> bool:
    checks: dict[str, Callable[[pd.Series], tuple[bool, bool]]] = {
        "TARGP levels, threshold 0": partial(process_errs, 1),
        "TARGP levels, top 10%": partial(process_errs, 0.1),
        "static reserve, 99%": partial(static_errs, al.reserve),
        "static shortfall, 99%": partial(static_errs, al.expected_shortfall),
    }
    rows, met = [], True
    for name, check in checks.items():
        found = [one for one in pool.map(partial(unless_refused, check), records.values()) if one]
        off, warned = np.array(found, dtype=bool).reshape(-1, 2).T
        met &= not (off & ~warned).any()
        counts = len(found), warned.sum(), off.sum(), (off & ~warned).sum()
        rows.append([name, *map(str, counts)])
    print_table(["whole records", "answered", "warned", "off by over half", "in silence (0)"], rows)
    return met


def speed() -> bool:
    short, long = (dated(WORLDS["river"], n, np.random.default_rng(SEED)) for n in (50, 500))
    of_short, of_long = (partial(al.return_levels, series) for series in (short, long))
    (own,), factors = median_seconds(of_short, rounds=11), growth(of_short, of_long)
    print(f"50 simulated years take {1000 * own:.0f} ms. Ten times the days take", end=" ")
    print("{:.1f} times the time and {:.1f} times the memory (target at most 13).".format(*factors))
    if not scoring.HAS_PYEXTREMES:
        print("pyextremes is left out. To install it: python run.py accuracy levels\n")
        return max(factors) <= 13
    rivals = [partial(scoring.by_pyextremes, short, 1000, law) for law in ("genpareto", "expon")]
    theirs, exponential = median_seconds(*rivals, rounds=3)
    print(f"With 1000 resamples, pyextremes takes {theirs:.1f} s for a GPD:", end=" ")
    print(f"{theirs / own:.0f} times as long (target at least 100).")
    print(f"For an exponential tail, which has a closed form, it takes {exponential:.2f} s.\n")
    return max(factors) <= 13 and theirs >= 100 * own


def levels(pool: Executor, folder: Path | None = None) -> bool:
    records = read_records(folder)
    if not records:
        print("No records. Name their folder: python run.py accuracy levels FOLDER\n")
    on_records = (out_of_sample, warnings_on_records, silent_errors)
    met = [bool(records) and study(pool, records) for study in on_records]
    return all([*met, in_worlds(pool), speed()])
