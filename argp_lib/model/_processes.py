"""The four processes. Their methods live in the neighbouring modules."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

from scipy import stats

from .._checks import check_count, check_number
from .._errors import ArgpError
from ._dependence import DependentProcess
from ._exceedances import ClusteredProcess
from ._marginals import GPDLaw, SciPyLaw, is_continuous_law
from ._shots import ShotProcess


class Process(DependentProcess, ClusteredProcess, ShotProcess):
    def mean(self) -> float:
        """E X_t."""
        return self.moment(1)

    def var(self) -> float:
        """Var X_t; infinite for the GPD when ξ ≥ 1/2."""
        square = self.moment(2)
        return square - self.mean() ** 2 if math.isfinite(square) else math.inf


@dataclass(frozen=True)
class ParetoProcess(Process):
    xi: float
    sigma: float
    beta: float

    def __post_init__(self) -> None:
        check_number("xi", self.xi)
        check_number("sigma", self.sigma, 0, strict=True)
        super().__post_init__()

    @cached_property
    def marginal(self) -> Any:
        """The law of the uncensored values, as a SciPy distribution."""
        return stats.genpareto(self.xi, scale=self.sigma)

    @property
    def sigma_u(self) -> float:
        """σ + ξ u, the scale of the positive values."""
        return self.sigma + self.xi * (self._offset or 0)

    def moment(self, order: int) -> float:
        """E X^r = (1 - u*) r! σ_u^r / ((1 - ξ) ⋯ (1 - r ξ)); infinite when r ξ ≥ 1."""
        order = check_count("order", order)
        if order * self.xi >= 1:
            return math.inf
        factors = (j * self.sigma_u / (1 - j * self.xi) for j in range(1, order + 1))
        return (1 - self.censoring) * math.prod(factors)

    @property
    def _law(self) -> GPDLaw:
        return GPDLaw(self.xi, self.sigma)


@dataclass(frozen=True)
class ARGP(ParetoProcess):
    """X_t = f(X_{t-1}) with probability β, else min{f(X_{t-1}), ε_t}; X_t and ε_t are GPD(ξ, σ)."""

    gamma: ClassVar[float] = 1.0
    variant: ClassVar[str] = "feedback"


@dataclass(frozen=True)
class MARGP(ParetoProcess):
    """An ARGP that shows a fresh draw with probability 1 - γ.

    "feedback": the recursion goes on from the fresh draw (the paper's proofs).
    "latent": the ARGP runs on unseen behind it (the paper's definition).
    """

    gamma: float
    variant: str = "feedback"


@dataclass(frozen=True)
class TARGP(ParetoProcess):
    """V_t = max(X_t - u, 0) for a MARGP X_t; σ is the scale before censoring.

    A fitted model describes max(data - threshold, 0), and notes that threshold in
    `data_threshold`. The note changes nothing about the process.
    """

    gamma: float
    u: float
    variant: str = "feedback"
    data_threshold: float = field(default=0.0, kw_only=True, compare=False, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("u", self.u, 0)
        if self.sigma_u <= 0:
            raise ArgpError(
                f"u must lie in [0, {-self.sigma / self.xi:g}), below the upper end -σ/ξ of the "
                f"marginal, or every day is censored; got {self.u!r}."
            )

    @property
    def _offset(self) -> float:
        return self.u


@dataclass(frozen=True)
class BuildUpProcess(Process):
    """The same recursion for any continuous SciPy law, such as `gamma(2)` or `Normal()`."""

    marginal: Any
    beta: float
    gamma: float = 1.0
    variant: str = "feedback"

    def __post_init__(self) -> None:
        if not is_continuous_law(self.marginal):
            raise ArgpError(
                "marginal must be a continuous SciPy distribution called with its parameters, "
                f"such as scipy.stats.gamma(2) or scipy.stats.Normal(); got {self.marginal!r}."
            )
        low, high = self.marginal.support()
        if getattr(low, "ndim", 0) or not low < high:
            raise ArgpError("marginal has invalid parameters: SciPy gives it no single support.")
        super().__post_init__()

    def moment(self, order: int) -> float:
        """E X^r, from SciPy; not finite where it does not exist."""
        return float(self.marginal.moment(check_count("order", order)))

    @property
    def _law(self) -> SciPyLaw:
        return SciPyLaw(self.marginal)
