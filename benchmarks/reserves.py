"""The adaptive reserve on real funds, payments and rivers and on the simulated twin.

It reads the CVM columns of each .rds or .csv file below FOLDER, by default `panel` in
ARGP_DATA_DIR; funds.txt lists the 53 of the manual, each with at least 3000 days and redemptions on
over 30% of them. It drops each fund's first 252 days, and scores the second half. CAViaR and
`dynamic` are fitted once, to the first half.

A win is a quantile loss below that of the rolling 250-day quantile, and a clear one has its whole
95% interval on one side. "median" and "worst" are loss ratios. "rate" and "joint" count the funds
that pass each test. The twins' columns are means over 100 simulated series.
"""

import os
from concurrent.futures import Executor
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import optimize, signal

import argp_lib as al
from argp_lib.model._base import VARIANTS
from argp_lib.reserves._adaptive import PARTS, Adaptive, check_history
from argp_lib.reserves._backtest import score_table
from argp_lib.reserves._base import horizon_sums, quantile_loss

from .flows import START_UP_DAYS, on_payments, with_what_is_known
from .report import print_table

TWINS = 100
STAGES = {
    "GPD tail alone": (),
    "calendar alone": ("calendar",),
    "level alone": ("level",),
    "level and calendar": ("level", "calendar"),
}
MEMBERS = {"fast level alone": "fast", "process alone": "process"}
# For (level, horizon): the largest median, then how many of 53 funds must win and pass `rate_p`.
FUND_TARGETS = {(0.95, 1): (0.88, 48, 45), (0.99, 1): (0.87, 46, 0), (0.95, 5): (0.88, 0, 0)}
LARGEST_RATIOS = {
    "simulated twin, feedback": 0.61,
    "simulated twin, latent": 0.70,
    "tippecanoe": 0.22,
    "wildcat": 0.37,
}


def caviar(values: np.ndarray, level: float, train: int, horizon: int) -> np.ndarray:
    """q_t = a + b q_{t-1} + c x_{t-1} (Engle and Manganelli, 2004), fitted to values[:train]."""
    unit = np.nanmean(values[:train]) or 1.0
    x = np.nan_to_num(values / unit, nan=1.0)
    outcomes = horizon_sums(values[:train] / unit, horizon)
    start = np.nanquantile(outcomes[:250], level)

    def path(parameters: np.ndarray, days: int) -> np.ndarray:
        a, b, c = parameters
        return signal.lfilter([1], [1, -b], np.r_[start, a + c * x[: days - 1]])

    def loss(parameters: np.ndarray) -> float:
        return float(np.nanmean(quantile_loss(outcomes, path(parameters, train), level)))

    bounds = [(0, None), (0, 0.999), (0, None)]
    guesses = [[horizon * (1 - b), b, 2 * horizon * (1 - b)] for b in (0.1, 0.7, 0.95)]
    fits = [optimize.minimize(loss, g, method="Nelder-Mead", bounds=bounds) for g in guesses]
    return unit * path(min(fits, key=lambda found: found.fun).x, values.size)[train:]


def scores(level: float, horizon: int, series: pd.Series) -> pd.DataFrame:
    """A row for each method, scored on the second half."""
    train, values = series.size // 2, series.to_numpy()
    forecast = partial(al.liquidity_at_risk, series, level, train=train, horizon=horizon)
    held = {"rolling": forecast(method="rolling").to_numpy()}
    try:
        held["dynamic"] = forecast(method="dynamic").to_numpy()
    except al.FitError as error:
        print(f"No dynamic reserve for {series.attrs['source']}: {error}")
    held["CAViaR"] = caviar(values, level, train, horizon)
    for name, parts in STAGES.items():
        held[name] = Adaptive(series.iloc[:-1], horizon, parts=parts).reserves(level, train)
    whole = al.adaptive_parts(series, level, train=train, horizon=horizon)
    for name, member in MEMBERS.items():
        # All are scored on the same days, so the rolling quantile fills in where no process fits.
        held[name] = np.where(whole[member].isna(), held["rolling"], whole[member])
    if (level, horizon) != (0.95, 5):  # each of these would simulate the process's sums again
        for part in ("rolling", "correction"):
            without = Adaptive(series.iloc[:-1], horizon, parts=set(PARTS) - {part})
            held[f"without {part}"] = without.reserves(level, train)
    held["adaptive"] = whole["reserve"].to_numpy()
    outcomes = horizon_sums(values, horizon)[train:]
    return score_table(pd.DataFrame(held | {"outcome": outcomes}), level, horizon)


