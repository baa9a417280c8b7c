"""The choices that the workbench makes for its reader."""

import numpy as np
import pandas as pd

from .._errors import ArgpError
from ..inference._result import FitResult
from ._adaptive import days_needed
from ._backtest import outcomes_and_forecasts
from ._base import Forecaster
from ._request import Request

_FEWEST_SCORED, _MOST_SCORED = 20, 2000


def best_method(data: pd.Series, horizon: int) -> str:
    return "adaptive" if data.count() >= days_needed(horizon) else "dynamic"


def dynamic_forecaster(result: FitResult, horizon: int) -> Forecaster:
    """For the days after the fitted series, at any level."""
    request = Request(0.99, horizon=horizon, model=result)
    return request.forecaster("dynamic", result.data, result.data.size)


def recent_backtest(result: FitResult, method: str, level: float, horizon: int) -> pd.DataFrame:
    """`outcomes_and_forecasts` of the rolling reserve and `method`, on at most the second half."""
    data = result.data
    train = max(data.size // 2, data.size - _MOST_SCORED)
    if method == "adaptive":
        needed = np.searchsorted(data.notna().cumsum(), days_needed(horizon)) + 1
        train = max(train, int(needed))
    if data.size - train < _FEWEST_SCORED * horizon:
        raise ArgpError("the series is too short for a backtest of this reserve.")
    request = Request(level, horizon=horizon, threshold=result.threshold)
    return outcomes_and_forecasts(data, train, ("rolling", method), request)
