"""The exercises that ask for a function: a right one, and the inputs. Reading on spoils them.

Each takes another route than the lesson's solution, mostly through the library or SciPy.
"""

from functools import partial
from itertools import accumulate, product

import numpy as np
import pandas as pd
import scipy

from .._checks import Array
from ..data.datasets import danish, fund, rain, river
from ..diagnostics._clusters import decluster, extremogram
from ..diagnostics._curves import falls_by_lag
from ..diagnostics._extremal_index import _by_intervals
from ..model._processes import MARGP
from ..reserves._base import quantile_loss
from ._judge_function import Function

NAN = np.nan
_fund, _river = partial(fund, stand_in=True), partial(river, stand_in=True)


def lone_share(x: Array, threshold: float) -> float:
    return (decluster(x, threshold=threshold)["exceedances"] == 1).mean()


def gpd_loglik(y: Array, xi: float, sigma: float) -> float:
    return scipy.stats.genpareto.logpdf(y, xi, scale=sigma).sum()


def argp_path(start: float, coins: Array, challengers: Array, beta: float) -> list[float]:
    def step(today: float, ceiling: float) -> float:
        return min(today / (beta + (1 - beta) * today), ceiling)

    return list(accumulate(np.where(coins, 1, challengers), step, initial=start))


def merge_day(first: float, second: float, coins: Array, challengers: Array, beta: float) -> float:
    one, other = (np.array(argp_path(x, coins, challengers, beta)) for x in (first, second))
    return min(np.flatnonzero(one == other).tolist(), default=np.inf)


def shot_noise(days: Array, sizes: Array, decay: float, n: int) -> Array:
    return scipy.signal.lfilter([1], [1, -decay], np.bincount(days, sizes, n)[:n])


def uncensored(u_star: float, xi: float, sigma_u: float) -> tuple[float, float]:
    quantile = scipy.stats.genpareto.ppf(u_star, xi)  # u is σ times this, and σ_u = σ + ξu
    sigma = sigma_u / (1 + xi * quantile)
    return sigma, sigma * quantile


def intervals_estimate(days: Array) -> float:
    waits = np.diff(days) - 1.0
    return _by_intervals(waits) if waits.max() > 1 else 1.0


