"""The adaptive reserve when it is told a fund's books and tax days, and on scheduled payments.

"most ÷ record" is the largest reserve over the largest outflow, "on tax days" the breach rate on
those days, and "told of dates" counts the backtests that warn of recurring breaches.

The US Treasury's payments are the CSV files in the folder `treasury` of ARGP_DATA_DIR, with the
columns `date` and `outflow`. They are given no events.
"""

from collections.abc import Mapping
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import argp_lib as al
from argp_lib.reserves._backtest import Replay, score_table
from argp_lib.reserves._base import quantile_loss
from argp_lib.reserves._request import Request

from .doubts import with_doubts
from .report import print_table

START_UP_DAYS = 252
LEVELS = (0.95, 0.99, 0.999)
PAIR = ("rolling", "adaptive")
NOTHING, EVERYTHING = "outflows only", "assets, inflows, tax days"
HEADINGS = ["wins", "median", "worst", "breaches", "most ÷ record"]


def tax_days(dates: pd.Index) -> pd.DatetimeIndex:
    """The last working days of May and November, when Brazil collects a tax from funds."""
    days = pd.DatetimeIndex(dates)
    days = days[days.month.isin([5, 11]) & (days.day > 24)]
    return days[~days.to_period("M").duplicated(keep="last")]


def replayed(series: pd.Series, horizon: int, **known: Any) -> pd.DataFrame:
    """The adaptive reserve on the second half: a row for each level, or for 95% if it is a sum."""
    train, rows = series.size // 2, {}
    replay = Replay(series, train, PAIR, Request(0.95, horizon=horizon, **known))
    is_tax_day = series.index[train:].isin(tax_days(series.index))
    for level in LEVELS if horizon == 1 else LEVELS[:1]:
        table = replay.table(level)
        held = table["adaptive"].to_numpy()
        rows[level] = {
            **with_doubts(score_table, table, level, horizon)[0].loc["adaptive"],
            "loss_of_all": np.nanmean(quantile_loss(table["outcome"].to_numpy(), held, level)),
            "on_tax_days": np.mean((table["outcome"] > held)[is_tax_day]),
            "over_record": held.max() / np.nanmax(series.rolling(horizon).sum()),
            "is_told": bool(replay.yearly_doubts("adaptive", held)),
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def fund_scores(path: Path, series: pd.Series) -> pd.DataFrame:
    """Indexed by what is known, the horizon and the level."""
    assets, inflows = (al.read_series(path, column) for column in ("VL_PATRIM_LIQ", "CAPTC_DIA"))
    stages: dict[str, dict[str, Any]] = {NOTHING: {}, "assets": {"assets": assets}}
    stages["assets, inflows"] = stages["assets"] | {"inflows": inflows}
    stages[EVERYTHING] = stages["assets, inflows"] | {"events": tax_days(series.index)}
    runs = [(name, 1) for name in stages] + [(NOTHING, 5), (EVERYTHING, 5)]
    return pd.concat({(name, h): replayed(series, h, **stages[name]) for name, h in runs})


def summary(scores: pd.DataFrame) -> list[str]:
    ratios = scores["loss_ratio"]
    return [
        f"{(ratios < 1).sum()}",
        f"{ratios.median():.3f}",
        f"{ratios.max():.2f}",
        f"{scores.breaches.sum() / scores.days.sum():.2%}",
        f"{scores.over_record.max():.1f}",
    ]


def with_what_is_known(pool: Executor, funds: Mapping[Path, pd.Series]) -> bool:
    try:
        table = pd.concat(pool.map(fund_scores, funds, funds.values()))
    except al.ArgpError as error:
        print(f"The study of assets and inflows is left out: {error}\n")
        return False
    groups, rows = dict(iter(table.groupby(level=[0, 1, 2], sort=False))), []
    for known, horizon, level in sorted(groups, key=lambda key: key[1:]):
        scores = groups[known, horizon, level]
        yearly = [f"{scores.on_tax_days.mean():.1%}", f"{scores.is_told.sum()}"]
        label = f"{100 * level:g}%, {horizon} day(s)"
        rows.append([known, label, *summary(scores), *(yearly if horizon == 1 else ["", ""])])
    print_table([f"{len(funds)} funds", "", *HEADINGS, "on tax days", "told of dates"], rows)
    plain, told = groups[NOTHING, 5, 0.95], groups[EVERYTHING, 5, 0.95]
    gain, in_backtest = (
        1 - np.exp(np.log(told[loss].to_numpy() / plain[loss].to_numpy()).mean())
        for loss in ("loss_of_all", "quantile_loss")
    )
    print(
        f"Five-day sums lose {gain:.1%} less than with the outflows only, as a geometric mean;\n"
        f"{in_backtest:.1%} on every fifth of them, which is what a backtest scores.\n"
    )
    ratios = groups[EVERYTHING, 1, 0.99]["loss_ratio"]
    met = (ratios < 1).mean() >= 47 / 53 and ratios.median() <= 0.83 and ratios.max() <= 1.15
    return bool(met and groups[EVERYTHING, 1, 0.95].on_tax_days.mean() <= 0.1 and gain >= 0.08)


def payment_scores(path: Path) -> pd.DataFrame:
    return replayed(with_doubts(al.read_series, path, "outflow")[0], horizon=1)


def on_payments(pool: Executor, folder: Path | None) -> bool:
    if folder is None or folder.name != "treasury":
        print("The payments are left out: ARGP_DATA_DIR has no folder treasury.\n")
        return False
    paths = sorted(folder.glob("*.csv"))
    table = pd.concat(pool.map(payment_scores, paths))
    rows = [
        [f"{100 * level:g}%", *summary(scores), f"{scores.is_told.sum()}"]
        for level in LEVELS
        for scores in [table.loc[[level]]]
    ]
    print_table([f"{len(paths)} kinds of payment", *HEADINGS, "told of dates"], rows)
    ratios = table["loss_ratio"].drop(0.999).groupby(level=0)
    return bool((ratios.median() <= 0.93).all() and (ratios.max() <= 1.2).all())
