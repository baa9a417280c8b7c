"""The exercises that ask for a number. Reading on spoils them.

Where it can, an answer takes another route than the lesson's solution. The tests compare the two.
"""

from collections.abc import Callable
from itertools import count
from typing import Any

import numpy as np
import pandas as pd
import scipy
from scipy import special

from ..data.datasets import bmw, danish, paper_model, paper_twin, rain
from ..diagnostics._clusters import decluster, extremogram
from ..diagnostics._curves import falls_by_lag
from ..diagnostics._features import data_features
from ..inference._estimate import Settings, estimate
from ..inference._fit import fit
from ..inference._fit_gpd import fit_gpd
from ..inference._return_levels import return_levels
from ..model._processes import ARGP, MARGP, TARGP, BuildUpProcess
from ..reserves._calendar import PRIOR_DAYS
from ..reserves._forecast import expected_shortfall
from ..reserves._level import running_level
from ..reserves._scores import score_forecasts
from ._functions import _fund, _river, rolling_backtest
from ._judge_number import Number

EXACT, SIMULATED = 1e-9, 0.05  # tolerances


def _argp(beta: float) -> ARGP:
    return ARGP(-1, 1, beta)  # its marginal is uniform


def _margp(beta: float, gamma: float, variant: str = "feedback") -> MARGP:
    return MARGP(-1, 1, beta, gamma, variant)


def _first(condition: Callable[[int], Any]) -> int:
    return next(n for n in count(1) if condition(n))


def _claim_above_100() -> float:
    excesses = danish()[danish() > 10] - 10
    shape, _, scale = scipy.stats.genpareto.fit(excesses, floc=0)
    return excesses.size / danish().size * scipy.stats.genpareto.sf(90, shape, scale=scale)


def _pareto_shot() -> Any:
    f = BuildUpProcess(scipy.stats.fisk(2), 0.8).build_up
    return f(1, 10) - f(10, 11)


def _above_curve() -> Any:
    model, a = _margp(0.8, 0.7), np.linspace(0.0005, 0.9995, 1000)
    return 1 - model.conditional_cdf(model.build_up(a), a).mean()


def _repaired_beta() -> float:
    def gap(beta: float) -> float:
        return _margp(beta, 0.48 / beta).step_probabilities().off_curve - 0.127

    return scipy.optimize.brentq(gap, 0.49, 0.99)


def _week_over_day() -> Any:
    sums = paper_model().simulate(6, paths=200_000, x0=202_168, rng=0)[:, 1:].sum(axis=1)
    return np.quantile(sums, 0.95) / paper_model().conditional_quantile(0.95, 200_000)


def _kupiec() -> float:
    scores = score_forecasts(np.arange(250), np.full(250, 243.5), 0.99)
    return scipy.stats.chi2.isf(scores.kupiec_p, 1)


def _shortfall_over_reserve() -> Any:
    mean_beyond = expected_shortfall([0], paper_model(), 0.975, method="static")
    return mean_beyond / paper_model().quantile(0.975)


def _beta_with_start_up() -> float:
    """Not by `fit`, whose warnings about this series would come again with each check."""
    values = paper_twin(rng=0, start_up=1000).to_numpy()
    return estimate(values, Settings(0.0, variant="auto", method="copula", tolerance=0.0)).beta


def _is_inside_interval() -> bool:
    excesses = rain()[rain() > 30] - 30
    low, high = fit_gpd(excesses).return_level_interval(36500 * excesses.size / rain().size)
    return bool(low <= NUMBERS["2.3"].compute() - 30 <= high)


def _busiest_year() -> float:
    flows = _fund("institutional")
    years = flows.index.year[flows > flows.quantile(0.9)]
    return np.bincount(years).max() / years.size


def _river_product() -> float:
    after = extremogram(_river(), threshold=_river().quantile(0.95), lags=1)
    share = after.attrs["independent"]
    return (after[1] - share) / (1 - share)


