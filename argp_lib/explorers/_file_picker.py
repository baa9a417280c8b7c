"""The controls that turn an upload or a path into a series."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
import pandas as pd

from .._errors import ReadError
from ..data._reading import list_columns, read_series
from ..data.datasets import paper_twin
from ._explorer import choice, labelled
from ._guard import DRAWING, guarded


def _text(label: str, example: str) -> widgets.Text:
    return widgets.Text(placeholder=example, continuous_update=False, **labelled(label))


def _example() -> dict[str, Any]:
    table = pd.DataFrame({
        f"simulated {variant} fund": paper_twin(rng=0, variant=variant).round(2)
        for variant in ("latent", "feedback")
    })  # fmt: skip
    return {"name": "example.csv", "content": table.to_csv(index=False).encode()}


class FilePicker:
    """Calls `on_change` after each attempt to read; `series` is None if the attempt failed."""

    def __init__(self) -> None:
        self.on_change: Callable[[], None] = lambda: None
        self.series: pd.Series | None = None
        self.upload = widgets.FileUpload(multiple=True, description="Upload")
        self.path = _text("or a path", "data/flows.csv, then Enter")
        self.column = choice("column", [])
        self.sign = choice("outflows are", [("positive", 1), ("negative", -1)])
        self.where = _text("where", "fund=A; class=B")
        # Named after the arguments of `read_series`, which its messages mention.
        self.options = {
            "date": _text("date", "the column of dates"),
            "decimal": choice("decimal", [("detect", None), ("point", "."), ("comma", ",")]),
            "dayfirst": choice("dayfirst", [("detect", None), ("True", True), ("False", False)]),
            "repeated": choice("repeated", ["error", "sum"]),
            "sheet": _text("sheet", "the worksheet's name"),
            "encoding": _text("encoding", "cp1251"),
        }
        self._status = widgets.HTML(layout={"max_width": "960px"})
        self._example = _example()
        self._source: Any = self._example
        self._reading = False

        self.upload.observe(self._choose_source, "value")
        self.path.observe(self._choose_source, "value")
        for control in (self.column, self.sign, self.where, *self.options.values()):
            control.observe(self._read, "value")
        wrap = {"flex_flow": "row wrap", "max_width": "960px"}
        more = widgets.Box(list(self.options.values()), layout=wrap)
        self.widget = widgets.VBox([
            widgets.Box([self.upload, self.path, self.column, self.where, self.sign], layout=wrap),
            widgets.Accordion([more], titles=["If a message asks for more"], layout=wrap),
            self._status,
        ])  # fmt: skip
        self._read()

    def _choose_source(self, change: Any) -> None:
        chosen = change.new.strip().strip('"') if change.owner is self.path else change.new
        self._source = chosen or self._example
        self._read()

    def _read(self, _change: object = None) -> None:
        with DRAWING:
            if self._reading:  # filling the list of columns comes back here
                return
            self._reading, self.series = True, None
            self.outcome = guarded(self._load)
            self._status.value = self.outcome.html
            self._reading = False
            self.on_change()

    def _load(self) -> str:
        options = {name: c.value for name, c in self.options.items() if c.value not in ("", None)}
        options["where"] = _parse_where(self.where.value)
        names = tuple(list_columns(self._source, **options))
        if names != self.column.options:
            kept = self.column.value
            self.column.options = names
            self.column.value = kept if kept in names else next(iter(names), None)
        series = read_series(self._source, self.column.value, **options)
        if self._source is self._example:
            series.attrs |= {"simulated": True, "source": "the built-in example"}
        series *= self.sign.value
        self.series = series
        return f"Read {series.size} values of {series.name} from {series.attrs['source']}."


def _parse_where(text: str) -> dict[str, str] | None:
    terms = [term.partition("=") for term in text.split(";") if term.strip()]
    if not all(equals for _, equals, _ in terms):
        raise ReadError("Write the filter as column=value, such as fund=A.")
    return {name.strip(): value.strip() for name, _, value in terms} or None
