"""When exceedances happen. Whether a day is above a level is a two-state hidden Markov chain."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Array, check_count, check_number, check_within
from .._errors import ArgpError
from ._base import PathProcess


@dataclass(frozen=True, eq=False)
class Interarrival:
    """The law of L, the number of quiet days between two exceedances: P(L > k) = s Q^(k+1) 1."""

    _start: Array  # s: the law of the hidden state on a day with an exceedance
    _quiet: Array  # Q: move one day on and see no exceedance

    def sf(self, k: ArrayLike) -> Array:
        """P(L > k)."""
        days = np.maximum(np.floor(check_within("k", k, -1e18, 1e18)) + 1, 0).astype(np.int64)
        return np.vectorize(self._all_quiet, otypes=[float])(days)[()]

    def pmf(self, k: ArrayLike) -> Array:
        """P(L = k)."""
        return self.sf(np.ceil(k) - 1) - self.sf(k)

    def mean(self) -> float:
        """E L = Σ P(L > k) = s Q (I - Q)⁻¹ 1."""
        return self._power_series(1)

    def var(self) -> float:
        """Var L, from E L (L + 1) / 2 = s Q (I - Q)⁻² 1."""
        return 2 * self._power_series(2) - self.mean() - self.mean() ** 2

    def _all_quiet(self, days: int) -> float:
        return float((self._start @ np.linalg.matrix_power(self._quiet, days)).sum())

    def _power_series(self, order: int) -> float:
        # The pseudo-inverse also covers β = γ = 1, where the low state is never entered or left.
        inverse = np.linalg.pinv(np.eye(2) - self._quiet)
        return float((self._start @ self._quiet @ np.linalg.matrix_power(inverse, order)).sum())


class ClusteredProcess(PathProcess):
    @property
    def extremal_index(self) -> float:
        """θ, the reciprocal of the mean size of a cluster of extremes."""
        beta, gamma = self.beta, self.gamma
        if self._feedback or gamma == 0:
            return 1 - beta * gamma
        return 1 - gamma + gamma * (1 - beta) / (1 - beta * (1 - gamma))

    def interarrival(self, above: float = 0.0) -> Interarrival:
        """The exact law of a wait L: the quiet days between two days with X_t > `above`.

        Parameters
        ----------
        above
            The value to exceed, on the scale that the process shows.

        Returns
        -------
        Interarrival
            A law with the methods `pmf(k)` for P(L = k), `sf(k)` for P(L > k), `mean()` and
            `var()`. k can be an array.

        Examples
        --------
        >>> wait = al.ARGP(xi=1, sigma=1, beta=0.5).interarrival(above=3)  # one day in four
        >>> print(f"{wait.mean():.1f}, {wait.pmf(0):.3f}")  # P(L = 0) = β + (1 - β) / 4
        3.0, 0.625
        """
        level = float(self.cdf(check_number("above", above)))
        if level == 1:
            raise ArgpError(f"The process never exceeds {above:g}; choose a lower level.")
        stationary, move, stays_below = self._hidden_chain(level)
        start = stationary * (1 - stays_below) / (1 - level)
        return Interarrival(start, move * stays_below)

    def max_cdf(self, x: ArrayLike, n: int) -> Array:
        """P(the largest of n consecutive values ≤ x), exactly.

        Parameters
        ----------
        x
            One value, or an array, on the scale that the process shows.
        n
            The number of days.

        Examples
        --------
        >>> model = al.ARGP(xi=1, sigma=1, beta=0.5)  # its median is 1
        >>> print(f"{model.max_cdf(1, n=2):.3f}")  # independent days would give 1/4
        0.375
        """
        n = check_count("n", n)

        def all_below(level: float) -> float:
            stationary, move, stays_below = self._hidden_chain(level)
            return Interarrival(stationary, move * stays_below)._all_quiet(n)

        return np.vectorize(all_below, otypes=[float])(self.cdf(x))[()]

    def return_level(self, days: ArrayLike, *, clustered: bool = True) -> Array:
        """The level that one cluster in `days` days exceeds on average: θ P(X > x) = 1 / days.

        The level is on the scale that the process shows. For a fitted model that is the excess
        over the threshold; `FitResult.return_levels` gives levels in the data's own unit.

        Parameters
        ----------
        days
            One return period, or an array. It must be longer than 1/θ.
        clustered
            If False, θ is taken as 1: one exceeding day in `days` days.

        Examples
        --------
        >>> model = al.ARGP(xi=1, sigma=1, beta=0.5)  # P(X > x) = 1 / (1 + x), and θ = 1/2
        >>> print(f"{model.return_level(100):.0f}, {model.return_level(100, clustered=False):.0f}")
        49, 99
        """
        clusters = np.asarray(days, dtype=float) * (self.extremal_index if clustered else 1)
        if not np.all(clusters > 1):
            raise ArgpError(
                "days must exceed the mean cluster size 1/θ for a return level to exist "
                f"(θ = {self.extremal_index if clustered else 1:g})."
            )
        return self._from_logodds(np.log(clusters - 1))

    def _hidden_chain(self, level: float) -> tuple[Array, Array, Array]:
        """For the states (below, above): stationary law, transitions, P(shown value ≤ level)."""
        stay, truthful = (self.beta * self.gamma, 1) if self._feedback else (self.beta, self.gamma)
        stationary = np.array([level, 1 - level])
        move = stay * np.eye(2) + (1 - stay) * stationary
        return stationary, move, truthful * np.array([1.0, 0.0]) + (1 - truthful) * level