def block_error(x: Array, length: int, rng: np.random.Generator) -> float:
    """What the bootstrap tends to: a resample's mean is the mean of independent block means."""
    block_means = np.convolve(x, np.ones(length) / length, mode="valid")
    return block_means.std() / np.sqrt(x.size // length)


def curve_p_value(observed: Array, simulated: Array) -> float:
    curves = np.vstack([observed, simulated])
    varies = np.ptp(curves, axis=0) > 0
    oddness = np.abs(scipy.stats.zscore(curves[:, varies])).max(axis=1)
    return scipy.stats.rankdata(-oddness, method="max")[0] / len(curves)


def rolling_backtest(x: Array, level: float, window: int) -> tuple[float, float]:
    lacking = (x - pd.Series(x).rolling(window).quantile(level).shift()).dropna()
    return np.mean(lacking > 0), np.mean(np.maximum(level * lacking, (level - 1) * lacking))


def cluster_peaks(x: Array, threshold: float, run: int) -> Array:
    return decluster(x, threshold=threshold, run=run)["peak"].to_numpy()


def share_of_falls(x: Array, lag: int) -> float:
    return falls_by_lag([lag], x)[0]


def latent_wait(k: int, beta: float, gamma: float, u_star: float) -> Array:
    return MARGP(-1, 1, beta, gamma, "latent").interarrival(u_star).pmf(k)


def fading_mean(x: Array, half_life: float) -> Array:
    return pd.Series(x).ewm(halflife=half_life).mean().shift().to_numpy()


def k_gaps(waits: Array, share: float, run: int) -> float:
    gaps = share * np.maximum(waits + 1 - run, 0)
    if not gaps.any():
        return 0.0

    def minus_loglik(theta: float) -> float:
        between = np.log(theta) + scipy.stats.expon.logpdf(gaps, scale=1 / theta)
        return -np.where(gaps > 0, between, np.log1p(-theta)).sum()

    return scipy.optimize.minimize_scalar(minus_loglik, bounds=(0, 1), options={"xatol": 1e-9}).x


def chi_bar(x: Array, threshold: float) -> float:
    after = extremogram(x, threshold=threshold, lags=1)
    today_high = np.mean(x[:-1] > threshold)
    return 2 * np.log(today_high) / np.log(today_high * after[1]) - 1


def score_level(maxima: Array, level: float, years: float) -> tuple[float, float]:
    losses = quantile_loss(maxima, np.array(level), scipy.stats.poisson.pmf(0, 1 / years))
    return float(np.mean(maxima > level)), losses.mean()


def _draws(days: int, beta: float) -> tuple[Array, Array, float]:
    rng = np.random.default_rng(days)
    return (rng.random(days) < beta).astype(int), rng.random(days), beta


def _curves(shift: float) -> tuple[Array, Array]:
    curves = np.random.default_rng(0).normal(size=(40, 5)) * [1, 10, 100, 10, 1]
    return curves[0] + [shift, 0, 0, 0, 0], curves[1:]


def _high_days(series: pd.Series, share: float) -> np.ndarray:
    return np.flatnonzero(series > series.quantile(1 - share))


def best_loglik(groups: Array, is_peak: Array) -> float:
    rates = pd.Series(is_peak, dtype=float).groupby(groups).transform("mean")
    return scipy.stats.poisson.logpmf(is_peak, rates).sum()


def last_share(x: Array, threshold: float, reach: int) -> float:
    return len(decluster(x, threshold=threshold, run=reach)) / np.sum(x > threshold)


def backwards(matrix: Array) -> Array:
    law = scipy.linalg.null_space(matrix.T - np.eye(len(matrix)))[:, 0]
    return np.diag(1 / law) @ matrix.T @ np.diag(law)


def hit_law(chances: Array) -> Array:
    cases = np.array(list(product([0, 1], repeat=len(chances))))
    weights = np.where(cases, chances, 1 - chances).prod(axis=1)
    return pd.Series(weights).groupby(cases.sum(axis=1)).sum().to_numpy()


def _months_and_peaks() -> tuple[Array, Array]:
    flow = _river()
    peaks = decluster(flow, threshold=flow.quantile(0.98), run=7)["peak_date"]
    return pd.DatetimeIndex(flow.index).month.to_numpy(), flow.index.isin(peaks)


FUNCTIONS = {
    "1.4": Function(
        lone_share,
        lambda: [
            ([0, 5, 0, 5, 5, 0], 1),
            ([0, 5, 5, 5, 0], 1),
            ([5, 0, 5, 5, 0], 1),
            ([0, 5, 5, 0, 5], 1),
            ([5, 0, 5], 1),
            ([0, 2, 1, 2, 0], 1),
            ([0, 0, 0], 1),
            (_fund().to_numpy(), _fund().quantile(0.9)),
        ],
    ),
    "2.4": Function(
        gpd_loglik,
        lambda: [
            ([1.0, 2.0], 0.5, 1.0),
            ([0.5, 1.0, 4.0], 0.2, 3.0),
            ([0.5, 1.0], -0.25, 1.0),
            ([0.5, 1.0, 4.0], 0.0, 2.0),
            ([0.5, 5.0], -0.25, 1.0),
            (rain()[rain() > 30].to_numpy() - 30, 0.184, 7.44),
        ],
        ruled_out="genpareto",
    ),
    "3.4": Function(
        argp_path,
        lambda: [
            (0.5, [1, 1], [0.9, 0.9], 0.5),
            (0.5, [1, 0], [0.1, 0.2], 0.5),
            (0.5, [0, 0], [0.9, 0.7], 0.5),
            (0.0, [1, 0], [0.3, 0.6], 0.8),
            (0.3, [], [], 0.8),
            (0.3, *_draws(200, 0.8)),
        ],
    ),
    "4.4": Function(
        merge_day,
        lambda: [
            (0.5, 0.9, [1, 0, 1], [0.1, 0.2, 0.3], 0.5),
            (0.1, 0.9, [0, 0, 0], [0.5, 0.8, 0.1], 0.5),
            (0.9, 0.1, [0, 0, 0], [0.5, 0.8, 0.1], 0.5),
            (0.4, 0.4, [1, 0], [0.5, 0.1], 0.5),
            (0.0, 0.9, [0, 0], [0.5, 0.1], 0.5),
            (0.001, 0.99, *_draws(100, 0.8)),
        ],
    ),
    "5.4": Function(
        shot_noise,
        lambda: [
            ([1], [8.0], 0.5, 4),
            ([0, 2], [4.0, 1.0], 0.5, 4),
            ([1, 1], [1.0, 2.0], 0.5, 3),
            ([2, 0], [1.0, 3.0], 0.0, 4),
            ([1, 7], [1.0, 3.0], 0.5, 3),
            (np.zeros(0, dtype=int), [], 0.5, 3),
        ],
    ),
    "6.4": Function(
        uncensored,
        lambda: [
            (0.75, 0.5, 2.0),
            (0.1643, 0.5538, 12689.0),
            (0.0, 0.25, 3.0),
            (0.5, -0.3, 1.0),
            (0.5, 0.0, 2.0),
        ],
    ),
    "7.4": Function(
        intervals_estimate,
        lambda: [
            ([0, 1, 2, 3, 14],),
            ([5, 6, 7, 30, 31, 32, 33, 70],),
            ([0, 10, 20, 30],),
            ([3, 4, 6, 7],),
            ([3, 4, 5],),
            (_high_days(_river(), 0.05),),
        ],
    ),
    "8.4": Function(
        block_error,
        lambda: [
            (x, length, np.random.default_rng(0))
            for x, length in [
                ([0.0, 1, 0, 1, 0, 1, 0, 1], 1),
                ([0.0, 0, 0, 0, 1, 1, 1, 1], 2),
                ([0.0, 0, 0, 0, 0, 0, 0, 8], 4),
                ([0.0, 1, 0, 1, 0, 1, 0, 1], 2),
                ([3.0, 1, 4, 1], 4),
                (rain().to_numpy()[:3000], 30),
            ]
        ],
        tolerance=0.1,
    ),
    "9.4": Function(
        curve_p_value,
        lambda: [
            ([9.0], [[1.0], [2.0], [4.0]]),
            ([-9.0], [[1.0], [2.0], [4.0]]),
            ([1.0], [[1.0], [7.0], [8.0], [9.5]]),
            ([9.0, 5], [[1.0, 5], [2.0, 5], [4.0, 5]]),
            _curves(2.0),
            _curves(0.0),
        ],
    ),
    "10.4": Function(
        rolling_backtest,
        lambda: [
            ([1.0, 3, 4], 0.5, 2),
            ([1.0, 2, 3, 10, 0], 0.9, 3),
            ([2.0, 2, 2, 2, 2], 0.95, 2),
            ([1.0, 5, 2, 8], 0.95, 1),
            (_fund().to_numpy()[-1000:], 0.95, 250),
        ],
    ),
    "11.4": Function(
        cluster_peaks,
        lambda: [
            ([0, 3, 5, 0, 0, 2, 0], 1, 1),
            ([0, 3, 0, 5, 0, 0, 2, 0, 0], 1, 2),
            ([4, 0, 0, 2, 6], 1, 2),
            ([3, 1, 2], 1, 1),
            ([0, 0, 0], 1, 1),
            (_river().to_numpy(), _river().quantile(0.99), 10),
        ],
    ),
    "12.4": Function(
        share_of_falls,
        lambda: [
            ([1.0, 2, 3, 1, 2], 1),
            ([1.0, 2, 5, 1, 2], 2),
            ([0.0, 0, 0, 4, 0], 1),
            ([1.0, 9, NAN, 2, 3, 1], 1),
            ([5.0, NAN, 2, NAN, 3], 2),
            (_river("wildcat").to_numpy(), 1),
        ],
    ),
    "13.4": Function(
        latent_wait,
        lambda: [
            (0, 0.5, 1.0, 0.5),
            (3, 0.5, 1.0, 0.8),
            (2, 0.9, 0.0, 0.8),
            (0, 0.9, 0.6, 0.8),
            (1, 0.9, 0.6, 0.8),
            (25, 0.8619, 0.5778, 0.9),
        ],
    ),
    "14.4": Function(
        fading_mean,
        lambda: [
            ([4.0, 1, 7], 1),
            ([3.0, 3, 3, 3], 20),
            ([0.0, 0, 0, 100], 2),
            ([5.0], 2),
            (_fund("institutional").to_numpy()[:1500], 20),
        ],
    ),
    "15.4": Function(
        k_gaps,
        lambda: [
            ([0, 0, 20, 0, 25], 0.1, 1),
            ([0, 2, 20, 3, 25], 0.1, 3),
            ([9, 9, 9], 0.1, 1),
            ([0, 1, 0], 0.5, 2),
            (np.diff(_high_days(_river(), 0.02)) - 1, 0.02, 10),
        ],
        tolerance=0.005,
    ),
    "16.4": Function(
        chi_bar,
        lambda: [
            ([5, 5, 0, 0, 0], 1),
            ([0, 5, 5, 5, 0, 0, 0, 0, 5], 1),
            ([5, 5, 1, 1, 0, 5, 0], 1),
            ([5, 0, 5, 0, 0], 1),
            (rain().to_numpy(), 20),
            (danish().to_numpy(), 5),
        ],
    ),
    "17.4": Function(
        score_level,
        lambda: [
            ([7.0], 5, 2),
            ([3.0], 5, 2),
            ([3.0, 5, 9, 4], 5, 10),
            ([1.0, 2], 8, 100),
            (_river().resample("YS").max().to_numpy(), 7400, 10),
        ],
    ),
    "18.4": Function(
        best_loglik,
        lambda: [
            ([1, 1, 1, 1], [True, False, False, False]),
            ([1, 1, 2, 2, 2], [True, False, True, True, False]),
            ([3, 7, 3, 7, 7], [False, True, False, False, False]),
            _months_and_peaks(),
        ],
    ),
    "19.4": Function(
        last_share,
        lambda: [
            ([0, 5, 5, 0, 0], 1, 1),
            ([5, 0, 5, 0, 0, 5], 1, 1),
            ([5, 0, 5, 0, 0, 5], 1, 2),
            ([5, 1, 1, 5, 5], 1, 2),
            (_river().to_numpy(), _river().quantile(0.98), 7),
        ],
    ),
    "20.4": Function(
        backwards,
        lambda: [
            ([[0.9, 0.1], [0.3, 0.7]],),
            ([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]],),
            ([[0.5, 0.5, 0], [0.2, 0.2, 0.6], [0.9, 0, 0.1]],),
        ],
    ),
    "21.4": Function(
        hit_law,
        lambda: [([0.3],), ([0.5, 0.5],), ([0.1, 0.2, 0.7],), ([0.0, 1, 0.4],), ([0.05] * 6,)],
    ),
}
