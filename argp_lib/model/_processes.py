"""The four processes. Their methods live in the neighbouring modules."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import scipy

from .._checks import check_count, check_number
from .._errors import ArgpError
from ._dependence import DependentProcess
from ._exceedances import ClusteredProcess
from ._marginals import GPDLaw, SciPyLaw, is_continuous_law
from ._shots import ShotProcess


class Process(DependentProcess, ClusteredProcess, ShotProcess):
    def mean(self) -> float:
        """E X_t, on the scale that the process shows; infinite for the GPD when ξ ≥ 1.

        Examples
        --------
        >>> al.ARGP(xi=0.5, sigma=3, beta=0.8).mean()  # σ / (1 - ξ)
        6.0
        """
        return self.moment(1)

    def var(self) -> float:
        """Var X_t; infinite for the GPD when ξ ≥ 1/2.

        Examples
        --------
        >>> al.ARGP(xi=0, sigma=3, beta=0.8).var(), al.ARGP(xi=0.5, sigma=3, beta=0.8).var()
        (9.0, inf)
        """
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
        return scipy.stats.genpareto(self.xi, scale=self.sigma)

    @property
    def sigma_u(self) -> float:
        """σ + ξ u, the scale of the positive values."""
        return self.sigma + self.xi * (self._offset or 0)

    def moment(self, order: int) -> float:
        """E X^r = (1 - u*) r! σ_u^r / ((1 - ξ) ⋯ (1 - r ξ)); infinite when r ξ ≥ 1.

        Parameters
        ----------
        order
            The power r, a whole number from 1 on.

        Examples
        --------
        >>> al.ARGP(xi=0, sigma=1, beta=0.8).moment(3)  # 3!
        6.0
        """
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
    """The process that builds up along the map f, and is cut.

    X_t = f(X_{t-1}) with probability β, else min{f(X_{t-1}), ε_t}; X_t and ε_t are GPD(ξ, σ).

    Parameters
    ----------
    xi
        The shape ξ of the GPD.
    sigma
        Its scale σ, above 0.
    beta
        The chance β that a day has no challenger ε_t. With 0, the days are independent.

    Attributes
    ----------
    gamma
        Always 1, as there are no fresh draws.
    variant
        Always "feedback". Without fresh draws the variants are the same.

    Examples
    --------
    >>> x = al.ARGP(xi=0.25, sigma=1, beta=0.8).simulate(100_000, rng=0)
    >>> print(f"{(x[1:] < x[:-1]).mean():.0%} of the steps are falls")  # (1 - β) / 2
    10% of the steps are falls
    """

    gamma: ClassVar[float] = 1.0
    variant: ClassVar[str] = "feedback"


@dataclass(frozen=True)
class MARGP(ParetoProcess):
    """An ARGP that shows a fresh draw with probability 1 - γ.

    Parameters
    ----------
    xi, sigma, beta
        As in `ARGP`.
    gamma
        The chance γ that a day is no fresh draw.
    variant
        With "feedback", the recursion goes on from the fresh draw (the paper's proofs).
        With "latent", the ARGP runs on unseen behind it (the paper's definition).

    Examples
    --------
    >>> for variant in ("feedback", "latent"):  # γ β, and γ² β
    ...     print(al.MARGP(0.25, 1, beta=0.8, gamma=0.5, variant=variant).tail_dependence())
    0.4
    0.2
    """

    gamma: float
    variant: str = "feedback"


@dataclass(frozen=True)
class TARGP(ParetoProcess):
    """V_t = max(X_t - u, 0) for a MARGP X_t.

    Parameters
    ----------
    xi, sigma, beta, gamma, variant
        As in `MARGP`. σ is the scale before censoring.
    u
        The threshold, 0 or more. Days at or below it are censored, and show as zero.
    data_threshold
        A fitted model describes max(data - threshold, 0), and notes that threshold here. The note
        changes nothing about the process.

    Examples
    --------
    >>> model = al.TARGP(xi=1, sigma=1, beta=0.8, gamma=0.9, u=3)
    >>> print(f"u* = {model.censoring:.2f}, σ_u = {model.sigma_u:.0f}")  # G(3), and σ + ξ u
    u* = 0.75, σ_u = 4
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
    """The recursion of `MARGP` for any continuous marginal.

    Parameters
    ----------
    marginal
        A continuous SciPy distribution: frozen, such as `gamma(2)`, or in the new style, such as
        `Normal()`.
    beta, gamma, variant
        As in `MARGP`.

    Examples
    --------
    >>> from scipy import stats
    >>> model = al.BuildUpProcess(stats.gamma(2), beta=0.8)
    >>> print(f"{model.mean():.1f}; simulated {model.simulate(50_000, rng=0).mean():.1f}")
    2.0; simulated 2.0
    """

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
        """E X^r, from SciPy; not finite where it does not exist.

        Parameters
        ----------
        order
            The power r, a whole number from 1 on.

        Examples
        --------
        >>> from scipy import stats
        >>> al.BuildUpProcess(stats.norm(), beta=0.8).moment(4)
        3.0
        """
        return float(self.marginal.moment(check_count("order", order)))

    @property
    def _law(self) -> SciPyLaw:
        return SciPyLaw(self.marginal)