def score_all(pool: Executor, series: list[pd.Series], level: float, horizon: int) -> pd.DataFrame:
    return pd.concat(pool.map(partial(scores, level, horizon), series))


def data_folder(name: str) -> Path | None:
    """The subfolder of ARGP_DATA_DIR with this name, or else the whole."""
    if not os.getenv("ARGP_DATA_DIR"):
        return None
    folder = Path(os.environ["ARGP_DATA_DIR"]).expanduser()
    return folder / name if (folder / name).is_dir() else folder


def read_funds(folder: Path) -> dict[Path, pd.Series]:
    funds = {}
    for path in sorted(p for p in folder.rglob("*") if p.suffix.lower() in (".rds", ".csv")):
        try:
            series = al.read_series(path, "RESG_DIA").iloc[START_UP_DAYS:]
            al.liquidity_at_risk(series, train=series.size // 2, horizon=5, method="rolling")
            check_history(series, series.size // 2, horizon=5)
        except al.ArgpError as error:
            print(f"Left out {path.name}: {error}")
        else:
            funds[path] = series
    return funds


def on_funds(pool: Executor, funds: list[pd.Series]) -> bool:
    met = True
    for (level, horizon), (median, wins, passes) in FUND_TARGETS.items():
        table, rows = score_all(pool, funds, level, horizon), []
        for name in table.index.unique():
            one = table.loc[[name]]
            ratios = one["loss_ratio"]
            rows.append([
                name, f"{(ratios < 1).sum()}", f"{(one.ratio_upper < 1).sum()}",
                f"{(one.ratio_lower > 1).sum()}", f"{ratios.median():.3f}", f"{ratios.max():.2f}",
                f"{one.rate.median():.1%}", f"{(one.rate_p > 0.05).sum()}",
                f"{(one.joint_p > 0.05).sum()}",
            ])  # fmt: skip
        title = f"{len(funds)} funds, {level:.0%}, {horizon} day(s)"
        counts = ["wins", "clear wins", "clear losses"]
        print_table([title, *counts, "median", "worst", "breaches", "rate", "joint"], rows)
        ours = table.loc[["adaptive"]]
        met &= ours.loss_ratio.median() <= median and (ours.loss_ratio < 1).mean() >= wins / 53
        met &= (ours.rate_p > 0.05).mean() >= passes / 53
        met &= level != 0.99 or ours.loss_ratio.max() <= 1.5
    return met


def on_twins_and_rivers(pool: Executor) -> bool:
    groups = {
        f"simulated twin, {variant}": [
            al.datasets.paper_twin(rng=seed, variant=variant) for seed in range(TWINS)
        ]
        for variant in VARIANTS
    }
    try:
        groups |= {name: [al.datasets.river(name)] for name in al.datasets.RIVERS}
    except al.DataUnavailableError as error:
        print(f"The rivers are left out: {error}\n")
    columns, met = {}, len(groups) > len(VARIANTS)
    for name, group in groups.items():
        table = score_all(pool, [series.iloc[START_UP_DAYS:] for series in group], 0.95, 1)
        means = table.groupby(level=0, sort=False).mean()
        columns[name] = [f"{row.loss_ratio:.2f}, {row.rate:.1%}" for row in means.itertuples()]
        ratio, rate = means.loc["adaptive", ["loss_ratio", "rate"]]
        met &= ratio <= LARGEST_RATIOS[name] and 0.04 <= rate <= 0.06
    rows = [list(row) for row in zip(means.index, *columns.values(), strict=True)]
    print_table(["95%: loss ratio, breaches", *columns], rows)
    return met


def reserves(pool: Executor, folder: Path | None = None) -> bool:
    folder = folder or data_folder("panel")
    funds = read_funds(folder) if folder else {}
    if not funds:
        print("No fund files. Name their folder: python run.py accuracy reserves FOLDER\n")
    met = bool(funds) and on_funds(pool, list(funds.values())) & with_what_is_known(pool, funds)
    return met & on_payments(pool, data_folder("treasury")) & on_twins_and_rivers(pool)
