"""Dependence between two days. All of it follows from one copula:

C_h(a, c) = a c + w min{a (1 - c), b c (1 - a)},   b = β^h,   w = γ^h or γ².
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike
from scipy import special

from .._checks import Array, check_count, check_within
from .._errors import ArgpError
from ._base import PathProcess
from ._simulation import shift

# Log-odds this close count as equal, so that rounding cannot push a value off the curve.
_ON_CURVE = 1e-9
# Less than 1e-17 of the probability lies below these log-odds.
_BOTTOM = -40.0
_STEP = 0.01  # of the grid in log-odds, for correlations


def argp_excess(a: ArrayLike, c: ArrayLike, b: ArrayLike) -> Array:
    """min{a (1 - c), b c (1 - a)}: how far the ARGP's copula lies above independence."""
    a, c = np.asarray(a), np.asarray(c)
    return np.minimum(a * (1 - c), b * (c * (1 - a)))


def memory_weight(gamma: ArrayLike, lag: ArrayLike, variant: str) -> Any:
    """w: the probability that no fresh draw cuts the link between two days `lag` apart."""
    return np.power(gamma, lag if variant == "feedback" else np.full_like(lag, 2))


class StepProbabilities(NamedTuple):
    fall: float
    on_curve: float
    off_curve: float  # a rise off the curve; every rise out of a censored day is one
    both_censored: float


