"""What the workbench's steps are made of."""

from collections.abc import Callable, Iterable, Mapping

import ipywidgets as widgets

from ..._errors import ArgpError
from ..._wording import settings_in
from ...reports._answer import without_code
from ...reports._page import framed
from .._machinery import choice, labelled
from .._machinery._guard import Outcome, guarded

Controls = Mapping[str, widgets.Widget]
_WIDTH = {"max_width": "960px"}


def text_box(label: str, example: str) -> widgets.Text:
    return widgets.Text(placeholder=example, continuous_update=False, **labelled(label))


def unset_or(label: str, unset: str, values: Iterable[str]) -> widgets.Widget:
    """A list whose value is None shows nothing, so "" stands for a setting that is left out."""
    return choice(label, options_with(unset, values))


def options_with(unset: str, values: Iterable[str]) -> tuple[tuple[str, str], ...]:
    return ((unset, ""), *((value, value) for value in values))


def html(content: str = "") -> widgets.HTML:
    return widgets.HTML(content, layout=_WIDTH)


def heading(words: str) -> widgets.HTML:
    return html(framed(f"<h2>{words}</h2>"))


def row(*parts: widgets.Widget) -> widgets.Box:
    return widgets.Box(parts, layout={"flex_flow": "row wrap", **_WIDTH})


def folded(title: str, content: widgets.Widget) -> widgets.Accordion:
    fold = widgets.Accordion([content], selected_index=None, layout=_WIDTH)
    fold.set_title(0, title)
    return fold


def show(widget: widgets.Widget, is_shown: bool) -> None:
    """Not with None, which the browser's kernel drops on its way to a widget."""
    widget.layout.display = "" if is_shown else "none"


def typed(controls: Controls) -> dict[str, str]:
    """The settings, without those that are left out."""
    texts = {name: str(control.value or "").strip() for name, control in controls.items()}
    return {name: text for name, text in texts.items() if text}


def guarded_for_mouse(action: Callable[[], str]) -> Outcome:
    def reworded() -> str:
        try:
            return action()
        except ArgpError as error:
            raise ArgpError(without_code(error.args[0])) from None

    return guarded(reworded)


def work_button(label: str, action: Callable[[], str], status: widgets.HTML) -> widgets.Button:
    def press(_button: object) -> None:
        status.value = "Working…"
        status.value = guarded_for_mouse(action).html

    button = widgets.Button(description=label)
    button.on_click(press)
    return button


class Cures:
    """A button for each setting that some advice names, so that nothing has to be typed."""

    def __init__(self, controls: Controls) -> None:
        self.widget, self._controls = row(), controls

    def offer(self, advice: str) -> None:
        for old in self.widget.children:
            for part in (old.layout, old.style, old):
                part.close()
        settings = [pair for pair in settings_in(advice) if pair[0] in self._controls]
        self.widget.children = [self._button(name, value) for name, value in settings]

    def _button(self, name: str, value: str) -> widgets.Button:
        control = self._controls[name]
        button = widgets.Button(description=f"Set {name} to {value}", layout={"width": "auto"})
        button.on_click(lambda _: setattr(control, "value", type(control.value)(value)))
        return button
