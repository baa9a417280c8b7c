"""Whether `fit` and `check_fit` are quiet on the model's own data, and speak up on others.

In `alarms`, "QQ band left" is the share of series that leave the pointwise QQ envelope somewhere.
In `power`, the columns after "rejected" say how often each aspect fails. A weaker form of each
process in rivals.py would be rejected less often.
"""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial

import numpy as np
import pandas as pd

import argp_lib as al
from argp_lib.inference._doubts import BAD_TAIL
from argp_lib.inference._process_levels import DISAGREEMENT
from argp_lib.model._base import VARIANTS

from .doubts import with_doubts
from .models import DAYS, SEED, SETTINGS, label, model_with
from .report import print_table
from .rivals import RIVALS, Path

RUNS = 200


def reactions(model: al.TARGP, days: int, rng: np.random.Generator) -> list[bool]:
    result = al.fit(model.simulate(days, rng=rng))
    qq = al.envelope(result, "qq", rng=rng)
    leaves_band = ((qq["observed"] < qq["lower"]) | (qq["observed"] > qq["upper"])).any()
    return [bool(result.notes), al.check_fit(result, rng=rng).p_value <= 0.05, leaves_band]


def alarms(pool: Executor) -> bool:
    rows, met = [], True
    cases = [(model_with(*setting, variant), DAYS) for setting in SETTINGS for variant in VARIANTS]
    cases += [(model_with(0.995, 0.55, 0.2, variant, xi=0.4), 2500) for variant in VARIANTS]
    for model, days in cases:
        count = 750 if model == cases[0][0] else 250  # the paper's own model gets a closer look
        runs = al.monte_carlo(partial(reactions, model, days), count, rng=SEED, executor=pool)
        warns, rejects, leaves = np.mean(runs, axis=0)
        met &= rejects <= 0.15 if model.beta == 0.995 else warns <= 0.03 and 0.02 <= rejects <= 0.09
        rows.append([label(model), f"{days}", f"{warns:.1%}", f"{rejects:.1%}", f"{leaves:.0%}"])
    print_table(["ξ, β, γ, u*", "days", "`fit` warns", "`check_fit` rejects", "QQ band left"], rows)
    return met


def failing_aspects(simulate: Path, rng: np.random.Generator) -> pd.Series:
    return al.check_fit(al.fit(simulate(rng)), rng=rng).table["fails"]


def power(pool: Executor) -> bool:
    rows, met = [], True
    for name, simulate in RIVALS.items():
        task = partial(failing_aspects, simulate)
        fails = pd.DataFrame(al.monte_carlo(task, RUNS, rng=SEED, executor=pool))
        rejected = fails.any(axis=1).mean()
        met &= rejected >= 0.9
        rows.append([name, f"{rejected:.1%}", *(f"{share:.0%}" for share in fails.mean())])
    print_table(["series", "rejected", *fails.columns], rows)
    return met


def rounded(step: float, values: np.ndarray) -> np.ndarray:
    return step * np.round(values / step)


def with_trend(factor: float, values: np.ndarray) -> np.ndarray:
    return values * np.geomspace(1, factor, values.size)


def spoilt_fit(spoil: Callable, key: str, rng: np.random.Generator) -> list[float]:
    values = al.MARGP(0.25, 1, 0.7, 0.7).simulate(DAYS, rng=rng)
    result, doubts = with_doubts(al.fit, spoil(values))
    return [al.fit(values).xi, result.xi, key in doubts]


def faults(pool: Executor) -> bool:
    """Rounding and trends. The last case of each kind must be noticed."""
    steps = (0.02, 0.1, 0.2, 0.5)
    cases = {f"rounded to {s} σ": (partial(rounded, s), "coarse rounding") for s in steps}
    cases |= {f"{f}-fold trend": (partial(with_trend, f), "drift") for f in (2, 5, 20)}
    means = {
        name: np.mean(al.monte_carlo(partial(spoilt_fit, *case), RUNS, rng=SEED, executor=pool), 0)
        for name, case in cases.items()
    }
    rows = [[name, f"{m[0]:.2f}", f"{m[1]:.2f}", f"{m[2]:.0%}"] for name, m in means.items()]
    print_table(["fault", "mean ξ before", "after", "`fit` names it"], rows)
    return min(means["rounded to 0.5 σ"][2], means["20-fold trend"][2]) >= 0.95


def records(_pool: Executor) -> bool:
    """The real series at threshold 0: the years that topped their 100-year level."""
    series = [al.datasets.fund(name) for name in al.datasets.FUNDS]
    rows, met = [], True
    for data in series + [al.datasets.river(name) for name in al.datasets.RIVERS]:
        result, of_fit = with_doubts(al.fit, data)
        table, of_levels = with_doubts(result.return_levels, 100, rng=SEED, resamples=39)
        level, maxima = table["level"].iloc[0], data.groupby(data.index.year).max()
        by_fit, by_levels = BAD_TAIL in of_fit, DISAGREEMENT in of_levels
        met &= (maxima > level).sum() < 3 or (by_fit and by_levels)
        answers = ["yes" if warned else "no" for warned in (by_fit, by_levels)]
        rows.append([data.name, f"{(maxima > level).sum()} of {maxima.size}", *answers])
    print_table(["series", "years above", "`fit` warns of the tail", "`return_levels` warns"], rows)
    return met
