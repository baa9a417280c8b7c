"""A game: which process made this series?"""

from collections.abc import Callable, Mapping

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ..._checks import Array
from ..._errors import ArgpError
from ...diagnostics._clusters import extremogram
from ...diagnostics._curves import falls_by_lag
from ...diagnostics._ranks import rank_correlations, uniform_scale
from ...plots import credit, lagged_pp, log_axis, path
from ...plots._scales import heavy_axis, round_up
from .._machinery import Explorer, choice, remembered, slider
from ._parts import curve

_ROUNDS = 3  # puzzles for each process
_LAGS = [1, 2, 3, 5, 10, 20, 50]
_TOP_PERCENTS = np.array([40, 20, 10, 5, 2, 1])
_NO_GUESS = "none yet"


def _correlations(ax: Axes, x: Array) -> None:
    curve(ax, _LAGS, rank_correlations(x, _LAGS), "simulated", marker="o")
    curve(ax, [0.8, 60], [0, 0], "guide", "independent days", ls="--")
    ax.set(xlim=(0.8, 60), xlabel="lag (days)", ylabel="rank correlation")


def _extremogram(ax: Axes, x: Array) -> None:
    shares = extremogram(x, threshold=np.quantile(x, 0.95), lags=_LAGS)
    curve(ax, _LAGS, shares, "simulated", marker="o")
    curve(ax, [0.8, 60], [0.05, 0.05], "guide", "independent days", ls="--")
    ax.set(xlim=(0.8, 60), xlabel="lag (days)", ylabel="share in the top 5% again")


def _by_threshold(ax: Axes, x: Array) -> None:
    thresholds = np.quantile(x, 1 - _TOP_PERCENTS / 100)
    shares = [extremogram(x, threshold=u, lags=1)[1] for u in thresholds]
    curve(ax, _TOP_PERCENTS, shares, "simulated", marker="o")
    curve(ax, _TOP_PERCENTS, _TOP_PERCENTS / 100, "guide", "independent days", ls="--")
    ax.set(xlim=(50, 0.8), xlabel="threshold (top % of days)", ylabel="share above it next day")


_TOOLS = {
    "rank correlation": _correlations,
    "extremogram": _extremogram,
    "rising threshold": _by_threshold,
}


def guess_the_process(
    processes: Mapping[str, Callable[[np.random.Generator], ArrayLike]],
) -> Explorer:
    """Simulated series with their diagnostics, and a verdict on the reader's guess.

    Controls: `puzzle`, `tool` and `guess`.

    Parameters
    ----------
    processes
        For each of at least two names, a function that makes a series of positive values from a
        Generator.

    Examples
    --------
    >>> def argp(rng):
    ...     return al.ARGP(0.25, 1, 0.7).simulate(2000, rng=rng)
    >>> game = al.explorers.guess_the_process({"ARGP": argp, "reversed": lambda r: argp(r)[::-1]})
    >>> game.controls["guess"].value = "ARGP"
    """
    if len(processes) < 2:
        raise ArgpError("guess_the_process needs at least two processes to choose from.")
    names = list(processes) * _ROUNDS
    makers = [names[i] for i in np.random.default_rng(0).permutation(len(names))]

    @remembered
    def series(puzzle: int) -> Array:
        return np.asarray(processes[makers[puzzle - 1]](np.random.default_rng(puzzle)), dtype=float)

    def draw(left: Axes, middle: Axes, right: Axes, puzzle: int, tool: str, guess: str) -> str:
        x = series(puzzle)
        path(left, x[:300])
        heavy_axis(left, float(np.median(x)), round_up(x.max()))  # the same for the same marginal
        left.set_title("The first 300 days")
        lagged_pp(middle, uniform_scale(x)[:1000])
        log_axis(right, "x")
        _TOOLS[tool](right, x)
        right.set(ylim=(-0.1, 1.02), title=f"All {x.size} days")
        credit(left)
        verdict = "Which process is it?"
        if guess != _NO_GUESS:
            verdict = f"{guess}: {'right' if guess == makers[puzzle - 1] else 'no'}."
        middle.set_title(verdict)
        return f"Of the changes from day to day, {falls_by_lag([1], x)[0]:.0%} are falls. {verdict}"

    controls = {
        "puzzle": slider("puzzle", 1, len(makers), 1, 1),
        "tool": choice("right panel", _TOOLS),
        "guess": choice("your guess", [_NO_GUESS, *processes]),
    }
    # Or the last guess would give the next puzzle away.
    controls["puzzle"].observe(lambda _: setattr(controls["guess"], "value", _NO_GUESS), "value")
    return Explorer(draw, controls, panels=(1.3, 1, 1), height=3.7)
