"""A slider move in a kernel: the lessons' explorers, beside `interact` drawing the same figure.

The times leave out the browser's share. `interact` calls the same drawing function, and so gains
from the same caches. Ratios vary by about a fifth from run to run.

An explorer misses the target if a move fits or counts anew, or draws two figures. A first move to
a new horizon is slower than the median: about 0.1 s in `tomorrow` and `reserve_backtest`, and 1 s
in `own_data`.
"""

import time
from typing import Any

import ipywidgets as widgets
import matplotlib.pyplot as plt
import numpy as np
from IPython.display import display

from argp_lib.explorers._machinery._canvas import add_panels
from argp_lib.plots._pictures import WIDTH
from argp_lib.plots._style import finish
from tools.lessons import read_lesson, run_in_process
from tools.published import PUBLISHED

from .kernel import evaluate
from .report import print_table


def hand_over_to_interact(explorer: Any) -> None:
    """The same controls and drawing function, on a new pyplot figure for each move."""

    def redraw(**_values: Any) -> None:
        for view in filter(None, [explorer, getattr(getattr(explorer, "_answer", 0), "figure", 0)]):
            figure = plt.figure(figsize=(WIDTH, view._height), dpi=100)
            view._draw(*add_panels(figure, view._panels), **view._values())
            finish(figure, "upper center")
            plt.show()

    for control in explorer.controls.values():
        control.unobserve(explorer.redraw, "value")
    redraw()  # outside `interact`, which would hide an error
    display(widgets.interactive(redraw, **explorer.controls))


def moves(explorer: Any) -> list[tuple[str, str, float]]:
    """Each slider goes three notches towards its middle, and back."""
    planned = []
    for name, control in explorer.controls.items():
        if isinstance(control, widgets.SelectionSlider):
            trait, step, middle = "index", 1, (len(control.options) - 1) / 2
        elif hasattr(control, "step"):
            trait, step, middle = "value", control.step, (control.min + control.max) / 2
        else:
            continue
        start = getattr(control, trait)
        step = step if start <= middle else -step
        stops = [start + k * step for k in (1, 2, 3, 0)]
        planned += [(name, trait, stop) for stop in stops if trait == "value" or stop <= 2 * middle]
    return planned


def measure(lesson: int) -> dict[str, list[float]]:
    """The median seconds of a move, each way. Each way has its own explorer, and so its caches."""
    ours, theirs = (run_in_process(read_lesson(PUBLISHED.lessons[lesson])) for _ in range(2))
    medians = {}
    for name, explorer in ours.items():
        display(explorer)
        hand_over_to_interact(theirs[name])
        seconds = []
        for control, trait, value in moves(explorer):
            for subject in (explorer, theirs[name]):
                start = time.perf_counter()
                setattr(subject.controls[control], trait, value)
                seconds.append(time.perf_counter() - start)
        medians[name] = np.median(np.reshape(seconds, (-1, 2)), axis=0).tolist()
    return medians


def sliders() -> bool:
    medians: dict[str, list[float]] = {}
    for lesson in range(len(PUBLISHED.lessons)):
        medians |= evaluate(["from benchmarks.sliders import measure"], f"measure({lesson})")
    gains = {name: theirs / ours for name, (ours, theirs) in medians.items()}
    rows = [
        [f"`{name}`", *(f"{1000 * s:.0f} ms" for s in medians[name]), f"{gains[name]:.1f}"]
        for name in sorted(gains, key=gains.__getitem__)
    ]
    middle = float(np.median(list(gains.values())))
    times = (f"{1000 * s:.0f} ms" for s in np.median(list(medians.values()), axis=0))
    rows.append(["median", *times, f"{middle:.1f}"])
    print_table(["explorer", "a move", "with `interact`", "times faster (target ≥ 5)"], rows)
    return min(gains.values()) >= 5
