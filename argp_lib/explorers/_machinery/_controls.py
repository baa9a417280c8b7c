"""Sliders, lists and check boxes in one style."""

from collections.abc import Iterable
from typing import Any

import ipywidgets as widgets


def slider(label: str, low: float, high: float, step: float, value: float) -> widgets.Widget:
    """A slider; it gives whole numbers if `step` is an int."""
    kind = widgets.IntSlider if isinstance(step, int) else widgets.FloatSlider
    return kind(value, min=low, max=high, step=step, **labelled(label))


def notches(label: str, options: Iterable[Any], value: Any) -> widgets.Widget:
    """A slider over a list of values."""
    return widgets.SelectionSlider(options=list(options), value=value, **labelled(label))


def choice(label: str, options: Iterable[Any], value: Any = None) -> widgets.Widget:
    """A drop-down list, on its first option unless `value` is given."""
    start = {} if value is None else {"value": value}
    return widgets.Dropdown(options=list(options), **start, **labelled(label))


def switch(label: str) -> widgets.Widget:
    """A check box that starts ticked."""
    layout = {"width": "auto", "margin": "2px 14px 2px 2px"}
    return widgets.Checkbox(True, description=label, indent=False, layout=layout)


def shown_value(control: widgets.Widget) -> object:
    if isinstance(control, widgets.Checkbox):
        return "on" if control.value else "off"
    option = control.options[control.index] if hasattr(control, "options") else control.value
    return option[0] if isinstance(option, tuple) else option


def labelled(label: str) -> dict[str, Any]:
    """The width grows with the label, so that every slider has a track of about one length."""
    layout = {"width": f"{220 + 7 * len(label)}px", "margin": "2px 14px 2px 2px"}
    return {"description": label, "style": {"description_width": "initial"}, "layout": layout}