def _correlation_within_years() -> float:
    flows = _fund("slow_start")
    ranks = flows.groupby(flows.index.year).rank()
    ranks = (ranks - 0.5) / ranks.groupby(flows.index.year).transform("size")
    return scipy.stats.spearmanr(ranks[:-20], ranks[20:]).statistic


def _breaches_at_month_ends() -> float:
    flows = _fund("institutional")
    days = flows.index[flows > flows.rolling(250).quantile(0.95).shift()]
    return np.mean((days + pd.offsets.BDay(3)).month != days.month)


def _flood_from_maxima() -> float:
    years = _river("wildcat").resample("YS")
    maxima = years.max()[years.count() >= 365]
    law = scipy.stats.genextreme(*scipy.stats.genextreme.fit(maxima / maxima.mean()))
    return maxima.mean() * law.ppf(0.99)


def _both_high(phi: float) -> float:
    """For a normal pair, the chance that one is in its top 1% if the other is."""
    height = scipy.stats.norm.isf(0.01)
    return 1 - 2 * special.owens_t(height, np.sqrt((1 - phi) / (1 + phi))) / 0.01


def _gaussian_river() -> float:
    flow = _river().to_numpy()
    return _both_high(2 * np.sin(np.pi / 6 * scipy.stats.spearmanr(flow[:-1], flow[1:]).statistic))


def _armax_fall() -> float:
    frechet = scipy.stats.invweibull(1)
    return frechet.expect(lambda today: frechet.cdf(today / (1 - 0.7)))


def _crest_over_trough() -> float:
    angles = np.linspace(0, 2 * np.pi, 1000)
    return np.exp(np.ptp(0.30 * np.cos(angles) + 1.32 * np.sin(angles)))


def _season_of_the_creek() -> float:
    """Given their number, the floods are a sample from the days, weighted by the rate."""
    creek = _river("wildcat")
    floods = decluster(creek, threshold=creek.quantile(0.98), run=7)["peak_at"].to_numpy()
    angles = 2 * np.pi * np.arange(creek.size) / 365.25

    def minus_gain(weights: np.ndarray) -> float:
        wave = weights[0] * np.cos(angles) + weights[1] * np.sin(angles)
        return floods.size * np.log(np.exp(wave[creek.notna()]).mean()) - wave[floods].sum()

    return -2 * scipy.optimize.minimize(minus_gain, [0.0, 0.0]).fun


def _uneven_shock() -> float:
    """The share of exceedances that are the last of their cluster, over the size of a shock."""
    above = np.outer(1 / np.linspace(0.0005, 4, 4000), [1, 4, 2]) > 1
    return above.any(axis=1).sum() / above.sum()


def _sandwich_of_short_blocks() -> float:
    """With numerical slopes of SciPy's density."""
    river, step = _river(), 1e-4
    excesses = river[river > river.quantile(0.98)].to_numpy() - river.quantile(0.98)
    gpd = fit_gpd(excesses)

    def slopes(function: Callable[[np.ndarray], np.ndarray], at: np.ndarray) -> np.ndarray:
        return np.array([function(at + h) - function(at - h) for h in step * np.eye(2)]) / 2 / step

    def scores(at: np.ndarray) -> np.ndarray:
        return slopes(
            lambda p: scipy.stats.genpareto.logpdf(excesses, p[0], scale=np.exp(p[1])), at
        )

    best = np.array([gpd.xi, np.log(gpd.sigma)])
    pulls = np.linalg.solve(slopes(scores, best).sum(axis=2), scores(best))[1]
    return float(np.linalg.norm(pulls))


