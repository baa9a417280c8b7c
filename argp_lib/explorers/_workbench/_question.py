"""The workbench's third step: the question, and what belongs to it."""

from collections.abc import Callable

import ipywidgets as widgets

from ...reports._analysis import Asked
from ...reports._findings import QUESTIONS
from ...reports._typed import asked_by
from .._lessons._parts import horizon_notches, level_notches
from ._parts import folded, heading, options_with, row, show, text_box, typed, unset_or

_LABELS = {"levels": "return levels", "reserve": "reserve and backtest"}
_YEARS = {"calendar days": "365.25", "business days": "252", "weeks": "52.18", "months": "12"}


class Question:
    """Calls `on_change` if the question or one of its `controls` moves. The sliders do not."""

    def __init__(self) -> None:
        self.on_change: Callable[[], None] = lambda: None
        self.chosen: str | None = None
        self.buttons = {name: self._button(name) for name in QUESTIONS}
        self.sliders = {"level": level_notches(0.99), "horizon": horizon_notches()}
        per_year = unset_or("per_year", "from the dates", [])
        per_year.options = (*per_year.options, *((f"{n}: {k}", n) for k, n in _YEARS.items()))
        self._of_levels = {
            "per_year": per_year,
            "peaks above": text_box("peaks above", "automatic"),
        }
        self._beside = {
            "assets": unset_or("assets", "none", []),
            "inflows": unset_or("inflows", "none", []),
            "events": text_box("events", "2024-05-31; 2024-11-29"),
        }
        self.controls = self._of_levels | self._beside
        for control in self.controls.values():
            control.observe(lambda _: self.on_change(), "value")
        more = folded("If you know more: assets, inflows, events", row(*self._beside.values()))
        self._rows = {
            "levels": row(*self._of_levels.values()),
            "reserve": widgets.VBox([row(*self.sliders.values()), more]),
        }
        choices = row(*self.buttons.values())
        self.widget = widgets.VBox([heading("3. The question"), choices, *self._rows.values()])

    def _button(self, question: str) -> widgets.Button:
        label = f"{QUESTIONS[question]} ({_LABELS[question]})"
        button = widgets.Button(description=label, layout={"width": "auto"})
        button.on_click(lambda _: self._choose(question))
        return button

    def _choose(self, chosen: str | None) -> None:
        self.chosen = chosen
        for question, button in self.buttons.items():
            button.button_style = "primary" if question == chosen else ""
            show(self._rows[question], question == chosen)
        self.on_change()

    @property
    def beside(self) -> dict[str, str]:
        return typed(self._beside) if self.chosen == "reserve" else {}

    def asked(self) -> Asked | None:
        if self.chosen is None:
            return None
        controls = self._of_levels if self.chosen == "levels" else self.sliders
        return asked_by(self.chosen, typed(controls))

    def reset(self, question: str | None) -> None:
        self._choose(question)
        self.sliders["level"].value, self.sliders["horizon"].value = 0.99, 1
        for control in self.controls.values():
            control.value = ""

    def offer(self, columns: list[str]) -> None:
        options = options_with("none", columns)
        for control in (self._beside["assets"], self._beside["inflows"]):
            if control.options != options:
                kept, control.options = control.value, options
                control.value = kept if kept in columns else ""
