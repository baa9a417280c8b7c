"""Which settings of an explorer are drawn ahead."""

import math
import tomllib
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import ipywidgets as widgets
import numpy as np

LIMIT = 252  # settings in one grid: just enough for 7 funds and two sliders of 6 notches
CHOSEN = tomllib.loads(Path(__file__).with_name("notches.toml").read_text(encoding="utf-8"))
KINDS = (
    *(widgets.IntSlider, widgets.FloatSlider, widgets.SelectionSlider),
    *(widgets.Dropdown, widgets.RadioButtons, widgets.ToggleButtons, widgets.Checkbox),
)
Setting = tuple[int, ...]  # for each control, the position among its notches


class Control(NamedTuple):
    name: str
    label: str
    kind: str  # "slider", "list" or "switch"
    texts: list[str]  # of all its notches
    start: int


def describe(name: str, widget: widgets.Widget) -> Control:
    if isinstance(widget, widgets.Checkbox):
        return Control(name, widget.description, "switch", ["off", "on"], int(widget.value))
    if hasattr(widget, "options"):
        kind = "slider" if isinstance(widget, widgets.SelectionSlider) else "list"
        return Control(name, widget.description, kind, list(widget._options_labels), widget.index)
    numbers = _numbers(widget)
    texts = [format(number, widget.readout_format) for number in numbers]
    return Control(name, widget.description, "slider", texts, numbers.index(widget.value))


def move(widget: widgets.Widget, position: int) -> None:
    if isinstance(widget, widgets.Checkbox):
        widget.value = bool(position)
    elif hasattr(widget, "options"):
        widget.index = position
    else:
        widget.value = _numbers(widget)[position]


def _numbers(slider: widgets.Widget) -> list[float]:
    steps = math.floor((slider.max - slider.min) / slider.step + 1e-9)
    # Adding 0 turns -0.0 into 0.0.
    numbers = {round(slider.min + k * slider.step, 10) + 0 for k in range(steps + 1)}
    return sorted({slider.value, *(n for n in numbers if not math.isclose(n, slider.value))})


def position_of(control: Control, notch: float | str) -> int:
    for position, text in enumerate(control.texts):
        if text == notch or (text.lstrip("-").replace(".", "").isdigit() and float(text) == notch):
            return position
    raise ValueError(f"{control.name} has no notch {notch!r}, only {', '.join(control.texts)}")


def settings_of(explorer: str, controls: list[Control]) -> list[Setting]:
    chosen = CHOSEN.get(explorer, {})
    settings: set[Setting] = set()
    for grid in chosen if isinstance(chosen, list) else [chosen]:
        try:
            settings |= set(product(*_positions(controls, grid)))
        except ValueError as error:
            raise SystemExit(f"Mend [{explorer}] in tools/site/notches.toml: {error}.") from None
    return sorted(settings | {tuple(control.start for control in controls)})


def _positions(controls: list[Control], grid: dict[str, Any]) -> list[list[int]]:
    """Of the controls that the grid leaves open, the longest sliders are thinned first."""
    if unknown := set(grid) - {control.name for control in controls}:
        raise ValueError(f"there is no control {', '.join(sorted(unknown))}")
    counts = {c.name: len(grid.get(c.name, c.texts)) for c in controls}
    sliders = [c.name for c in controls if c.kind == "slider" and c.name not in grid]
    while math.prod(counts.values()) > LIMIT:
        if all(counts[name] <= 2 for name in sliders):
            raise ValueError(f"it has more than {LIMIT} settings, so name fewer notches")
        counts[max(sliders, key=counts.__getitem__)] -= 1
    return [
        [position_of(control, notch) for notch in grid[control.name]]
        if control.name in grid
        else _spread(control, counts[control.name])
        for control in controls
    ]


def _spread(control: Control, count: int) -> list[int]:
    """Evenly, but with the opening notch in place of the one nearest to it."""
    positions = np.linspace(0, len(control.texts) - 1, count).round().astype(int)
    positions[np.abs(positions - control.start).argmin()] = control.start
    return positions.tolist()
