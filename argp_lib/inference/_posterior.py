"""What cluster peaks say about their sizes and their rate, by Bayes' rule on a grid."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._checks import Array

Prior = tuple[float, float] | None  # the mean and standard deviation of ξ; None is flat

_NEGLIGIBLE = 1e-5  # beside the weight of the best cell


class Posterior(NamedTuple):
    """Possible GPDs, with weights that add up to 1."""

    xi: Array
    sigma: Array
    weights: Array

    def survival(self, excess: float) -> float:
        """The chance that a new peak tops this excess: the mean of 1 - G(excess)."""
        return float(self.weights @ self.each_survival(excess))

    def each_survival(self, excess: float) -> Array:
        return np.maximum(1 + self.xi * excess / self.sigma, 0) ** (-1 / self.xi)


def gpd_posterior(excesses: Array, prior: Prior) -> Posterior:
    """The likelihood times a normal prior on ξ > -1, and a flat one on ln σ.

    The grid is that of `maximise_likelihood`: s = ln(1 + θ), where θ = ξ / σ, and then the distance
    of ln σ from its best value for that θ. On it the posterior is a round hill, also for a bounded
    tail, where in (ξ, σ) it is a thin ridge.
    """
    n, largest = excesses.size, excesses.max()
    x = excesses / largest  # free of the data's unit
    s, shift = np.linspace(-np.log(n) - 12, 12 - np.log(x.min()), 101), np.linspace(-3, 3, 25)
    for _ in range(4):
        theta = np.where(s == 0, 1e-100, np.expm1(s))[:, None]
        total = np.log1p(theta * x).sum(axis=1, keepdims=True)
        sigma = total / (n * theta) * np.exp(shift)
        xi = theta * sigma
        log_weights = -n * np.log(sigma) - (1 + 1 / xi) * total
        log_weights += np.log(sigma) + s[:, None]  # the area of a cell in (ξ, ln σ)
        if prior is not None:
            log_weights -= ((xi - prior[0]) / prior[1]) ** 2 / 2
        log_weights[xi <= -1] = -np.inf  # there the likelihood has no bound
        weights = np.exp(log_weights - log_weights.max())
        matters = weights > _NEGLIGIBLE
        s, shift = _zoom(s, matters.any(axis=1)), _zoom(shift, matters.any(axis=0))
    weights = weights[matters]
    return Posterior(xi[matters], largest * sigma[matters], weights / weights.sum())


def _zoom(grid: Array, matters: np.ndarray) -> Array:
    step = grid[1] - grid[0]
    return np.linspace(grid[matters].min() - step, grid[matters].max() + step, grid.size)


def rate_posterior(rate: float, count: float) -> tuple[Array, Array]:
    """Possible rates and their weights: a gamma law with the mean `rate` and the shape `count`."""
    scores = np.linspace(-3.2, 3.2, 17)
    weights = np.exp(-(scores**2) / 2)
    return special.gammaincinv(count, special.ndtr(scores)) * rate / count, weights / weights.sum()


def excess_quantiles(
    sizes: Posterior, rates: tuple[Array, Array], years: float, probabilities: ArrayLike
) -> Array:
    """Posterior quantiles of σ ((λ T)^ξ - 1) / ξ, the excess that one peak in T years tops."""
    rate, rate_weights = rates
    rarity = np.log(rate * years)[:, None]
    excess = sizes.sigma * np.expm1(sizes.xi * rarity) / sizes.xi
    return weighted_quantiles(excess, np.outer(rate_weights, sizes.weights), probabilities)


def weighted_quantiles(values: Array, weights: Array, probabilities: ArrayLike) -> Array:
    order = values.argsort(axis=None)
    ordered = weights.take(order)
    return np.interp(np.asarray(probabilities), ordered.cumsum() - ordered / 2, values.take(order))
