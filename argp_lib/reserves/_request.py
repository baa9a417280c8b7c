"""The arguments that all reserve functions share, checked once and turned into a forecaster."""

from dataclasses import asdict

import pandas as pd
from numpy.typing import ArrayLike

from .._checks import Seed, check_choice, check_count, check_number, check_within
from .._doubt import Doubt, warn
from .._errors import ArgpError, ArgpWarning
from ..inference._fit import fit
from ..inference._result import FitResult
from ..model._processes import ARGP, MARGP, TARGP
from ..series._beside import check_same_dates
from ._adaptive import Adaptive, check_history
from ._base import Forecaster
from ._books import checked_assets, checked_inflows
from ._classic import Dynamic, Rolling, Static
from ._events import Events, mark_events
from ._fitted_static import FittedStatic
from ._steady import Known

METHODS = ("static", "rolling", "dynamic", "adaptive")
Model = ARGP | MARGP | TARGP | FitResult


class Request:
    def __init__(
        self,
        level: float,
        *,
        horizon: int = 1,
        threshold: float = 0.0,
        window: int = 250,
        model: Model | None = None,
        rng: Seed = 0,
        assets: ArrayLike | None = None,
        inflows: ArrayLike | None = None,
        events: Events | None = None,
    ) -> None:
        self.level = check_number("level", level, 0, 1, strict=True)
        self.horizon = check_count("horizon", horizon)
        if self.horizon > 1:
            check_within("For a simulated sum over several days, level", level, 0, 0.9999)
        self.model, self.threshold = _process_and_threshold(model, threshold)
        self.window, self.rng = window, rng
        self.assets, self.inflows, self.events = assets, inflows, events
        self.needs_adaptive = any(given is not None for given in (assets, inflows, events))

    def forecaster(self, method: str, series: pd.Series, train: int) -> Forecaster:
        """For the days of `series` from `train` on; if there are none, for the day after it."""
        check_choice("method", method, METHODS)
        past = _past(series, train).reset_index(drop=True)  # its dates have been checked
        values = past.to_numpy()
        if method == "adaptive":
            return self.adaptive(series, train)
        if method == "rolling":
            window = check_count("window", self.window)
            if train < window:
                raise ArgpError(
                    f"The rolling window of {window} days needs as many before the first forecast "
                    f"(train ≥ {window}); got {train}."
                )
            return Rolling(values, self.horizon, window)
        if method == "static":
            if self.model is None:
                return FittedStatic(values, self.horizon, train, self.threshold, self.rng)
            return Static(values, self.horizon, self.model, self.threshold, self.rng)
        model = self.model or fit(past.iloc[:train], threshold=self.threshold).model
        return Dynamic(values, self.horizon, model, self.threshold, self.rng)

    def adaptive(self, series: pd.Series, train: int) -> Adaptive:
        past = _past(series, train)
        check_history(past, train, self.horizon)
        return Adaptive(
            past,
            self.horizon,
            known=self.known(series, train),
            model=self.model,
            threshold=self.threshold,
            rng=self.rng,
        )

    def known(self, series: pd.Series, train: int) -> Known:
        check_same_dates(self.assets, self.inflows, series)
        inflows = None if self.inflows is None else checked_inflows(self.inflows, series)
        assets = None if self.assets is None else checked_assets(self.assets, series, inflows)
        events = (
            [] if self.events is None else mark_events(self.events, series, train, self.horizon)
        )
        return Known(assets, inflows, events)

    def check_method(self, method: str) -> None:
        if self.needs_adaptive and method != "adaptive":
            raise ArgpError(
                f"The method {method!r} cannot use assets, inflows or events. "
                'Write method="adaptive".'
            )


def _past(series: pd.Series, train: int) -> pd.Series:
    """No forecast needs the value of the last day that is forecast."""
    return series.iloc[:-1] if train < series.size else series


def check_train(train: int, series: pd.Series) -> int:
    train = check_count("train", train)
    if train >= series.size:
        raise ArgpError(f"train must be less than the {series.size} days; got {train}.")
    return train


def _process_and_threshold(model: Model | None, threshold: float) -> tuple[TARGP | None, float]:
    threshold = check_number("threshold", threshold)
    if model is None:
        return None, threshold
    if isinstance(model, FitResult):
        if threshold not in (0, model.threshold):
            raise ArgpError(
                f"The fit describes the excesses over {model.threshold:g}, but threshold is "
                f"{threshold:g}. Leave threshold out, or fit again."
            )
        return model.model, model.threshold
    if not isinstance(model, ARGP | MARGP | TARGP):
        raise ArgpError(
            "model must be the result of fit(data), or an ARGP, MARGP or TARGP; got a "
            f"{type(model).__name__}. To give a level and no model, write level=..."
        )
    process = TARGP(**{"gamma": 1.0, "u": 0.0, **asdict(model)})
    if process.data_threshold not in (0, threshold):
        doubt = Doubt(
            "other threshold",
            cause=f"The model describes the excesses over {process.data_threshold:g}, but "
            f"threshold is {threshold:g},",
            effect="so the answer is wrong unless you have subtracted the difference from the "
            "data.",
            cure="Pass the fit result in place of its .model: it carries its threshold.",
            category=ArgpWarning,
        )
        warn(doubt)
    return process, threshold
