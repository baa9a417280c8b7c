"""Studies of the estimators, the intervals and the forecasts.

    python run.py accuracy [estimators] [coverage] [alarms] [power] [faults] [records] [clusters]
                           [forecasts] [rates] [ratios] [levels [FOLDER]] [reserves [FOLDER]]
                           [hidden [FOLDER]] [--dask[=ADDRESS]]

All but `records` use simulated series: unless a study says otherwise, 3888 days with ξ = 0.5538 and
σ = 11488, from seed 0. Those with a FOLDER also take the files in it.
The work goes to a process pool; with --dask, to a local Dask cluster or the scheduler at ADDRESS,
whose workers must be able to import this folder's `argp_lib` and `benchmarks`.
Prints Markdown tables, and exits with 1 if a target is missed. Each study's docstring, or that of
its module, explains its columns.
"""

import sys
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy import stats

import argp_lib as al
from argp_lib.model._base import VARIANTS

from .checks import alarms, faults, power, records
from .clusters import clusters
from .hidden_level import hidden
from .intervals import coverage
from .levels import levels
from .models import DAYS, SEED, SETTINGS, model_with
from .pools import dask_pool, process_pool
from .report import print_table, run_studies
from .reserves import reserves


def estimation_errors(model: al.TARGP, noise: float, rng: np.random.Generator) -> list[float]:
    data = model.simulate(DAYS, rng=rng) * rng.lognormal(0, noise, DAYS)
    copula, paper = al.fit(data), al.paper_estimates(data)
    estimates = np.array([copula.beta, copula.gamma, paper.beta, paper.gamma])
    return [*(estimates - [model.beta, model.gamma] * 2), copula.variant == model.variant]


def estimators(pool: Executor) -> bool:
    """The columns "copula" and "paper" hold the RMSE of β and of γ; the first must be ≤ 0.035.

    Noise multiplies each value by a lognormal factor with σ = 0.1. The paper's estimator runs with
    the tolerance 0.01, and is not clipped.
    """
    rows, met = [], True
    for beta, gamma, censoring in SETTINGS:
        for variant, noise in [(variant, noise) for variant in VARIANTS for noise in (0, 0.1)]:
            task = partial(estimation_errors, model_with(beta, gamma, censoring, variant), noise)
            runs = np.array(al.monte_carlo(task, 500, rng=SEED, executor=pool))
            rmse, right = np.sqrt(np.mean(runs[:, :4] ** 2, axis=0)), runs[:, 4].mean()
            met &= rmse[:2].max() <= 0.035 and right >= 0.95
            rows.append([
                f"{beta}, {gamma}, {censoring}", variant, f"{noise:.0%}",
                f"{rmse[0]:.3f}, {rmse[1]:.3f}", f"{right:.1%}", f"{rmse[2]:.3f}, {rmse[3]:.3f}",
            ])  # fmt: skip
    print_table(["β, γ, u*", "variant", "noise", "copula", "right variant", "paper"], rows)
    return met


