"""The parts of `FitResult.return_levels`: the levels that the fitted process implies."""

import numpy as np
import pandas as pd
import scipy

from .._checks import Array, check_number
from .._doubt import Doubt, warn
from .._errors import ArgpError, FitError, ShapeWarning
from ..model._processes import TARGP
from ..series._dates import spacing
from ..series._record import NO_YEAR, Record
from ._doubts import USE_PEAKS
from ._estimate import process_with
from ._posterior import gpd_posterior
from ._return_levels import fit_peaks

DISAGREEMENT = "peaks disagree"
_TOO_OFTEN = 0.01  # the p-value of the years that topped a level
_MARGIN = 1.3  # it stretches a 95% interval to about 99%
# In a long record, so large a factor counts even where the interval of the peaks holds both.
_LONG_RECORD, _CLEAR_FACTOR = 25, 1.4


def values_per_year(data: pd.Series, per_year: float | None) -> float:
    if per_year is None and (per_year := spacing(data).per_year) is None:
        raise ArgpError(NO_YEAR)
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
            mouse_cure="If the series covers one season of each year, these levels are too high.",
        )
        warn(doubt)


def shortest_period(model: TARGP, per_year: float) -> float:
    """The mean years between two clusters above the threshold, whose level is the threshold."""
    if model.extremal_index == 0:
        raise ArgpError("With β = γ = 1 the process never moves, so it has no return levels.")
    return 1 / (per_year * (1 - model.censoring) * model.extremal_index)


def excess_levels(parameters: Array, variant: str, steps: Array) -> Array:
    """For each row of five parameters, the excess that one cluster in so many `steps` tops."""
    levels = np.zeros((len(parameters), steps.size))
    for row, (xi, sigma_u, beta, gamma, censoring) in enumerate(parameters):
        beta, gamma = np.clip([beta, gamma], 0, 1)
        model = process_with(xi, sigma_u, beta, gamma, min(censoring, 1 - 1e-9), variant)
        reached = steps * model.extremal_index > 1  # else the level is below the threshold
        levels[row, reached] = model.return_level(steps[reached])
    return levels


def disagreement(levels: pd.Series, record: Record, per_year: float | None) -> Doubt | None:
    """Hold the process's levels against those of the peaks, where the record has enough of them."""
    try:
        found = fit_peaks(record, per_year)
    except FitError:
        return None
    own = levels[(levels.index > 1 / found.rate) & ~levels.index.duplicated()]
    if own.empty:
        return None
    periods, maxima = own.index.to_numpy(), record.yearly_maxima()
    peaks, chances = found.levels(periods), -np.expm1(-1 / periods)
    topped = pd.Series((maxima > own.to_numpy()[:, None]).sum(axis=1), periods)
    too_often = scipy.stats.binom.sf(topped - 1, maxima.size, chances) < _TOO_OFTEN
    # The prior holds a heavy tail down, and that alone must not count against the process.
    flat = found._replace(sizes=gpd_posterior(found.peaks.excesses, prior=None))
    differs = _is_far_outside(own, peaks) & _is_far_outside(own, flat.levels(periods))
    differs |= too_often & (own < peaks["level"])
    if record.years >= _LONG_RECORD:
        larger, smaller = np.maximum(own, peaks["level"]), np.minimum(own, peaks["level"])
        differs |= (smaller > 0) & (larger > _CLEAR_FACTOR * smaller)
    if not differs.any():
        return None

    period = own.index[differs].max()
    level, better = own[period], peaks.loc[period, "level"]
    shown = [found.peaks.show(x - found.peaks.threshold) for x in (level, *peaks.loc[period])]
    error = "low" if level < better else "high"
    effect = f"Unless the process is right, its levels are too {error}."
    expected = -maxima.size * np.expm1(-1 / period)
    if level < better and topped[period] > expected + 1:
        effect += (
            f" This one was exceeded in {topped[period]} of the {maxima.size} years, where "
            f"{expected:.1f} are to be expected."
        )
    return Doubt(
        DISAGREEMENT,
        cause=f"The peaks disagree: the process puts the {period:g}-year level at {shown[0]}, and "
        f"the cluster peaks at {shown[1]} ({shown[2]} to {shown[3]}).",
        effect=effect,
        cure=USE_PEAKS,
        mouse_cure="Go by the level of the peaks.",
        category=ShapeWarning,
    )


def _is_far_outside(levels: pd.Series, table: pd.DataFrame) -> pd.Series:
    gap, reach = levels - table["level"], _MARGIN * table.sub(table["level"], axis=0)
    return (gap < reach["lower"]) | (gap > reach["upper"])
