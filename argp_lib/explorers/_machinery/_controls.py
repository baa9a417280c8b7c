"""Sliders, lists and check boxes in one style."""

from collections.abc import Iterable
from typing import Any

import ipywidgets as widgets


def slider(label: str, low: float, high: float, step: float, value: float) -> widgets.Widget:
    """A slider over a range of numbers, as a control for an `Explorer`.

    Parameters
    ----------
    label
        The text beside it.
    low, high
        Its ends.
    step
        The distance between two positions. If it is an int, the slider gives whole numbers.
    value
        Where it starts.

    Examples
    --------
    >>> al.explorers.slider("β", 0, 0.95, 0.05, 0.8).value
    0.8
    """
    kind = widgets.IntSlider if isinstance(step, int) else widgets.FloatSlider
    return kind(value, min=low, max=high, step=step, **labelled(label))


def notches(label: str, options: Iterable[Any], value: Any) -> widgets.Widget:
    """A slider over a list of values, as a control for an `Explorer`.

    Parameters
    ----------
    label
        The text beside it.
    options
        The values, or pairs of a text and a value.
    value
        The value at which it starts.

    Examples
    --------
    >>> al.explorers.notches("level", [("95%", 0.95), ("99%", 0.99)], 0.99).label
    '99%'
    """
    return widgets.SelectionSlider(options=list(options), value=value, **labelled(label))


def choice(label: str, options: Iterable[Any], value: Any = None) -> widgets.Widget:
    """A drop-down list, as a control for an `Explorer`.

    Parameters
    ----------
    label, options
        As in `notches`.
    value
        The value at which it starts; by default the first.

    Examples
    --------
    >>> al.explorers.choice("variant", ["feedback", "latent"]).value
    'feedback'
    """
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