def forecast_scores(model: al.TARGP, level: float, rng: np.random.Generator) -> list[float]:
    data = model.simulate(DAYS, rng=rng)
    fitted, true = (al.backtest(data, level, train=DAYS // 2, model=m) for m in (None, model))
    losses = fitted["quantile_loss"]
    return [
        *losses,
        losses["dynamic"] < losses["static"],
        fitted.rate["dynamic"],
        true.rate["dynamic"],
    ]


def forecasts(pool: Executor) -> bool:
    """At the calibration of §6: fitted on the first half, and scored one day ahead on the second.

    Losses are mean quantile losses as a share of the static one; ± is one standard error. A fitted
    feedback reserve lies on the curve, which carries mass, so it has many tiny breaches.
    """
    rows, met = [], True
    for variant in VARIANTS:
        for level in (0.95, 0.99):
            task = partial(forecast_scores, al.datasets.paper_model(variant), level)
            runs = np.array(al.monte_carlo(task, 300, rng=SEED, executor=pool))
            static, rolling, dynamic, wins, rate, true_rate = runs.mean(axis=0)
            error = runs[:, -1].std() / np.sqrt(len(runs))
            met &= dynamic < static and true_rate <= 1 - level + 2 * error
            rows.append([
                variant, f"{level:.0%}", f"{dynamic / static:.2f}", f"{rolling / static:.2f}",
                f"{wins:.0%}", f"{rate:.2%}", f"{true_rate:.2%} ± {error:.2%}",
            ])  # fmt: skip
    header = ["variant", "level", "dynamic loss", "rolling loss", "dynamic beats static"]
    print_table([*header, "breaches, fitted", "breaches, true parameters"], rows)
    return met


def rejections(path: Callable, reserve: float, level: float, rng: np.random.Generator) -> list:
    scores = al.score_forecasts(path(rng=rng), np.full(DAYS // 2, reserve), level)
    return list(scores[["kupiec_p", "rate_p"]] < 0.05)


def counts(rng: np.random.Generator) -> np.ndarray:
    return rng.poisson(3, DAYS // 2)


def rates(pool: Executor) -> bool:
    """How often the two tests reject a constant reserve: the true quantile, or a lower one."""
    cases: dict[str, tuple] = {}
    for level in (0.95, 0.99):
        for model in map(al.datasets.paper_model, VARIANTS):
            path = partial(model.simulate, DAYS // 2)
            cases[f"{model.variant}, true {level:.0%} quantile"] = (
                path,
                model.quantile(level),
                level,
            )
    independent = al.ARGP(xi=-1, sigma=1, beta=0)
    cases["Poisson counts, true 95% quantile"] = counts, stats.poisson.ppf(0.95, 3), 0.95
    cases["independent, 7.5% breaches for 5%"] = (
        partial(independent.simulate, DAYS // 2),
        0.925,
        0.95,
    )
    rows = []
    for name, case in cases.items():
        runs = al.monte_carlo(partial(rejections, *case), 2000, rng=SEED, executor=pool)
        rows.append([name, *(f"{share:.0%}" for share in np.mean(runs, axis=0))])
    print_table(["1944 days", "`kupiec_p` rejects", "`rate_p` rejects"], rows)
    return True  # it has no target


def ratio_bounds(model: al.TARGP, level: float, rng: np.random.Generator) -> np.ndarray:
    table = al.backtest(model.simulate(DAYS, rng=rng), level, train=DAYS // 2, model=model)
    return table[["quantile_loss", "ratio_lower", "ratio_upper"]].to_numpy()


def ratios(pool: Executor) -> bool:
    """How often a loss ratio's interval holds the ratio of the mean losses over all runs.

    The yardstick is `static`, and the forecasts use the true parameters. The gain of `dynamic`
    comes from rare large clusters, so a series that has none understates it.
    """
    rows = []
    for xi in (0.25, 0.5538):
        for variant in VARIANTS:
            model, row = replace(al.datasets.paper_model(variant), xi=xi), [f"{xi}", variant]
            for level in (0.95, 0.99):
                task = partial(ratio_bounds, model, level)
                losses, lower, upper = np.transpose(
                    al.monte_carlo(task, 500, rng=SEED, executor=pool)
                )
                truth = losses.mean(axis=1, keepdims=True) / losses[0].mean()
                row += [
                    f"{s:.0%}" for s in np.mean((lower <= truth) & (truth <= upper), axis=1)[1:]
                ]
            rows.append(row)
    print_table(
        ["ξ", "variant", "rolling, 95%", "dynamic, 95%", "rolling, 99%", "dynamic, 99%"], rows
    )
    return True  # it has no target


def main(arguments: list[str]) -> None:
    of_the_fit = (estimators, coverage, alarms, power, faults, records, clusters)
    of_the_answers = (forecasts, rates, ratios, levels, reserves, hidden)
    studies: dict[str, Callable[..., bool]] = {s.__name__: s for s in of_the_fit + of_the_answers}
    dask = [word for word in arguments if word.partition("=")[0] == "--dask"]
    names: list[str] = []
    for before, word in pairwise(["", *(word for word in arguments if word not in dask)]):
        if before in ("levels", "reserves", "hidden") and word not in studies:
            folder = Path(word).expanduser()
            if not folder.is_dir():
                sys.exit(f"{folder} is neither a study nor a folder.")
            studies[before] = partial(studies[before], folder=folder)
        else:
            names.append(word)
    with dask_pool(dask[-1].partition("=")[2]) if dask else process_pool() as pool:
        run_studies({name: partial(study, pool) for name, study in studies.items()}, names)


if __name__ == "__main__":
    main(sys.argv[1:])
