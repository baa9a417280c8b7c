"""Timings side by side, as ratios of medians.

    python run.py speed [simulation] [fitting] [scaling] [reserves] [reading] [sliders] [footprint]
                        [reruns] [reports]
    python run.py speed start [--help]   (only when named: it needs a browser)

Prints Markdown tables, and exits with 1 if a target is missed. The numba rows of `simulation`
appear only if numba is installed. The memory in `scaling` is the peak that `tracemalloc` sees.
"""

import sys
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec

import numpy as np
import pandas as pd
from scipy import stats

import argp_lib as al
from argp_lib.model._base import VARIANTS

from .footprint import footprint, reruns
from .reading import reading
from .report import print_table, run_studies
from .reports import reports
from .sliders import sliders
from .timing import Work, growth, median_seconds

MODEL = al.datasets.paper_model()


def step_by_step(
    draws: np.ndarray, xi: float, sigma: float, beta: float, gamma: float, u: float, feedback: bool
) -> np.ndarray:
    """The TARGP as one would first write it. It runs on the uniform scale, its fastest form."""
    shown, state = np.empty(len(draws)), 0.5
    for t in range(len(draws)):
        state = state / (beta + (1 - beta) * state)
        if draws[t, 0] >= beta:
            state = min(state, draws[t, 1])
        shown[t] = state if draws[t, 2] < gamma else draws[t, 3]
        if feedback:
            state = shown[t]
    return np.maximum(sigma * ((1 - shown) ** -xi - 1) / xi - u, 0)


def run_loop(loop: Callable[..., np.ndarray], feedback: bool) -> None:
    draws = np.random.default_rng(0).random((10**6, 4))
    loop(draws, MODEL.xi, MODEL.sigma, MODEL.beta, MODEL.gamma, MODEL.u, feedback)


def simulation() -> bool:
    argp = al.ARGP(MODEL.xi, MODEL.sigma, MODEL.beta)
    cases: dict[str, tuple[Work, float | None]] = {
        "ARGP, 10⁶ steps": (partial(argp.simulate, 10**6, rng=0), 1.1)
    }
    loops = {"plain Python loop": step_by_step}
    if find_spec("numba"):
        import numba

        loops["numba loop"] = numba.njit(step_by_step)
    for variant in VARIANTS:
        simulate, name = al.datasets.paper_model(variant).simulate, f"TARGP, {variant}"
        cases[f"{name}, 10⁶ steps"] = partial(simulate, 10**6, rng=0), 1.8
        cases[f"{name}, 256 paths of 3888"] = partial(simulate, 3888, paths=256, rng=0), 1.8
        for kind, loop in loops.items():
            cases[f"{name}, 10⁶ steps, {kind}"] = (
                partial(run_loop, loop, variant == "feedback"),
                None,
            )
    generator = np.random.default_rng(0)
    scipy = partial(stats.genpareto.rvs, MODEL.xi, 0, MODEL.sigma, 10**6, random_state=generator)
    rows, met = [], True
    for name, (work, target) in cases.items():
        own, theirs = median_seconds(work, scipy, rounds=41 if target else 5)
        met &= target is None or own / theirs <= target
        rows.append(
            [name, f"{1000 * own:.0f} ms", f"{own / theirs:.2f}", f"≤ {target}" if target else ""]
        )
    print_table(["work", "time", "÷ `genpareto.rvs`", "target"], rows)
    return met


def fitting() -> bool:
    times, gains = [], []
    for path in MODEL.simulate(3888, paths=7, rng=0):
        excesses = path[path > 0]
        scipy = partial(stats.genpareto.fit, excesses, floc=0)
        works = scipy, partial(al.fit_gpd, excesses), partial(al.fit, path)
        result = al.fit(path)
        slow = partial(result.conf_int, rng=0), partial(al.check_fit, result, rng=0)
        times.append(median_seconds(*works, rounds=9) + median_seconds(*slow, rounds=1))
        gains.append(al.fit_gpd(excesses).loglik - stats.genpareto.logpdf(excesses, *scipy()).sum())
    theirs, gpd, whole, bootstrap, verdict = np.median(times, axis=0)
    rows = [
        ["`fit_gpd`", f"{1000 * gpd:.1f} ms", f"{theirs / gpd:.0f} times faster", "≥ 30"],
        ["`fit`", f"{1000 * whole:.1f} ms", f"{theirs / whole:.1f} times faster", "≥ 6"],
        ["`conf_int`", f"{bootstrap:.2f} s", f"{bootstrap / theirs:.0f} times its time", "≤ 20"],
        ["`check_fit`", f"{verdict:.2f} s", f"{verdict / theirs:.0f} times its time", "≤ 40"],
        ["gain in log-likelihood, at worst", "", f"{min(gains):+.0e}", "≥ 0"],
    ]
    print_table(
        ["work", "time", f"beside `genpareto.fit` ({1000 * theirs:.0f} ms)", "target"], rows
    )
    # The two log-likelihoods are sums in a different order, so they differ by rounding.
    return theirs >= max(30 * gpd, 6 * whole, bootstrap / 20, verdict / 40) and min(gains) > -1e-9


def scaling() -> bool:
    rows, met = [], True
    for name, n in [("simulate", 10**5), ("simulate", 10**6), ("fit", 3888), ("fit", 10**5)]:
        small, large = (
            partial(al.fit, MODEL.simulate(size, rng=0))
            if name == "fit"
            else partial(MODEL.simulate, size, rng=0)
            for size in (n, 10 * n)
        )
        ratios = growth(small, large)
        met &= max(ratios) <= 13
        rows.append([f"`{name}`", f"{n} to {10 * n}", *(f"{ratio:.1f}" for ratio in ratios)])
    print_table(["work", "days", "time × (target ≤ 13)", "memory × (target ≤ 13)"], rows)
    return met


def reserves() -> bool:
    """One-day adaptive forecasts for the last 2000 days of each fund, then for longer series."""
    forecast = partial(al.liquidity_at_risk, level=0.99, method="adaptive")
    rows, met = [], True
    for name in al.datasets.FUNDS:
        fund = al.datasets.fund(name, stand_in=True)
        scipy = partial(stats.genpareto.fit, fund[fund > 0].to_numpy(), floc=0)
        own, theirs = median_seconds(
            partial(forecast, fund, train=fund.size - 2000), scipy, rounds=7
        )
        met &= own / theirs <= 10
        rows.append(
            [fund.name, f"{1000 * own:.0f} ms", f"{1000 * theirs:.0f} ms", f"{own / theirs:.1f}"]
        )
    print_table(["series", "2000 forecasts", "`genpareto.fit`", "ratio (target ≤ 10)"], rows)
    rows = []
    for variant in VARIANTS:
        days = pd.bdate_range("1900-01-01", periods=40_000)
        path = pd.Series(al.datasets.paper_model(variant).simulate(days.size, rng=0), days)
        small, large = (partial(forecast, path.iloc[: 2 * n], train=n) for n in (2000, 20_000))
        ratios = growth(small, large)
        met &= max(ratios) <= 13
        rows.append([f"simulated, {variant}", "2000 to 20000", *(f"{r:.1f}" for r in ratios)])
    print_table(["series", "forecasts", "time × (target ≤ 13)", "memory × (target ≤ 13)"], rows)
    return met


if __name__ == "__main__":
    if sys.argv[1:2] == ["start"]:
        from .start import main  # only now, since it needs Playwright

        main(sys.argv[2:])
    studies = (simulation, fitting, scaling, reserves, reading, reports, sliders, footprint, reruns)
    run_studies({study.__name__: study for study in studies}, sys.argv[1:])
