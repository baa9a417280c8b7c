"""Liquidity at risk: the reserve that the coming outflow exceeds with probability 1 - level."""

import math

import pandas as pd
from numpy.typing import ArrayLike

from .._checks import Seed
from .._errors import ArgpError
from ..series._values import as_series
from ._base import Forecaster
from ._events import Events
from ._request import Model, Request, check_train


def liquidity_at_risk(
    data: ArrayLike,
    level: float = 0.99,
    *,
    train: int,
    method: str = "dynamic",
    threshold: float = 0.0,
    horizon: int = 1,
    window: int = 250,
    model: Model | None = None,
    rng: Seed = 0,
    assets: ArrayLike | None = None,
    inflows: ArrayLike | None = None,
    events: Events | None = None,
) -> pd.Series:
    """Forecasts for each day t of data[train:], made from the days before t alone.

    Parameters
    ----------
    data
        The outflows as a list, an array or a Series, oldest first. NaN marks a missing day.
    level
        Each forecast is this quantile of the sum over days t, ..., t + horizon - 1.
    train
        The number of days before the first forecast.
    method
        "static": peaks over threshold, fitted to data[:train], with independent days.

        "rolling": the empirical quantile of the last `window` completed sums.

        "dynamic": the process fitted to data[:train], given the days seen since.

        "adaptive": follows the series and the calendar, and keeps learning; see `adaptive_parts`.
    threshold
        A model describes max(data - threshold, 0), and counts a lower day as the threshold itself.
    horizon
        The number of days that the reserve must last.
    window
        The days that "rolling" looks back.
    model
        A `FitResult`, `ARGP`, `MARGP` or `TARGP` that replaces the fit; a fit result brings its
        threshold. It should not have seen data[train:].
    rng
        A seed or a NumPy Generator, for a model's sums over several days, which are simulated.
        Their quantiles are good to a few percent.
    assets, inflows
        For "adaptive": the net assets at the end of each day, and the money that came in on it,
        for the days of `data` and in its unit. Each counts from the next day on. The reserve then
        follows the fund's size, and never exceeds what the fund owns and takes in.

        They are matched by date, or by row if there are no dates, and days that do not match are an
        error. Gaps and zero or negative assets warn, and the last known assets stand in. An emptied
        fund gets the reserve 0. A unit that is 50 times off is nearly always noticed.
    events
        For "adaptive": dates known in advance, past and coming, such as tax days or paydays. One
        list, or a dict with a list for each kind. The earlier dates show what a kind brings.

        A date is never moved to a working day, and a kind that has never been seen changes nothing;
        both warn. If an event has mostly followed holidays, the days before its next date are taken
        for holidays.

    Notes
    -----
    "static" needs 5 exceedances, and warns if it clearly differs from the largest days of its fit.
    Beyond 99% there are few such days, so a wrong tail can pass.

    "adaptive" needs 249 + horizon observed days, and warns of fewer than 30 outflows, or of a first
    outflow under 125 days ago. Its first 250 rows show which weekdays are working days. Missing
    days teach it nothing, and a past sum with at most half of its days missing is scaled up.
    Negative values count as inflows. Of its four forecasts, only the process uses `model` and
    `threshold`.

    Examples
    --------
    >>> twin = al.datasets.paper_twin(rng=0)  # simulated
    >>> held = al.liquidity_at_risk(twin, 0.95, train=1944, method="adaptive")
    >>> print(f"{(twin[1944:] > held).mean():.1%} of the days are breaches")
    5.5% of the days are breaches
    """
    series = as_series(data)
    train = check_train(train, series)
    request = Request(
        level,
        horizon=horizon,
        threshold=threshold,
        window=window,
        model=model,
        rng=rng,
        assets=assets,
        inflows=inflows,
        events=events,
    )
    request.check_method(method)
    forecasts = request.forecaster(method, series, train).reserves(request.level, train)
    result = pd.Series(forecasts, series.index[train:], name=method)
    result.attrs = series.attrs
    return result


