"""Maximum likelihood for the GPD, and profile-likelihood intervals."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import scipy

from .._checks import Array, check_number
from .._errors import FitError
from .._text import printable, rounded
from ..model._marginals import gpd_excess, gpd_log_rarity

MIN_EXCESSES = 5
FEW_EXCESSES = 30


@dataclass(frozen=True, eq=False)
class GPDFit:
    """A fitted GPD, from `fit_gpd`. Its errors and intervals take the excesses as independent.

    They need ξ > -1/2, and raise a `FitError` otherwise.

    Attributes
    ----------
    xi
        The estimate of the shape ξ.
    sigma
        The estimate of the scale σ.
    loglik
        The log-likelihood at these estimates.
    excesses
        The values that were fitted.

    Examples
    --------
    >>> rain = al.datasets.rain()
    >>> al.fit_gpd(rain[rain > 30] - 30)
    GPD fit to 152 excesses: ξ = 0.184, σ = 7.44, log-likelihood -485.1
    """

    xi: float
    sigma: float
    loglik: float
    excesses: Array = field(repr=False)

    def __repr__(self) -> str:
        return printable(
            f"GPD fit to {self.excesses.size} excesses: ξ = {self.xi:.3f}, "
            f"σ = {rounded(self.sigma, 4)}, log-likelihood {self.loglik:.1f}"
        )

    def standard_errors(self) -> tuple[float, float]:
        """The standard errors of ξ and σ, from the observed information.

        Examples
        --------
        >>> gpd = al.fit_gpd(al.ARGP(xi=0.25, sigma=1, beta=0).simulate(400, rng=0))
        >>> xi_error, sigma_error = gpd.standard_errors()
        >>> print(f"{xi_error:.2f}")  # near (1 + ξ) / √n = 0.0625
        0.06
        """
        self._require_regular()
        x, steps = self.excesses / self.sigma, 2e-5 * np.eye(2)

        def curvature(a: Array, b: Array) -> float:
            corners = np.add((self.xi, 1), [a + b, a - b, b - a, -a - b])
            heights = [gpd_loglik(xi, sigma, x) for xi, sigma in corners]
            return np.dot([1, -1, -1, 1], heights) / (4 * a.sum() * b.sum())

        covariance = np.linalg.inv([[-curvature(a, b) for a in steps] for b in steps])
        return math.sqrt(covariance[0, 0]), self.sigma * math.sqrt(covariance[1, 1])

    def return_level(self, exceedances: float) -> float:
        """The excess that is topped once, on average, in so many exceedances.

        Parameters
        ----------
        exceedances
            The return period, counted in exceedances; above 1.

        Examples
        --------
        >>> gpd = al.fit_gpd(al.ARGP(xi=0, sigma=1, beta=0).simulate(10_000, rng=0))
        >>> round(gpd.return_level(100), 1)  # the truth is ln 100 = 4.6
        4.5
        """
        rarity = math.log(check_number("exceedances", exceedances, 1, strict=True))
        return float(gpd_excess(self.xi, self.sigma, rarity))

    def xi_interval(self, level: float = 0.95) -> tuple[float, float]:
        """The profile-likelihood interval for ξ. An end that the data do not bound is infinite.

        Parameters
        ----------
        level
            The confidence level.

        Examples
        --------
        >>> gpd = al.fit_gpd(al.ARGP(xi=0.25, sigma=1, beta=0).simulate(1000, rng=0))
        >>> [round(end, 2) for end in gpd.xi_interval()]
        [0.15, 0.3]
        """

        def profile(xi: float) -> float:
            if xi <= -1:
                return math.inf
            low = max(-xi * self.excesses.max(), self.sigma * math.exp(-12))
            bounds = math.log(low / self.sigma), 12 + math.log(1 + low / self.sigma)
            return _maximum(lambda s: self._loglik(xi, self.sigma * math.exp(s)), bounds)

        return self._interval(profile, self.xi, level)

    def return_level_interval(self, exceedances: float, level: float = 0.95) -> tuple[float, float]:
        """The profile-likelihood interval for `return_level`.

        Parameters
        ----------
        exceedances
            As in `return_level`.
        level
            The confidence level.

        Examples
        --------
        >>> gpd = al.fit_gpd(al.ARGP(xi=0, sigma=1, beta=0).simulate(1000, rng=0))
        >>> [round(end, 1) for end in gpd.return_level_interval(100)]  # the truth is ln 100 = 4.6
        [4.1, 5.0]
        """
        estimate, rarity = self.return_level(exceedances), math.log(exceedances)

        def profile(log_ratio: float) -> float:
            height = estimate * math.exp(log_ratio)
            # Below this ξ the upper end of the GPD would fall short of the largest excess.
            low = math.log1p(-min(height / self.excesses.max(), 1 - 1 / exceedances)) / rarity
            return _maximum(
                lambda xi: self._loglik(xi, height / gpd_excess(xi, 1, rarity)), (low, self.xi + 8)
            )

        lower, upper = self._interval(profile, 0.0, level)
        return estimate * math.exp(lower), estimate * math.exp(upper)

    def _loglik(self, xi: float, sigma: float) -> float:
        return gpd_loglik(xi, sigma, self.excesses)

    def _interval(
        self, profile: Callable[[float], float], centre: float, level: float
    ) -> tuple[float, float]:
        """Walk out on both sides until the profile has dropped by half the χ² quantile."""
        self._require_regular()
        level = check_number("level", level, 0, 1, strict=True)
        cut = self.loglik - scipy.stats.chi2.ppf(level, 1) / 2

        def end(sign: int) -> float:
            for point in centre + sign * np.geomspace(0.02, 20, 40):
                if profile(point) < cut:
                    return float(scipy.optimize.brentq(lambda p: profile(p) - cut, centre, point))
            return sign * math.inf

        return end(-1), end(1)

    def _require_regular(self) -> None:
        if self.xi <= -0.5:
            raise FitError(f"Likelihood intervals need ξ > -1/2, but ξ = {self.xi:.3f}.")


def gpd_loglik(xi: float, sigma: float, excesses: Array) -> float:
    """ℓ = -n ln σ - (1 + 1/ξ) Σ ln(1 + ξ x / σ)."""
    if xi * excesses.max() <= -sigma:
        return -math.inf
    return -excesses.size * math.log(sigma) - (1 + xi) * gpd_log_rarity(xi, sigma, excesses).sum()


def maximise_likelihood(excesses: Array) -> GPDFit:
    """Given θ = ξ / σ, the best ξ is the mean of ln(1 + θ x). That leaves a search over θ."""
    n = excesses.size
    if n < MIN_EXCESSES:
        raise FitError(
            f"Too few exceedances: {n}, and a fit needs at least {MIN_EXCESSES}. "
            "Lower the threshold or bring a longer series."
        )
    smallest, largest = float(excesses.min()), float(excesses.max())
    if smallest == largest:
        raise FitError(f"The excesses are constant (always {largest:g}): no GPD fits them.")
    x = excesses / largest  # free of the data's unit

    def parameters(s: float) -> tuple[float, float]:
        theta = math.expm1(s) or 1e-100  # s = ln(1 + θ) ranges over all numbers
        xi = float(np.log1p(theta * x).sum()) / n
        return xi, xi / theta

    def cost(s: float) -> float:
        xi, sigma = parameters(s)
        return math.log(sigma) + 1 + xi

    # The likelihood always grows without bound as ξ falls below -1. The estimate is its highest
    # local peak, so a grid finds the peaks first; short samples have shallow ones.
    low, high = -min(2 * math.log(n) + 2, 35), min(math.log(largest) - math.log(smallest) + 4, 700)
    grid = np.sinh(np.linspace(math.asinh(low), math.asinh(high), 80 if n < 500 else 12))
    grid = np.append(grid, min(2 * high, 709))  # so that a peak close to `high` has two neighbours
    if n < 500:  # `cost` for the whole grid at once; a long sample would need much memory
        thetas = np.where(grid == 0, 1e-100, np.expm1(grid))
        shapes = np.log1p(np.outer(thetas, x)).mean(axis=1)
        costs = np.log(shapes / thetas) + 1 + shapes
    else:
        costs = np.array([cost(s) for s in grid])
    peaks = np.flatnonzero((costs[1:-1] <= costs[:-2]) & (costs[1:-1] <= costs[2:])) + 1
    if peaks.size == 0:
        raise FitError(
            "The GPD likelihood is unbounded and has no peak with ξ > -1: the excesses do not "
            "thin out towards their largest value. Try another threshold or more data."
        )
    best = peaks[costs[peaks].argmin()]
    search = scipy.optimize.minimize_scalar(
        cost, bounds=(grid[best - 1], grid[best + 1]), method="bounded", options={"xatol": 1e-7}
    )
    xi, sigma = parameters(search.x)
    return GPDFit(xi, sigma * largest, float(-n * (search.fun + math.log(largest))), excesses)


def _maximum(function: Callable[[float], float], bounds: tuple[float, float]) -> float:
    search = scipy.optimize.minimize_scalar(lambda p: -function(p), bounds=bounds, method="bounded")
    return -search.fun
