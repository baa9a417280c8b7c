"""The controls that turn an upload or a path into a series."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

import ipywidgets as widgets
import pandas as pd

from ..._errors import ReadError
from ...data._reading import find_tables, list_columns, read_series
from ...data.datasets import paper_twin
from .._machinery import choice, labelled
from .._machinery._guard import DRAWING, guarded
from ._upload import Upload

_OPENING = ("where", "decimal", "encoding", "sheet", "skip")  # the others need no new parse
_WAITING = (
    "The file has not arrived yet. If this line stays, the server has dropped it: many take at "
    "most 10 MB. Drag the file into JupyterLab's file browser, and give its path."
)


_RELEASED = "To save memory, a newer workbench has closed this file. Upload it or read it again."
# Jupyter keeps every workbench that a cell has shown, so only the newest keep their files open.
_with_files: list["FilePicker"] = []
_MOST_WITH_FILES = 2


def _text(label: str, example: str) -> widgets.Text:
    return widgets.Text(placeholder=example, continuous_update=False, **labelled(label))


@cache
def _example() -> dict[str, Any]:
    funds = {
        f"simulated {variant} fund": paper_twin(rng=0, variant=variant).round(2)
        for variant in ("latent", "feedback")
    }
    return {"name": "example.csv", "content": pd.DataFrame(funds).to_csv(index=False).encode()}


def _options() -> dict[str, widgets.Widget]:
    """Named after the arguments of `read_series`, which its messages mention."""

    def unset_or(label: str, unset: str, *values: Any) -> widgets.Widget:
        # A list whose value is None shows nothing, so "" stands for an argument left out.
        return choice(label, [(unset, ""), *((str(value), value) for value in values)])

    return {
        "daily": unset_or("daily", "keep the rows", "sum", "max", "mean"),
        "absent": unset_or("absent", "leave out", "zero", "missing"),
        "blank": choice("blank", ["missing", "zero"]),
        "missing": _text("missing", "-999; -99, or [] for none"),
        "repeated": choice("repeated", ["error", "sum", "last"]),
        "date": _text("date", "year; month; day, or False"),
        "decimal": choice("decimal", [("detect", ""), ("point", "."), ("comma", ",")]),
        "dayfirst": unset_or("dayfirst", "detect", True, False),
        "skip": _text("skip", "lines above the table"),
        "sheet": _text("sheet", "the worksheet's name"),
        "encoding": _text("encoding", "cp1251"),
    }


class FilePicker:
    """Calls `on_change` after each attempt to read; `series` is None if the attempt failed."""

    def __init__(self) -> None:
        self.on_change: Callable[[], None] = lambda: None
        self.arguments: dict[str, Any] = {}  # of the last reading
        self._uploader = Upload(self._wait, self._take_upload)
        self.path = _text("or a path", "data/flows.csv, then Enter")
        self.again = widgets.Button(description="Read again", icon="refresh")
        self.column = choice("column", [])
        self.sign = choice("outflows are", [("positive", 1), ("negative", -1)])
        self.where = _text("where", "fund=A; class=B")
        self.options = _options()
        self._status = widgets.HTML(layout={"max_width": "960px"})
        self._example = _example()
        self._is_reading = False

        self.path.observe(self._take_path, "value")
        self.path.on_msg(self._read_again)  # Enter, which alone does not change the value
        self.again.on_click(self._read_again)
        self.sign.observe(self._hand_on, "value")
        for control in (self.column, self.where, *self.options.values()):
            control.observe(self._read, "value")
        wrap = {"flex_flow": "row wrap", "max_width": "960px"}
        first = [self._uploader.widget, self.path, self.again, self.column, self.where, self.sign]
        more = widgets.Box(list(self.options.values()), layout=wrap)
        folded = widgets.Accordion([more], selected_index=None, layout=wrap)
        folded.set_title(0, "If a message asks for more")
        self.widget = widgets.VBox(
            [
                widgets.Box(first, layout=wrap),
                folded,
                self._uploader.notice,
                self._status,
            ]
        )
        self._open(self._example)

    @property
    def upload(self) -> widgets.FileUpload:
        return self._uploader.button

    def _wait(self) -> None:
        self._open(None)

    def _take_upload(self, files: Any) -> None:
        with DRAWING:
            self._is_reading, self.path.value = True, ""
            self._is_reading = False
            self._open(files or self._example)

    def _take_path(self, _change: object = None) -> None:
        with DRAWING:
            if not self._is_reading:
                self._uploader.renew()
                self._open(self.path.value.strip().strip('"') or self._example)

    def _read_again(self, *_event: object) -> None:
        if self.path.value or self._source is None:
            self._take_path()
        else:
            self._open(self._source)

    def _open(self, source: Any) -> None:
        with DRAWING:
            self._source, self._why_empty = source, _WAITING
            self._tables: list[Any] = []
            if self in _with_files:
                _with_files.remove(self)
            if source is not self._example:
                _with_files.append(self)
            if len(_with_files) > _MOST_WITH_FILES:
                _with_files.pop(0)._close_file()
            self._read()

    def _close_file(self) -> None:
        """The series and its fit stay."""
        self._source, self._tables, self._why_empty = None, [], _RELEASED
        self._uploader.renew()

    def _read(self, _change: object = None) -> None:
        with DRAWING:
            if self._is_reading:  # filling the list of columns comes back here
                return
            self._is_reading, self._unsigned = True, None
            self.outcome = guarded(self._load)
            self._status.value = self.outcome.html
            self._is_reading = False
            self._hand_on()

    def _hand_on(self, _change: object = None) -> None:
        with DRAWING:
            self.series = None if self._unsigned is None else self.sign.value * self._unsigned
            self.on_change()

    def _load(self) -> str:
        if self._source is None:
            self.column.options = ()
            return self._why_empty
        before, self.arguments = self.arguments, self._given_arguments()
        opening = {name: value for name, value in self.arguments.items() if name in _OPENING}
        if not self._tables or any(before.get(name) != opening.get(name) for name in _OPENING):
            self._tables = []  # if the parse fails, the old tables must not answer
            self._tables = find_tables(self._source, **opening)
        self._offer(list_columns(self._tables, self.arguments.get("date"), every=True))
        series = read_series(self._tables, self.column.value, **self.arguments)
        if self._source is self._example:
            series.attrs |= {"simulated": True, "source": "the built-in example"}
            self._tables = []  # quick to parse again, and each run of the cell would keep a copy
        self._unsigned = series
        return f"Read {series.size} values of {series.name} from {series.attrs['source']}."

    def _offer(self, names: list[str]) -> None:
        if tuple(names) != self.column.options:
            kept = self.column.value
            self.column.options = names
            self.column.value = kept if kept in names else next(iter(names), None)

    def _given_arguments(self) -> dict[str, Any]:
        controls = self.options | {"where": self.where}
        given = {name: c.value for name, c in controls.items() if c.value not in ("", None)}
        parsers: dict = {"where": _parse_where, "date": _parse_date, "missing": _parse_codes}
        parsers["skip"] = lambda text: int(text) if text.strip().isdecimal() else text
        return given | {
            name: parse(given[name]) for name, parse in parsers.items() if name in given
        }


def _parse_where(text: str) -> dict[str, str]:
    if text.startswith("{"):  # as the reader's advice writes it
        return dict(re.findall(r"'([^']*)': '?([^'}]*)", text))
    terms = [term.partition("=") for term in text.split(";") if term.strip()]
    if not all(equals for _, equals, _ in terms):
        raise ReadError("Write the filter as column=value, such as fund=A.")
    return {name.strip(): value.strip() for name, _, value in terms}


def _parse_date(text: str) -> Any:
    if text.strip().lower() == "false":
        return False
    names = re.split("[;,]", text) if text.startswith("[") else text.split(";")
    return [name.strip(" []'\"") for name in names] if names[1:] else text.strip()


def _parse_codes(text: str) -> list[str]:
    """A comma right before a digit is a decimal one, as in 999,9."""
    codes = re.split(r";|,(?!\d)", text.strip(" []"))
    return [code.strip(" '\"") for code in codes if code.strip()]
