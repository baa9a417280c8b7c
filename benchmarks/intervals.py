"""How often the 95% intervals cover the truth.

The first table is for the default intervals and the 100-year level. "widening" is their mean width
over that of plain percentiles, for the parameter where this is largest. "warned" is the share of
fits that warn of too few independent stretches. The second table has no target.

With 300 series a row, a share near 95% has a standard error of 1.3 points.
"""

from concurrent.futures import Executor
from functools import partial

import numpy as np

import argp_lib as al
from argp_lib.inference._estimate import PARAMETERS
from argp_lib.inference._intervals import covering_bounds
from argp_lib.model._base import VARIANTS

from .models import DAYS, SEED, label, model_with
from .report import print_table

RUNS = 300
PER_YEAR = 252
HARD = (
    (model_with(0.995, 0.55, 0.2, "latent", xi=0.4), 2500),
    (model_with(0.8, 0.8, 0.95, "feedback", xi=0.25), 4000),
    (model_with(0.98, 1.0, 0.2, "feedback", xi=0.25), 2500),
)
_COLUMNS = ["ξ", "σ_u", "β", "γ", "u*"]


def default_intervals(model: al.TARGP, days: int, rng: np.random.Generator) -> list[bool]:
    """Whether each of six intervals holds the truth, and whether `fit` warned of few stretches."""
    result = al.fit(model.simulate(days, rng=rng))
    level = result.return_levels(100, PER_YEAR, rng=rng)[["lower", "upper"]]
    lower, upper = np.vstack([result.conf_int(rng=rng), level]).T
    truth = [*(getattr(model, name) for name in PARAMETERS), model.return_level(100 * PER_YEAR)]
    warned = any("stretches" in note for note in result.notes)
    return [*((lower <= truth) & (truth <= upper)), warned]


def widths(model: al.TARGP, days: int, rng: np.random.Generator) -> list[np.ndarray]:
    """Of the default intervals, and of the plain percentiles of the same refits."""
    plain, moved = al.fit(model.simulate(days, rng=rng))._bootstrap(
        "bootstrap", None, 99, rng, None
    )
    return [np.ptp(covering_bounds(plain, other, 0.95), axis=1) for other in (moved, plain)]


def other_intervals(model: al.TARGP, method: str, rng: np.random.Generator) -> np.ndarray:
    bounds = al.fit(model.simulate(DAYS, rng=rng)).conf_int(method=method, rng=rng)
    truth = [getattr(model, name) for name in PARAMETERS]
    return np.where(bounds.lower.isna(), np.nan, (bounds.lower <= truth) & (truth <= bounds.upper))


def coverage(pool: Executor) -> bool:
    rows, met = [], True
    papers = [al.datasets.paper_model(variant) for variant in VARIANTS]
    for model, days in [*((paper, DAYS) for paper in papers), *HARD]:
        task = partial(default_intervals, model, days)
        means = np.mean(al.monte_carlo(task, RUNS, rng=SEED, executor=pool), axis=0)
        shares, level, warned = means[:5], means[5], means[6]
        pairs = al.monte_carlo(partial(widths, model, days), 200, rng=SEED, executor=pool)
        widening = np.divide(*np.mean(pairs, axis=0)).max()
        met &= min(*shares, level) >= 0.88
        if model in papers:
            met &= 0.92 <= shares.min() <= shares.max() <= 0.99 and widening <= 1.3
        cells = [f"{share:.1%}" for share in (*shares, level)]
        rows.append([label(model), f"{days}", *cells, f"{widening:.2f}", f"{warned:.0%}"])
    print_table(["ξ, β, γ, u*", "days", *_COLUMNS, "100 years", "widening", "warned"], rows)

    rows = []
    for model in papers:
        for method in ("block", "independence"):
            other = partial(other_intervals, model, method)
            shares = np.mean(al.monte_carlo(other, RUNS, rng=SEED, executor=pool), axis=0)
            rows.append(
                [model.variant, method, *("none" if np.isnan(s) else f"{s:.1%}" for s in shares)]
            )
    print_table(["variant", "method", *_COLUMNS], rows)
    return met
