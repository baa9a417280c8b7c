"""The seven data features of §2 of the paper, each as one number."""

import numpy as np
import pandas as pd
import scipy
from numpy.typing import ArrayLike

from .._checks import Array, check_number
from ..series._values import as_values, pairs
from ._clusters import decluster
from ._thresholds import parameter_stability

FEATURES = (
    "DF1 change of shape",
    "DF2 drift",
    "DF3 switching",
    "DF4 build-up",
    "DF5 sharp drop",
    "DF6 lone shocks",
    "DF7 zeros",
)


def data_features(data: ArrayLike, *, threshold: float = 0.0, high: float = 0.9) -> pd.Series:
    """The data features DF1 to DF7 of §2 of the paper, one number each.

    Parameters
    ----------
    data, threshold
        The series, and the value at or below which a day counts as zero.
    high
        A cluster is a run of days above this quantile.

    Returns
    -------
    Series
        Labelled "DF1 change of shape" to "DF7 zeros", with NaN where there is no such event:

        - DF1: ξ above the `high` quantile, minus ξ above the threshold; 0 for a GPD.
        - DF2: the largest gap between the distribution functions of the two halves; 0 if
          stationary.
        - DF3: the share of clusters that differ in kind (one day, or longer) from the one before.
        - DF4: the share of rises among the changes within clusters; 1/2 if time has no direction.
        - DF5: the median share of its excess that a longer cluster loses on the day after its peak.
        - DF6: the share of clusters that last one day.
        - DF7: the share of days at or below the threshold.

    Examples
    --------
    >>> features = al.data_features([0, 1, 2, 4, 0, 0, 3, 0], high=0.5)
    >>> features[["DF4 build-up", "DF6 lone shocks", "DF7 zeros"]].tolist()
    [1.0, 0.5, 0.5]
    """
    excess = np.maximum(as_values(data) - check_number("threshold", threshold), 0)
    present = excess[~np.isnan(excess)]
    level = float(np.quantile(present, check_number("high", high, 0, 1, strict=True)))
    shapes = parameter_stability(excess, [0.0, level])["xi"].to_numpy()

    clusters = decluster(excess, threshold=level)
    lone = clusters["exceedances"].to_numpy() == 1
    earlier, later = pairs(excess)
    within = (earlier > level) & (later > level) & (earlier != later)
    peaks = clusters["peak_at"].to_numpy()[~lone]
    drops = 1 - np.append(excess, np.nan)[peaks + 1] / excess[peaks]
    drops = drops[~np.isnan(drops)]
    features = [
        shapes[1] - shapes[0] if level > 0 else np.nan,
        _drift(present),
        _share(lone[1:] != lone[:-1]),
        _share((later > earlier)[within]),
        np.median(drops) if drops.size else np.nan,
        _share(lone),
        _share(present == 0),
    ]
    return pd.Series(features, list(FEATURES), name=getattr(data, "name", None))


def _drift(values: Array) -> float:
    if values.size < 4:
        return np.nan
    return scipy.stats.ks_2samp(*np.array_split(values, 2), method="asymp").statistic


def _share(events: np.ndarray) -> float:
    return float(events.mean()) if events.size else np.nan
