"""The time series of the paper *Generalized Pareto Processes and Liquidity*.

The public interface is `__all__`, together with `plots`, `explorers` and `course`, which load
on first use because they need Matplotlib or IPython.
"""

from importlib import import_module as _import_module
from types import ModuleType as _ModuleType

from ._errors import (
    ArgpError,
    ArgpWarning,
    BoundaryWarning,
    DataUnavailableError,
    DataWarning,
    FitError,
    IdentificationWarning,
    ReadError,
    ShapeWarning,
)
from .data import datasets
from .data._reading import read_series
from .diagnostics._clusters import decluster, extremogram
from .diagnostics._envelopes import envelope
from .diagnostics._extremal_index import extremal_index, extremal_index_interval
from .diagnostics._features import data_features
from .diagnostics._ranks import rank_correlations, uniform_scale
from .diagnostics._thresholds import mean_excess, parameter_stability
from .diagnostics._verdict import check_fit
from .diagnostics._waits import interarrival_times
from .inference._fit import fit
from .inference._fit_gpd import fit_gpd
from .inference._gpd import GPDFit
from .inference._monte_carlo import monte_carlo
from .inference._paper_fit import paper_estimates
from .inference._result import FitResult
from .inference._return_levels import return_levels
from .model._processes import ARGP, MARGP, TARGP, BuildUpProcess
from .reports._report import report
from .reserves._backtest import backtest
from .reserves._forecast import adaptive_parts, expected_shortfall, liquidity_at_risk, reserve
from .reserves._scores import score_forecasts

__all__ = [
    "ARGP",
    "MARGP",
    "TARGP",
    "ArgpError",
    "ArgpWarning",
    "BoundaryWarning",
    "BuildUpProcess",
    "DataUnavailableError",
    "DataWarning",
    "FitError",
    "FitResult",
    "GPDFit",
    "IdentificationWarning",
    "ReadError",
    "ShapeWarning",
    "adaptive_parts",
    "backtest",
    "check_fit",
    "data_features",
    "datasets",
    "decluster",
    "envelope",
    "expected_shortfall",
    "extremal_index",
    "extremal_index_interval",
    "extremogram",
    "fit",
    "fit_gpd",
    "interarrival_times",
    "liquidity_at_risk",
    "mean_excess",
    "monte_carlo",
    "paper_estimates",
    "parameter_stability",
    "rank_correlations",
    "read_series",
    "report",
    "reserve",
    "return_levels",
    "score_forecasts",
    "uniform_scale",
]

_LAZY = ("course", "explorers", "plots")


def __getattr__(name: str) -> _ModuleType:
    if name in _LAZY:
        return _import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, *_LAZY])
