"""Simulation in log-odds, with no Python loop over time. `_recursion.py` is the plain version.

In log-odds the recursion reads Y_t = min(Y_{t-1} + k, Z_t), where k = -ln β and Z_t is the
innovation, or +∞ on days when U_t = 1. So Y_t - t k is a running minimum.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._checks import Array, Seed

Mask = NDArray[np.bool_]

# Blocks of this many steps stay in the processor's cache and bound the memory.
BLOCK = 2**15


class Block(NamedTuple):
    """Some days of some paths: `shown` and `state` in log-odds, the draws on the uniform scale."""

    place: tuple[slice, slice]
    shown: Array
    state: Array
    restarted: Mask  # the state is a new draw, not f of the last one
    innovation: Array
    keep: Mask
    fresh_draw: Array
    fresh: Mask


def shift(beta: float) -> float:
    """k = -ln β. At β = 0, a step that passes every finite value but leaves f(0) = 0."""
    return -math.log(beta) if beta > 0 else 1e6


def run_blocks(
    beta: float, gamma: float, feedback: bool, shape: tuple[int, int],
    start: Array | None, rng: Seed, *, draw_all: bool = False,
) -> Iterator[Block]:  # fmt: skip
    """Yield `shape` = (paths, days) of the process, block by block."""
    # One stream per kind of draw: a seed then gives the same draws whatever β, γ and n are.
    seeds = np.random.default_rng(rng).integers(2**63, size=4)
    innovations, keeps, fresh_draws, follows = (
        np.random.Generator(np.random.SFC64(seed)) for seed in seeds
    )
    k = shift(beta)
    for rows in _slices(shape[0], max(1, BLOCK // shape[1])):
        last_state = None
        for days in _slices(shape[1], BLOCK):
            size = (rows.stop - rows.start, days.stop - days.start)
            innovation, keep = innovations.random(size), keeps.random(size) < beta
            fresh_draw, fresh = innovation, np.zeros(size, dtype=bool)
            if gamma < 1 or draw_all:
                fresh_draw, fresh = fresh_draws.random(size), follows.random(size) >= gamma
            if days.start == 0 and start is not None:
                fresh[:, 0] = False

            forced = fresh if feedback and gamma < 1 else None
            if forced is None:
                draw, ignored = logit(innovation), keep
            else:
                draw, ignored = logit(np.where(forced, fresh_draw, innovation)), keep & ~forced
            # +∞ where the draw is ignored; np.where would take three times as long.
            candidate = np.maximum(draw, (ignored - 0.5) * np.inf)

            continues = np.zeros(size[0], dtype=bool)
            if last_state is None:
                candidate[:, 0] = draw[:, 0] if start is None else start[rows]
            else:
                continues = (last_state + k < candidate[:, 0]) & ~(fresh[:, 0] & feedback)
                candidate[continues, 0] = last_state[continues] + k
            state, restarted = _climb(candidate, k, forced)
            restarted[:, 0], last_state = ~continues, state[:, -1]

            shown = state if feedback or gamma == 1 else np.where(fresh, logit(fresh_draw), state)
            yield Block((rows, days), shown, state, restarted, innovation, keep, fresh_draw, fresh)


def _climb(candidate: Array, k: float, forced: Mask | None) -> tuple[Array, Mask]:
    """Solve Y_t = min(Y_{t-1} + k, candidate_t) along each row; a forced day takes no minimum."""
    t = np.arange(candidate.size).reshape(candidate.shape)
    key = candidate - t * k
    if forced is not None:
        # Complex numbers sort by their real part first, so each forced day undercuts the past.
        level, key = key, np.empty(key.shape, dtype=complex)
        key.real, key.imag = -np.cumsum(forced, axis=1, dtype=np.int32), level
    restarted = np.minimum.accumulate(key, axis=1) == key
    # Rebuilding from the last restart keeps rounding from growing with t.
    last_restart = np.maximum.accumulate(t * restarted, axis=1)
    return candidate.take(last_restart) + (t - last_restart) * k, restarted


def logit(uniform: Array) -> Array:
    return np.log(uniform / (1 - uniform))


def _slices(length: int, step: int) -> Iterator[slice]:
    return (slice(first, min(first + step, length)) for first in range(0, length, step))
