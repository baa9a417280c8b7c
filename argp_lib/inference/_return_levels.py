"""The parts of `FitResult.return_levels`."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from .._checks import Array, check_number
from .._doubt import Doubt, warn
from .._errors import ArgpError, ShapeWarning
from ..model._processes import TARGP
from ..series._dates import spacing
from ..series._values import as_sample
from ._estimate import process_with


def values_per_year(data: pd.Series, per_year: float | None) -> float:
    if per_year is None and (per_year := spacing(data).per_year) is None:
        raise ArgpError(
            "The series has no dates that tell how many values make a year. Give per_year: "
            "365.25 for calendar days, 252 for business days, 12 for months."
        )
    return check_number("per_year", per_year, 0, strict=True)


def check_year(data: pd.Series, per_year: float) -> None:
    """Warn if a year of `per_year` values is not the kind of year that the series shows."""
    rows = spacing(data).per_year or per_year
    observed = rows * data.notna().mean()
    if abs(per_year / observed - 1) <= 0.1:
        return
    if abs(per_year / rows - 1) > 0.1:
        cause = f"per_year is {per_year:g}, but the dates give {rows:.4g} rows a year."
        warn(Doubt("length of a year", cause))
    elif observed < 0.75 * rows:
        doubt = Doubt(
            "one season",
            cause=f"{data.isna().mean():.0%} of the values are missing,",
            effect="and the levels take them to be like the others.",
            cure="If the series covers one season of each year, give the values in that season as "
            "per_year.",
        )
        warn(doubt)


def shortest_period(model: TARGP, per_year: float) -> float:
    """The mean years between two clusters above the threshold, whose level is the threshold."""
    if model.extremal_index == 0:
        raise ArgpError("With β = γ = 1 the process never moves, so it has no return levels.")
    return 1 / (per_year * (1 - model.censoring) * model.extremal_index)


def check_periods(years: ArrayLike, shortest: float) -> Array:
    periods = as_sample(np.atleast_1d(years), "years")
    if not np.all(periods > shortest):
        raise ArgpError(
            f"years must be above {shortest:.3g}, the mean time between two clusters above the "
            f"threshold; got {periods.min():g}. For shorter periods, lower the threshold."
        )
    return periods


def excess_levels(parameters: Array, variant: str, steps: Array) -> Array:
    """For each row of five parameters, the excess that one cluster in so many `steps` tops."""
    levels = np.zeros((len(parameters), steps.size))
    for row, (xi, sigma_u, beta, gamma, censoring) in enumerate(parameters):
        beta, gamma = np.clip([beta, gamma], 0, 1)
        model = process_with(xi, sigma_u, beta, gamma, min(censoring, 1 - 1e-9), variant)
        reached = steps * model.extremal_index > 1  # else the level is below the threshold
        levels[row, reached] = model.return_level(steps[reached])
    return levels


def yearly_maxima(data: pd.Series, per_year: float) -> Array:
    """The largest value of each year, counted from the first row, that is at least half there."""
    values, rows = data.to_numpy(), spacing(data).per_year or per_year
    if round(rows) < 1:
        return np.array([])
    year = ((np.arange(values.size) + 0.5) // rows).astype(np.intp)
    starts = np.flatnonzero(np.diff(year, prepend=-1))
    observed = np.add.reduceat((~np.isnan(values)).astype(float), starts)
    return np.fmax.reduceat(values, starts)[observed >= rows * data.notna().mean() / 2]


def check_against_record(periods: Array, levels: Array, maxima: Array) -> None:
    """Warn of the longest period whose level the series has topped far too often."""
    chances = -np.expm1(-1 / periods)
    counts = (maxima > levels[:, None]).sum(axis=1)
    expected = maxima.size * chances
    unlikely = stats.binom.sf(counts - 1, maxima.size, chances) < 0.05
    surprising = unlikely & (counts > np.maximum(2 * expected, 1))
    if surprising.any():
        worst = np.where(surprising, periods, 0).argmax()
        doubt = Doubt(
            "levels too low",
            cause=f"The {periods[worst]:.3g}-year level was exceeded in {counts[worst]} of the "
            f"{maxima.size} years, where {expected[worst]:.1f} are to be expected.",
            effect="These levels are probably too low.",
            cure="Try a higher threshold, and compare the model's extremal index with that of the "
            "data.",
            category=ShapeWarning,
        )
        warn(doubt)


def observed_periods(maxima: Array) -> list[tuple[float, float]]:
    """(return period, maximum) by rank. The T-year level is topped in 1 - e^(-1/T) of years."""
    below = np.arange(1, maxima.size + 1) / (maxima.size + 1)
    return list(zip((-1 / np.log(below)).tolist(), np.sort(maxima).tolist(), strict=True))
