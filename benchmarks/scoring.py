"""Score return levels on real records, out of sample."""

from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize, special, stats

import argp_lib as al

PERIODS = np.array([2.0, 10.0, 50.0])
_WHOLE_YEAR, _MOST_YEARS = 347, 100
Method = Callable[[pd.Series], np.ndarray]  # from a record to its levels for PERIODS


def water_years(series: pd.Series) -> pd.Index:
    """October to September, named after the year in which they end."""
    return series.index.year + (series.index.month >= 10)


def yearly_maxima(series: pd.Series) -> pd.Series:
    years = series.groupby(water_years(series))
    return years.max()[years.count() >= _WHOLE_YEAR].iloc[-_MOST_YEARS:]


def l_moments(sample: pd.Series) -> tuple[float, float, float]:
    x, rank, n = np.sort(sample), np.arange(sample.size), sample.size
    b0, b1, b2 = (np.mean(x * special.comb(rank, r)) / special.comb(n - 1, r) for r in range(3))
    return b0, 2 * b1 - b0, 6 * b2 - 6 * b1 + b0


def by_gev(series: pd.Series) -> np.ndarray:
    """The GEV with the first three L-moments of the yearly maxima (Hosking, 1990)."""
    mean, spread, third = l_moments(yearly_maxima(series))
    k = optimize.brentq(lambda k: 2 * (1 - 3**-k) / (1 - 2**-k) - 3 - third / spread, -0.999, 20)
    scale = spread * k / ((1 - 2**-k) * special.gamma(1 + k))
    location = mean - scale * (1 - special.gamma(1 + k)) / k
    return stats.genextreme.ppf(np.exp(-1 / PERIODS), k, location, scale)


def by_peaks(series: pd.Series, **options: Any) -> np.ndarray:
    return al.return_levels(series, PERIODS, **options)["level"].to_numpy()


def by_process(top: float, series: pd.Series) -> np.ndarray:
    result = al.fit(series, threshold=threshold_for(top, series))
    return result.threshold + result.model.return_level(365.25 * PERIODS)


def threshold_for(top: float, series: pd.Series) -> float:
    return float(series.quantile(1 - top)) if top < 1 else 0.0


def by_pyextremes(series: pd.Series, resamples: int = 0, law: str | None = None) -> np.ndarray:
    """The top 2%, and seven days. It counts missing years as observed, so they are cut out.

    Without a `law` it chooses between the GPD and the exponential law.
    """
    from pyextremes import EVA

    values = series.dropna()
    model = EVA(values.set_axis(pd.date_range("1800-01-01", periods=values.size)))
    model.get_extremes("POT", threshold=values.quantile(0.98), r="7D")
    model.fit_model(distribution=law)
    interval = {"alpha": 0.95, "n_samples": resamples} if resamples else {}
    return np.asarray(model.get_return_value(PERIODS, **interval)[0])


HAS_PYEXTREMES = find_spec("pyextremes") is not None
YARDSTICK, OURS = "GEV by L-moments", "`al.return_levels`"
METHODS: dict[str, Method] = {
    OURS: by_peaks,
    "the same, `prior=None`": partial(by_peaks, prior=None),
    "the same, `prior=(0.1, 0.15)`": partial(by_peaks, prior=(0.1, 0.15)),
    YARDSTICK: by_gev,
    **({"pyextremes": by_pyextremes} if HAS_PYEXTREMES else {}),
    "TARGP, top 10%": partial(by_process, 0.1),
    "TARGP, threshold 0": partial(by_process, 1),
}


def scores(series: pd.Series) -> pd.DataFrame:
    """Fit on every second year and score the others, both ways round. NaN: no answer."""
    maxima, rows = yearly_maxima(series), []
    spread, below = l_moments(maxima)[1], np.exp(-1 / PERIODS)
    for half in (0, 1):
        training = series.where(water_years(series).isin(maxima.index[half::2]))
        unseen = maxima.to_numpy()[1 - half :: 2, None]
        for name, method in METHODS.items():
            try:
                lacking = unseen - method(training)
            except al.ArgpError:
                lacking = unseen * np.full(PERIODS.size, np.nan)
            losses = (lacking * (below - (lacking < 0))).mean(axis=0) / spread
            for period, loss, topped in zip(
                PERIODS, losses, (lacking > 0).sum(axis=0), strict=True
            ):
                rows.append([name, half, period, loss, topped, unseen.size])
    return pd.DataFrame(rows, columns=["method", "half", "period", "loss", "topped", "years"])
