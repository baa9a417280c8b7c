"""Sliders around figures. Each function returns an `Explorer`; end a cell with it to show it."""

from ._lessons._adapting import adaptive_reserve, steady_reserve
from ._lessons._claims import printed_or_repaired
from ._lessons._construction import one_step, other_marginals, wrong_curve
from ._lessons._estimation import curve_search, misleading_intervals, sampling
from ._lessons._exceedances import return_levels, waiting_times
from ._lessons._features import data_and_model, features
from ._lessons._goodness import burn_in, direction, goodness_of_fit
from ._lessons._guessing import guess_the_process
from ._lessons._liquidity import reserve_backtest, tomorrow
from ._lessons._marginals import gpd_shape, threshold_choice
from ._lessons._memory import ergodic_average, forgetting, memory
from ._lessons._shot_noise import shots, time_reversal
from ._lessons._variants import censoring, tour, two_readings
from ._machinery import Explorer, choice, notches, slider
from ._workbench._own_data import own_data

__all__ = [
    "Explorer",
    "adaptive_reserve",
    "burn_in",
    "censoring",
    "choice",
    "curve_search",
    "data_and_model",
    "direction",
    "ergodic_average",
    "features",
    "forgetting",
    "goodness_of_fit",
    "gpd_shape",
    "guess_the_process",
    "memory",
    "misleading_intervals",
    "notches",
    "one_step",
    "other_marginals",
    "own_data",
    "printed_or_repaired",
    "reserve_backtest",
    "return_levels",
    "sampling",
    "shots",
    "slider",
    "steady_reserve",
    "threshold_choice",
    "time_reversal",
    "tomorrow",
    "tour",
    "two_readings",
    "waiting_times",
    "wrong_curve",
]