def _breaches_of_a_fading_variance() -> float:
    variances = (bmw() ** 2).ewm(alpha=0.06).mean().shift()
    return (bmw() < scipy.stats.norm.ppf(0.01) * variances**0.5).iloc[bmw().size // 2 :].mean()


def _monthly_chi() -> float:
    days = pd.DataFrame({name: _river(name) for name in ("tippecanoe", "wildcat")}).dropna()
    months = days.groupby(pd.DatetimeIndex(days.index).to_period("M")).max()
    high = months.rank() > 0.95 * (len(months) + 1)
    return high.all(axis=1).sum() / high.sum().mean()


NUMBERS = {
    "0.1": Number(lambda: _margp(0.6, 0.5).step_probabilities().fall),
    "0.2": Number(lambda: np.mean(rain() <= 10), 0.005),
    "1.1": Number(lambda: 1 - TARGP(-1, 1, 0, 0, 0.95).interarrival().pmf(0), 0.001),
    "1.2": Number(lambda: 1 - data_features(paper_twin(rng=0)).iloc[3], digits=1),
    "1.3": Number(lambda: data_features(paper_twin(rng=0, start_up=1000)).iloc[1]),
    "1.6": Number(_busiest_year),
    "2.1": Number(
        lambda: scipy.stats.genpareto.mean(0.5538, scale=TARGP(0.5538, 11488, 0, 0, 1e5).sigma_u)
    ),
    "2.2": Number(_claim_above_100, digits=1),
    "2.3": Number(
        lambda: 10 + fit(rain(), threshold=10).model.return_level(36500, clustered=False),
        yes_or_no=_is_inside_interval,
    ),
    "3.1": Number(
        lambda: _first(lambda days: _argp(0.8).build_up(0.5, days) > 0.99), EXACT, counts_up=True
    ),
    "3.2": Number(lambda: ARGP(0, 1, 0.5).build_up(1)),
    "3.3": Number(lambda: _argp(0.5).step_probabilities().on_curve),
    "4.1": Number(
        lambda: _first(lambda lag: _argp(0.8619).tail_dependence(lag) < 0.5), EXACT, counts_up=True
    ),
    "4.2": Number(lambda: (_argp(0.8).copula(0.9, 0.9, 5) - 0.8) / 0.1),
    "4.3": Number(lambda: 1 + sum(8 * _argp(0.8).copula(0.5, 0.5, h) - 2 for h in range(1, 99))),
    "5.1": Number(lambda: 1000 * (1 - _argp(0.8).step_probabilities().on_curve)),
    "5.2": Number(_pareto_shot),
    "5.3": Number(lambda: 1 / np.log2(ARGP(0.25, 1, 0.8).build_up(1e9) / 1e9)),
    "5.6": Number(lambda: 1 - falls_by_lag([1], _river("wildcat").to_numpy())[0]),
    "6.1": Number(
        lambda: _margp(0.9, 0.6, "latent").tail_dependence(5) / _margp(0.9, 0.36).tail_dependence(5)
    ),
    "6.2": Number(lambda: paper_model().censoring),
    "6.3": Number(_above_curve),
    "7.1": Number(lambda: paper_model().interarrival().sf(4)),
    "7.2": Number(
        lambda: scipy.optimize.brentq(lambda b: _argp(b).interarrival(0.8).pmf(0) - 0.6, 0, 0.9)
    ),
    "7.3": Number(
        lambda: np.divide(
            *paper_model().quantile(1 - 1 / 2520 / np.array([paper_model().extremal_index, 1]))
        )
    ),
    "7.6": Number(_river_product, 0.005),
    "8.1": Number(lambda: 1 - 2 * _margp(0.5, 0.8).step_probabilities().off_curve),
    "8.2": Number(_repaired_beta),
    "8.3": Number(lambda: scipy.stats.chi2.cdf(0.98**2, 1)),
    "9.1": Number(
        lambda: 3888 * (paper_model().max_cdf(0, 20) - paper_model().max_cdf(0, 21)), digits=1
    ),
    "9.2": Number(_beta_with_start_up),
    "9.3": Number(
        lambda: 1 - paper_model().cdf(5e6) ** (3888 * paper_model().extremal_index), digits=1
    ),
    "9.6": Number(_correlation_within_years, 0.03),
    "10.1": Number(lambda: paper_model().conditional_quantile(0.99, 0)),
    "10.2": Number(_kupiec),
    "10.3": Number(_week_over_day, SIMULATED),
    "10.6": Number(lambda: rolling_backtest(_fund("institutional").to_numpy(), 0.99, 100)[0]),
    "11.1": Number(lambda: 11 / danish().size / _claim_above_100()),
    "11.2": Number(lambda: 1 / _margp(0.945, 0.927).interarrival(0.9).sf(0)),
    "11.3": Number(lambda: np.mean(rain().shift(-1)[rain() > 30] > 30), 0.02, digits=1),
    "12.1": Number(lambda: 70 + 20, EXACT),
    "12.2": Number(lambda: fit(paper_twin(rng=0)).sigma_u / 1000),
    "12.3": Number(lambda: 16 * 3888 / 252),
    "13.1": Number(lambda: _argp(0.8619).step_probabilities().off_curve),
    "13.2": Number(lambda: scipy.stats.bernoulli.var(0.213) / (0.002 / 4) ** 2, 0.02),
    "13.3": Number(lambda: _margp(0.5, 0.8, "latent").step_probabilities().fall),
    "14.1": Number(lambda: running_level(np.r_[np.ones(20_000), 10])[-1]),
    "14.2": Number(lambda: np.mean([2] * 12 + [1] * PRIOR_DAYS)),
    "14.3": Number(_shortfall_over_reserve),
    "14.6": Number(_breaches_at_month_ends, 0.02),
    "14.7": Number(lambda: np.sort(np.repeat([0, 100, 1000], [90, 9, 1]))[-5:].mean()),
    "15.1": Number(
        lambda: scipy.stats.genpareto.isf(1 / (152 / 48), 0.184, loc=30, scale=7.44),
        0.003,
        digits=3,
    ),
    "15.2": Number(_flood_from_maxima, 0.02),
    "15.3": Number(lambda: np.log(0.99) / np.log(0.999) / 50),
    "16.1": Number(lambda: _both_high(0.8), 0.02),
    "16.2": Number(_armax_fall),
    "16.3": Number(_gaussian_river, 0.02),
    "17.1": Number(lambda: scipy.stats.genpareto.isf(40 / 120 / 50, 0.2, loc=500, scale=150)),
    "17.2": Number(lambda: scipy.stats.poisson.sf(0, 30 / 100)),
    "17.3": Number(lambda: return_levels(_river("wildcat"), 100)["upper"].iloc[0]),
    "18.1": Number(_crest_over_trough),
    "18.2": Number(lambda: scipy.stats.poisson.sf(0, 0.01 * (1.02**30 - 1) / 0.02)),
    "18.3": Number(_season_of_the_creek),
    "19.1": Number(_uneven_shock),
    "19.2": Number(lambda: np.sqrt(5 * 0.25 * scipy.stats.geom.moment(2, 0.25))),
    "19.3": Number(_sandwich_of_short_blocks),
    "20.1": Number(lambda: 2.6 * np.dot([0.02, 0.08, 0.91], [1, 36, 2]) ** 0.5),
    "20.2": Number(lambda: np.average([0.1, 0.7], weights=[0.75, 0.25 * 6])),
    "20.3": Number(_breaches_of_a_fading_variance),
    "21.1": Number(lambda: 2520 * special.betainc(3, 4, 0.05)),
    "21.2": Number(
        lambda: (
            scipy.stats.pareto.isf(1e-4 / 10, 1 / 0.7) / scipy.stats.pareto.isf(1e-4, 1 / 0.7) / 10
        )
    ),
    "21.3": Number(_monthly_chi, 0.02),
}
# Proofs and interpretations, which have a model answer and no check.
WRITTEN = [*(f"{lesson}.5" for lesson in range(1, 22)), "16.6"]
