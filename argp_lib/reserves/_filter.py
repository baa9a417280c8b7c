"""A hidden Markov filter: where is the process's state, given the days seen so far?

The uniform scale is cut into bins, and the state is taken to be uniform within its bin. The
bins make the forecast robust: real data come close to the curve but never lie on it.

The price is coarseness. In the tail a bin spans a factor of about 2^ξ, and the last of the 16 holds
the top 0.1% of the exceedances. On simulated data one day's reserve can be twice what much finer
bins give; but finer bins forecast most of the real funds worse.
"""

from dataclasses import replace

import numpy as np
from scipy import special

from .._checks import Array, Seed
from ..model._processes import TARGP
from ._markov import sums_after

_PATHS_PER_BIN = 4000


class BinFilter:
    def __init__(self, model: TARGP) -> None:
        self.model = model
        # Bin 0 holds the censored days. The exceedances fall into eighths, the top one halved
        # again and again, because a reserve depends on the far tail.
        tail_shares = np.r_[np.arange(8, 0, -1) / 8, 0.5 ** np.arange(4, 11), 0]
        self.edges = np.unique(np.r_[0, 1 - (1 - model.censoring) * tail_shares])
        self.widths = np.diff(self.edges)
        latent = model.variant == "latent"
        self.state_model = replace(model, gamma=1.0) if latent else model
        self.truthful = model.gamma if latent else 1.0  # the chance that a day shows the state

    def beliefs(self, excess: Array) -> Array:
        """Row t: P(yesterday's state is in each bin | the days before t), for t = 0, ..., n."""
        move = np.diff(self._state_cdf(self.edges), axis=1)
        # P(the day shows in bin j | the state is in bin i); a last row for missing days.
        shows = (
            self.truthful * np.eye(self.widths.size) + (1 - self.truthful) * self.widths[:, None]
        )
        # The floor lets the filter go on after a step that the model calls impossible.
        move, shows = np.maximum(move, 1e-12), np.vstack([shows, np.ones(self.widths.size)])
        bins = np.searchsorted(self.model.quantile(self.edges[1:-1]), excess * (1 - 1e-12))
        if self.model.u > 0:
            bins = np.where(excess > 0, np.maximum(bins, 1), 0)
        beliefs = np.empty((excess.size + 1, self.widths.size))
        beliefs[0] = self.widths
        steps = list(move * shows[:, None, :])  # a move and a sighting, for each bin that shows
        for day, seen in enumerate(np.where(np.isnan(excess), -1, bins).tolist()):
            belief = beliefs[day].dot(steps[seen])
            beliefs[day + 1] = belief / np.add.reduce(belief)
        return beliefs

    def next_day_quantiles(self, beliefs: Array, levels: Array) -> Array:
        grid = np.union1d(self.edges, special.expit(np.linspace(-6, 14, 300)))
        cdfs = self.truthful * self._state_cdf(grid) + (1 - self.truthful) * grid
        return self.model.quantile(_mixture_quantiles(beliefs, cdfs, grid, levels))

    def sum_quantiles(self, beliefs: Array, levels: Array, horizon: int, rng: Seed) -> Array:
        """The same for the sum over `horizon` days, from paths that start in each bin."""
        generator, model = np.random.default_rng(rng), self.model
        paths = max(_PATHS_PER_BIN, round(40 / (1 - levels.max())))
        spread, sums = (np.arange(paths) + 0.5) / paths, []
        for low, width in zip(self.edges, self.widths, strict=False):
            starts = model.marginal.ppf(low + width * spread)
            sums.append(np.sort(sums_after(model, starts, horizon, paths, generator)))
        # Even steps alone would draw a straight line from the 99.8% point to the largest sum.
        shares = np.r_[np.linspace(0, 1, 600), 1 - np.geomspace(1 / 600, 1e-6, 50)]
        grid = np.unique(np.quantile(sums, shares))
        cdfs = np.array([np.searchsorted(row, grid, side="right") for row in sums]) / paths
        return _mixture_quantiles(beliefs, cdfs, grid, levels)

    def _state_cdf(self, levels: Array) -> Array:
        """P(the next state ≤ each level | the state is in each bin), from the copula."""
        joint = self.state_model.copula(self.edges[:, None], levels)
        return np.diff(joint, axis=0) / self.widths[:, None]


def _mixture_quantiles(beliefs: Array, cdfs: Array, grid: Array, levels: Array) -> Array:
    """For each row of beliefs, np.interp(levels, belief @ cdfs, grid), by bisection on all rows."""

    def cdf_at(places: np.ndarray) -> Array:
        return np.einsum("db,dlb->dl", beliefs, cdfs.T[places])

    low = np.zeros((len(beliefs), levels.size), dtype=np.intp)
    high = low + grid.size - 1
    for _ in range(grid.size.bit_length()):
        middle = (low + high) // 2
        is_below = cdf_at(middle) <= levels
        low, high = np.where(is_below, middle, low), np.where(is_below, high, middle)
    lacking, climb = levels - cdf_at(low), cdf_at(high) - cdf_at(low)
    share = np.divide(lacking, climb, out=np.zeros(low.shape), where=climb > 0)
    return grid[low] + np.minimum(share, 1) * (grid[high] - grid[low])