class DependentProcess(PathProcess):
    def copula(self, a: ArrayLike, c: ArrayLike, lag: int = 1) -> Array:
        """P(X*_t ≤ a, X*_{t+lag} ≤ c) for the uncensored process on the uniform scale.

        It is a c + w min{a (1 - c), b c (1 - a)}, with b and w as in `tail_dependence`.

        Parameters
        ----------
        a, c
            Levels in [0, 1] of the earlier and the later day: numbers or arrays.
        lag
            The distance between the two days.

        Examples
        --------
        >>> float(al.ARGP(xi=0.25, sigma=1, beta=0.5).copula(0.5, 0.5))  # 1/4 + 1/8
        0.375
        """
        a, c = check_within("a", a, 0, 1), check_within("c", c, 0, 1)
        w, b = self._memory(lag)
        return a * c + w * argp_excess(a, c, b)

    def tail_dependence(self, lag: int = 1) -> float:
        """χ = w b: the chance that an extreme day is followed by another, `lag` days on.

        Here b = β^h, and w = γ^h (feedback) or γ² (latent).

        Parameters
        ----------
        lag
            The distance h between the two days.

        Examples
        --------
        >>> model = al.MARGP(xi=0.25, sigma=1, beta=0.8, gamma=0.5)
        >>> round(model.tail_dependence(), 2), round(model.tail_dependence(lag=2), 2)
        (0.4, 0.16)
        """
        return math.prod(self._memory(lag))

    def step_probabilities(self, lag: int = 1) -> StepProbabilities:
        """How the process moves over `lag` days. At β = 1 the curve is the diagonal.

        Parameters
        ----------
        lag
            The distance between the two days.

        Returns
        -------
        named tuple
            Four chances that add up to 1: `fall`, `on_curve`, `off_curve` (a rise off the curve,
            as is every rise out of a censored day) and `both_censored`.

        Examples
        --------
        >>> steps = al.ARGP(xi=0.25, sigma=1, beta=0.5).step_probabilities()
        >>> print(f"{steps.fall:.3f}, {steps.on_curve:.3f}")  # (1 - β) / 2, and ln 2
        0.250, 0.693
        """
        (w, b), u = self._memory(lag), self.censoring
        fall = (1 - w * b) * (1 - u**2) / 2
        on_curve, both_censored = w * _curve_mass(b, u), float(self.copula(u, u, lag))
        off_curve = max(1 - fall - on_curve - both_censored, 0.0)
        return StepProbabilities(fall, on_curve, off_curve, both_censored)

    def mixing_rate(self, lag: int = 1) -> float:
        """An upper bound on the mixing coefficient α_h: -b ln b / (1 - b), times γ^h if feedback.

        For the uncensored ARGP and feedback MARGP it is the absolute-regularity coefficient.

        Parameters
        ----------
        lag
            The distance h between the two days; b = β^h.

        Examples
        --------
        >>> model = al.ARGP(xi=0.25, sigma=1, beta=0.5)
        >>> [round(model.mixing_rate(lag), 3) for lag in (1, 10)]  # ln 2, and 10 ln 2 / 1023
        [0.693, 0.007]
        """
        w, b = self._memory(lag)
        return (w if self._feedback else 1.0) * _curve_mass(b, 0.0)

    def conditional_cdf(self, x: ArrayLike, given: ArrayLike, lag: int = 1) -> Array:
        """P(X_{t+lag} ≤ x | X_t = given). It jumps at the curve.

        This conditions on one day. A latent process remembers more: see `reserve`.

        Parameters
        ----------
        x, given
            Values of the later and the earlier day, as the process shows them: numbers or arrays.
        lag
            The distance between the two days.

        Examples
        --------
        >>> model = al.ARGP(xi=1, sigma=1, beta=0.5)  # the curve leads from 2 to 4
        >>> model.conditional_cdf([3, 4], given=2).round(3).tolist()  # (1 - β) G(3), and 1
        [0.375, 1.0]
        """
        w, curve, slope = self._transition(given, lag)
        y, c = self._to_logodds(x), self.cdf(x)
        reached = (y >= curve - _ON_CURVE) & (np.asarray(x) >= self._support()[0])
        return (1 - w) * c + w * np.where(reached, 1, slope * c)

    def conditional_quantile(self, p: ArrayLike, given: ArrayLike, lag: int = 1) -> Array:
        """The inverse of `conditional_cdf`. A whole range of p lands on the curve.

        Parameters
        ----------
        p
            One probability, or an array.
        given, lag
            As in `conditional_cdf`.

        Examples
        --------
        >>> model = al.ARGP(xi=1, sigma=1, beta=0.5)  # the curve leads from 2 to 4
        >>> model.conditional_quantile([0.375, 0.5, 0.99], given=2).round(2).tolist()
        [3.0, 4.0, 4.0]
        """
        p = check_within("p", p, 0, 1)
        w, curve, slope = self._transition(given, lag)
        with np.errstate(divide="ignore", invalid="ignore"):
            below = special.logit(np.fmin(p / (1 - w + w * slope), 1))
            above = -special.logit(np.fmin((1 - p) / np.float64(1 - w), 1))
        return self._from_logodds(np.where(below < curve, below, np.maximum(curve, above)))

    def conditional_mean(self, given: ArrayLike, lag: int = 1) -> Array:
        """E[X_{t+lag} | X_t = given]. For the ARGP this is the paper's H_2 at G(given).

        Parameters
        ----------
        given, lag
            As in `conditional_cdf`.

        Examples
        --------
        >>> uniform = al.ARGP(xi=-1, sigma=1, beta=0.5)
        >>> print(f"{uniform.conditional_mean(0.5):.3f}")  # 5/9
        0.556
        """
        w, curve, slope = self._transition(given, lag)
        if w == 0 or self.beta == 0:
            return np.full_like(curve, self.moment(1))[()]
        spread = np.vectorize(_partial_mean)(self._from_logodds, self._floor, curve)
        atom = 1 - slope * special.expit(curve)
        linked = slope * spread + atom * self._from_logodds(curve)
        return linked if w == 1 else w * linked + (1 - w) * self.moment(1)

    def autocorrelation(self, lag: int = 1) -> float:
        """Cor(X_t, X_{t+lag}). It needs a finite variance, which for the GPD means ξ < 1/2.

        Parameters
        ----------
        lag
            The distance between the two days, 0 or more.

        Examples
        --------
        >>> import numpy as np
        >>> model = al.ARGP(xi=0, sigma=1, beta=0.8)
        >>> x = model.simulate(100_000, rng=0)
        >>> seen = np.corrcoef(x[:-1], x[1:])[0, 1]
        >>> print(f"{model.autocorrelation():.2f}; simulated {seen:.2f}")
        0.89; simulated 0.89
        """
        if not math.isfinite(self.moment(2)):
            raise ArgpError(
                "The autocorrelation does not exist, because the variance is infinite (for the "
                "GPD: ξ ≥ 1/2). Use rank_correlation or tail_dependence, which always exist."
            )
        return self._correlation(self._from_logodds, self.moment(1), self.moment(2), lag)

    def rank_correlation(self, lag: int = 1) -> float:
        """Spearman's ρ between X_t and X_{t+lag}; censored days share their mean rank.

        Parameters
        ----------
        lag
            The distance between the two days, 0 or more.

        Examples
        --------
        >>> [round(al.ARGP(xi, 1, beta=0.8).rank_correlation(), 3) for xi in (0, 2)]  # free of ξ
        [0.891, 0.891]
        """
        u = self.censoring
        mean, square = (1 - u) / 2, ((1 - u / 2) ** 3 - (u / 2) ** 3) / 3
        return self._correlation(lambda y: special.expit(y) - u / 2, mean, square, lag)

    @property
    def _floor(self) -> float:
        """The log-odds below which the process is censored or next to never seen."""
        return max(float(special.logit(self.censoring)), _BOTTOM)

    def _memory(self, lag: int) -> tuple[float, float]:
        lag = check_count("lag", lag)
        return float(memory_weight(self.gamma, lag, self.variant)), self.beta**lag

    def _transition(self, given: ArrayLike, lag: int) -> tuple[float, Array, Array]:
        """w; the curve's log-odds; and the ARGP's density below the curve, on the uniform scale."""
        given = check_within("given", given, *self._support())
        (w, b), u = self._memory(lag), self.censoring
        slope = np.full(given.shape, 1 - b)
        if u > 0:  # a censored day is anywhere below u*, which smears the atom out
            slope[given == 0] = 1 + b * (1 - u) / u
        return w, self._to_logodds(given) + lag * shift(self.beta), slope

    def _correlation(
        self, score: Callable[[Any], Any], mean: float, square: float, lag: int
    ) -> float:
        """Cor(score(Y_t), score(Y_{t+lag})) by the paper's H_2 integral, in log-odds Y.

        The score counts as 0 below the floor; `mean` and `square` are its first two moments.
        """
        if check_count("lag", lag, 0) == 0:
            return 1.0
        w, b = self._memory(lag)
        if b < 1e-30:
            return 0.0
        y, k = self._floor + np.arange(0, 140, _STEP), shift(b)
        y = y[np.isfinite(score(y + k))]  # some SciPy laws give up far out in the tail
        now, later = score(y), score(y + k)
        spread = _partial_mean(score, self._floor, y[0] + k) + scipy.integrate.cumulative_simpson(
            later * _logistic_density(y + k), dx=_STEP, initial=0
        )
        h2 = (1 - b) * spread + (b + (1 - b) * special.expit(-y - k)) * later
        weight = now * _logistic_density(y)
        # Near ξ = 1/2 much of the variance lies beyond any grid; there H_2 / score is constant.
        beyond = (square - scipy.integrate.simpson(weight * now, dx=_STEP)) * h2[-1] / now[-1]
        product = scipy.integrate.simpson(weight * h2, dx=_STEP) + beyond
        return float(w * (product - mean**2) / (square - mean**2))


def _curve_mass(b: float, u: float) -> float:
    """P(X*_t > u and the ARGP steps along the curve) = -b ln(b + (1 - b) u) / (1 - b)."""
    return 1 - u if b == 1 else float(-special.xlogy(b, b + (1 - b) * u) / (1 - b))


def _logistic_density(y: Any) -> Any:
    return special.expit(y) * special.expit(-y)


def _partial_mean(score: Callable[[Any], Any], low: float, high: float) -> float:
    """E[score(Y); low < Y < high] for standard logistic Y."""
    high = min(max(low, high), 200.0)
    middle = [0.0] if low < 0 < high else None
    return scipy.integrate.quad(
        lambda y: score(y) * _logistic_density(y), low, high, points=middle, epsabs=0, limit=200,
        full_output=True,
    )[0]  # fmt: skip
