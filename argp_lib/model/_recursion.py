"""The paper's recursion, one day at a time. Read this file first.

It runs on the uniform scale, where the GPD has dropped out; `censored_gpd` puts it back.
`_simulation.py` makes the same paths some ten times faster, and a test holds the two together.
"""

from typing import NamedTuple

import numpy as np


class Draws(NamedTuple):
    """All that is random about one day."""

    keep: bool  # U_t, true with probability β: the build-up has no challenger
    challenger: float  # ε_t, uniform
    follow: bool  # W_t, true with probability γ: the day is no fresh draw
    fresh_draw: float  # uniform


def draw_day(beta: float, gamma: float, rng: np.random.Generator) -> Draws:
    return Draws(
        keep=rng.random() < beta,
        challenger=rng.random(),
        follow=rng.random() < gamma,
        fresh_draw=rng.random(),
    )


def build_up(level: float, beta: float) -> float:
    """f(x) = x / (β + (1 - β) x), the one curve that keeps the levels uniform."""
    return level / (beta + (1 - beta) * level)


def argp_step(yesterday: float, day: Draws, beta: float) -> float:
    """X_t = U_t f(X_{t-1}) + (1 - U_t) min{f(X_{t-1}), ε_t}, from §3.1."""
    built_up = build_up(yesterday, beta)
    return built_up if day.keep else min(built_up, day.challenger)


def margp_path(start: float, days: list[Draws], beta: float, variant: str) -> list[float]:
    """The days after `start`, from §3.2. With γ = 1 there is no fresh draw: that is the ARGP."""
    state, path = start, []
    for day in days:
        state = argp_step(state, day, beta)
        shown = state if day.follow else day.fresh_draw
        path.append(shown)
        if variant == "feedback":  # a latent state runs on unseen instead
            state = shown
    return path


def censored_gpd(level: float, xi: float, sigma: float, u: float) -> float:
    """V = max(G⁻¹(level) - u, 0), from §3.3. That makes the TARGP."""
    value = -sigma * np.log(1 - level) if xi == 0 else sigma * ((1 - level) ** -xi - 1) / xi
    return max(value - u, 0)
