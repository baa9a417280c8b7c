"""The exercises' answers, each with its relative tolerance. Reading on spoils them.

Where it can, an answer takes another route than the lesson's solution. The tests compare the two.
"""

from collections.abc import Callable
from itertools import count
from typing import Any

import numpy as np
from scipy import optimize, stats

from ..data.datasets import danish, paper_model, paper_twin, rain
from ..diagnostics._features import data_features
from ..inference._estimate import Settings, estimate
from ..inference._fit import fit
from ..model._processes import ARGP, MARGP, TARGP, BuildUpProcess
from ..reserves._adaptive import STEADY
from ..reserves._backtest import score_forecasts
from ..reserves._calendar import PRIOR_DAYS
from ..reserves._forecast import expected_shortfall
from ..reserves._scaled import running_level

EXACT, ROUNDED, SIMULATED = 1e-9, 0.01, 0.05


def _argp(beta: float) -> ARGP:
    return ARGP(-1, 1, beta)  # its marginal is uniform


def _margp(beta: float, gamma: float, variant: str = "feedback") -> MARGP:
    return MARGP(-1, 1, beta, gamma, variant)


def _first(condition: Callable[[int], Any]) -> int:
    return next(n for n in count(1) if condition(n))


def _claim_above_100() -> float:
    excesses = danish()[danish() > 10] - 10
    shape, _, scale = stats.genpareto.fit(excesses, floc=0)
    return excesses.size / danish().size * stats.genpareto.sf(90, shape, scale=scale)


def _pareto_shot() -> Any:
    f = BuildUpProcess(stats.fisk(2), 0.8).build_up
    return f(1, 10) - f(10, 11)


def _above_curve() -> Any:
    model, a = _margp(0.8, 0.7), np.linspace(0.0005, 0.9995, 1000)
    return 1 - model.conditional_cdf(model.build_up(a), a).mean()


def _repaired_beta() -> float:
    def gap(beta: float) -> float:
        return _margp(beta, 0.48 / beta).step_probabilities().off_curve - 0.127

    return optimize.brentq(gap, 0.49, 0.99)


def _week_over_day() -> Any:
    sums = paper_model().simulate(6, paths=200_000, x0=202_168, rng=0)[:, 1:].sum(axis=1)
    return np.quantile(sums, 0.95) / paper_model().conditional_quantile(0.95, 200_000)


def _kupiec() -> float:
    return stats.chi2.isf(score_forecasts(np.arange(250), np.full(250, 243.5), 0.99).kupiec_p, 1)


def _shortfall_over_reserve() -> Any:
    mean_beyond = expected_shortfall([0], paper_model(), 0.975, method="static")
    return mean_beyond / paper_model().quantile(0.975)


def _beta_with_start_up() -> float:
    """Not by `fit`, whose warnings about this series would come again with each check."""
    values = paper_twin(rng=0, start_up=1000).to_numpy()
    return estimate(values, Settings(0.0, variant="auto", method="copula", tolerance=0.0)).beta