def adaptive_parts(
    data: ArrayLike,
    level: float = 0.99,
    *,
    train: int,
    horizon: int = 1,
    rng: Seed = 0,
    assets: ArrayLike | None = None,
    inflows: ArrayLike | None = None,
    events: Events | None = None,
) -> pd.DataFrame:
    """What the adaptive reserve is made of, for each day of data[train:].

    The table has a column for each name in these formulas::

        steady = horizon × (running_level × calendar + events) × remainder_quantile
        reserve = correction × (weight_steady × steady + weight_fast × fast
                                + weight_process × process)

    `fast` follows yesterday's value. `process` is the dynamic reserve, and NaN while no TARGP fits.
    `correction` is the effect of three safeguards: the `rolling` quantile takes `rolling_share` of
    the blend, the breach rate is steered, and nothing tops the `ceiling`. It is NaN where they
    lift a reserve from 0.

    Parameters
    ----------
    data, level, train, horizon, rng, assets, inflows, events
        As in `liquidity_at_risk`.

    Examples
    --------
    >>> parts = al.adaptive_parts(al.datasets.paper_twin(rng=0), 0.95, train=1944)  # simulated
    >>> parts.filter(like="weight").mean().idxmax()
    'weight_process'
    """
    series = as_series(data)
    train = check_train(train, series)
    request = Request(
        level, horizon=horizon, rng=rng, assets=assets, inflows=inflows, events=events
    )
    table = request.adaptive(series, train).table(request.level, train)
    table.index, table.attrs = series.index[train:], series.attrs
    return table


def reserve(
    history: ArrayLike,
    model: Model | None = None,
    level: float = 0.99,
    *,
    method: str | None = None,
    threshold: float = 0.0,
    horizon: int = 1,
    window: int = 250,
    rng: Seed = 0,
    assets: ArrayLike | None = None,
    inflows: ArrayLike | None = None,
    events: Events | None = None,
) -> float:
    """The liquidity at risk for the `horizon` days that follow `history`.

    Parameters
    ----------
    history
        The outflows so far, oldest first.
    model
        A `FitResult`, which brings its threshold, or an `ARGP`, `MARGP` or `TARGP`. A method that
        needs a model and has none fits one.
    method
        One of those of `liquidity_at_risk`: by default "adaptive", or "dynamic" with a model and
        no assets, inflows or events.
    level, threshold, horizon, window, rng, assets, inflows, events
        As in `liquidity_at_risk`.

    Examples
    --------
    >>> twin = al.datasets.paper_twin(rng=0)  # simulated
    >>> al.reserve(twin, level=0.99) > al.reserve(twin, level=0.95)
    True
    >>> round(al.reserve([200_000], al.datasets.paper_model(), 0.95))
    218868
    """
    request = Request(
        level,
        horizon=horizon,
        threshold=threshold,
        window=window,
        model=model,
        rng=rng,
        assets=assets,
        inflows=inflows,
        events=events,
    )
    return _answer(_after(history, method, request).next_reserve(request.level))


def expected_shortfall(
    history: ArrayLike,
    model: Model | None = None,
    level: float = 0.99,
    *,
    method: str | None = None,
    threshold: float = 0.0,
    horizon: int = 1,
    window: int = 250,
    rng: Seed = 0,
    assets: ArrayLike | None = None,
    inflows: ArrayLike | None = None,
    events: Events | None = None,
) -> float:
    """ES = ∫ reserve(p) dp / (1 - level), over p from level to 1.

    It is the mean of the coming outflow's worst 1 - level of cases, the reserve included. That is
    the mean of a breach only if the outflow cannot land exactly on the reserve. A fitted tail with
    ξ ≥ 1 has no mean, and raises an `ArgpError`. "rolling" fits no tail, and cannot tell:
    it averages the largest sums of its window, which is too low for a heavy tail.

    Above ξ = 0.9 it warns. For "adaptive", the error and the warning need such a tail both in a
    forecast and in the 30 largest days, and no `assets`; otherwise the ceiling limits the answer.

    For a model's sums over several days it is simulated, up to the level 0.999. Its error is a few
    percent for a light tail and grows quickly with ξ; try another `rng` to see it.

    Parameters
    ----------
    history, model, level, method, threshold, horizon, window, rng, assets, inflows, events
        As in `reserve`.

    Examples
    --------
    >>> exponential_days = al.ARGP(xi=0, sigma=1, beta=0)
    >>> round(al.expected_shortfall([2.0], exponential_days, 0.95), 2)  # 1 + ln 20
    4.0
    """
    request = Request(
        level,
        horizon=horizon,
        threshold=threshold,
        window=window,
        model=model,
        rng=rng,
        assets=assets,
        inflows=inflows,
        events=events,
    )
    return _answer(_after(history, method, request).shortfall(request.level))


def _after(history: ArrayLike, method: str | None, request: Request) -> Forecaster:
    series = as_series(history, "history")
    if method is None:
        method = "adaptive" if request.model is None or request.needs_adaptive else "dynamic"
    request.check_method(method)
    return request.forecaster(method, series, series.size)


def _answer(amount: float) -> float:
    if math.isnan(amount):  # only a rolling window can be left without one
        raise ArgpError(
            "More than half of the sums in the rolling window are incomplete or miss a day. "
            'Use a longer window, or method="adaptive".'
        )
    return float(amount)