ANSWERS: dict[str, tuple[Callable[[], Any], float]] = {
    "0.1": (lambda: _margp(0.6, 0.5).step_probabilities().fall, ROUNDED),
    "0.2": (lambda: np.mean(rain() <= 10), ROUNDED / 2),
    "1.1": (lambda: 1 - TARGP(-1, 1, 0, 0, 0.95).interarrival().pmf(0), ROUNDED),
    "1.2": (lambda: 1 - data_features(paper_twin(rng=0)).iloc[3], ROUNDED),
    "1.3": (lambda: data_features(paper_twin(rng=0, start_up=1000)).iloc[1], ROUNDED),
    "2.1": (
        lambda: stats.genpareto.mean(0.5538, scale=TARGP(0.5538, 11488, 0, 0, 1e5).sigma_u),
        ROUNDED,
    ),
    "2.2": (_claim_above_100, ROUNDED),
    "2.3": (
        lambda: 10 + fit(rain(), threshold=10).model.return_level(36500, clustered=False),
        ROUNDED,
    ),
    "3.1": (lambda: _first(lambda days: _argp(0.8).build_up(0.5, days) > 0.99), EXACT),
    "3.2": (lambda: ARGP(0, 1, 0.5).build_up(1), ROUNDED),
    "3.3": (lambda: _argp(0.5).step_probabilities().on_curve, ROUNDED),
    "4.1": (lambda: _first(lambda lag: _argp(0.8619).tail_dependence(lag) < 0.5), EXACT),
    "4.2": (lambda: (_argp(0.8).copula(0.9, 0.9, 5) - 0.8) / 0.1, ROUNDED),
    "4.3": (lambda: 1 + sum(8 * _argp(0.8).copula(0.5, 0.5, h) - 2 for h in range(1, 99)), ROUNDED),
    "5.1": (lambda: 1000 * (1 - _argp(0.8).step_probabilities().on_curve), ROUNDED),
    "5.2": (_pareto_shot, ROUNDED),
    "5.3": (lambda: 1 / np.log2(ARGP(0.25, 1, 0.8).build_up(1e9) / 1e9), ROUNDED),
    "6.1": (
        lambda: (
            _margp(0.9, 0.6, "latent").tail_dependence(5) / _margp(0.9, 0.36).tail_dependence(5)
        ),
        ROUNDED,
    ),
    "6.2": (lambda: paper_model().censoring, ROUNDED),
    "6.3": (_above_curve, ROUNDED),
    "7.1": (lambda: paper_model().interarrival().sf(4), ROUNDED),
    "7.2": (
        lambda: optimize.brentq(lambda b: _argp(b).interarrival(0.8).pmf(0) - 0.6, 0, 0.9),
        ROUNDED,
    ),
    "7.3": (
        lambda: np.divide(
            *paper_model().quantile(1 - 1 / 2520 / np.array([paper_model().extremal_index, 1]))
        ),
        ROUNDED,
    ),
    "8.1": (lambda: 1 - 2 * _margp(0.5, 0.8).step_probabilities().off_curve, ROUNDED),
    "8.2": (_repaired_beta, ROUNDED),
    "8.3": (lambda: stats.chi2.cdf(0.98**2, 1), ROUNDED),
    "9.1": (lambda: 3888 * (paper_model().max_cdf(0, 20) - paper_model().max_cdf(0, 21)), ROUNDED),
    "9.2": (_beta_with_start_up, ROUNDED),
    "9.3": (lambda: 1 - paper_model().cdf(5e6) ** (3888 * paper_model().extremal_index), ROUNDED),
    "10.1": (lambda: paper_model().conditional_quantile(0.99, 0), ROUNDED),
    "10.2": (_kupiec, ROUNDED),
    "10.3": (_week_over_day, SIMULATED),
    "11.1": (lambda: 11 / danish().size / _claim_above_100(), ROUNDED),
    "11.2": (lambda: 1 / _margp(0.945, 0.927).interarrival(0.9).sf(0), ROUNDED),
    "11.3": (lambda: np.mean(rain().shift(-1)[rain() > 30] > 30), 2 * ROUNDED),
    "12.1": (lambda: 70 + 20, EXACT),
    "12.2": (lambda: fit(paper_twin(rng=0)).sigma_u / 1000, ROUNDED),
    "12.3": (lambda: 16 * 3888 / 252, ROUNDED),
    "13.1": (lambda: _argp(0.8619).step_probabilities().off_curve, ROUNDED),
    "13.2": (lambda: stats.bernoulli.var(0.213) / (0.002 / 4) ** 2, 2 * ROUNDED),
    "13.3": (lambda: _margp(0.5, 0.8, "latent").step_probabilities().fall, ROUNDED),
    "14.1": (lambda: running_level(np.r_[np.ones(20_000), 10], STEADY)[-1], ROUNDED),
    "14.2": (lambda: np.mean([2] * 12 + [1] * PRIOR_DAYS), ROUNDED),
    "14.3": (_shortfall_over_reserve, ROUNDED),
}
