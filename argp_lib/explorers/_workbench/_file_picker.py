"""The workbench's first two steps: the file, and its column."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import ipywidgets as widgets
import pandas as pd

from ..._errors import ReadError
from ..._text import day_name
from ...data.datasets import paper_twin
from ...reports._page import framed, table_html
from ...reports._typed import CHOICES, OPENING, columns_of, first_rows, open_tables, series_of
from .._machinery import labelled
from .._machinery._guard import DRAWING
from ._parts import (
    Cures,
    folded,
    guarded_for_mouse,
    heading,
    html,
    options_with,
    row,
    show,
    text_box,
    typed,
    unset_or,
)
from ._upload import Upload

_WAITING = (
    "The file has not arrived yet. If this line stays, the server has dropped it: many take at "
    "most 10 MB. Drag the file into JupyterLab's file browser, and give its path."
)
_EXAMPLE = "Until you bring a file, it shows a simulated example:"
_ROWS = 'The first rows, as read. If they are a preamble, set "skip" to the rows above the table.'
_RELEASED = "To save memory, a newer workbench has closed this file. Upload it or read it again."
# Jupyter keeps every workbench that a cell has shown, so only the newest keep their files open.
_with_files: list["FilePicker"] = []
_MOST_WITH_FILES = 2


@cache
def _example() -> dict[str, Any]:
    funds = {
        f"simulated {variant} fund": paper_twin(rng=0, variant=variant).round(2)
        for variant in ("latent", "feedback")
    }
    return {"name": "example.csv", "content": pd.DataFrame(funds).to_csv(index=False).encode()}


def _controls() -> dict[str, widgets.Widget]:
    """Named as the reader's advice names them."""
    unset = {
        "outflows are": "as written",
        "daily": "keep the rows",
        "absent": "leave out",
        "blank": "missing",
        "repeated": "error",
        "decimal": "detect",
        "dayfirst": "detect",
    }
    examples = {
        "where": "fund=A; class=B",
        "since": "1990",
        "missing": "-999; -99, or [] for none",
        "date": "year; month; day, or False",
        "sheet": "the worksheet's name",
        "encoding": "cp1251",
    }
    lists = {
        name: unset_or(name, default, [value for value in CHOICES[name] if value != default])
        for name, default in unset.items()
    }
    return {
        "skip": widgets.BoundedIntText(0, min=0, max=10**6, **labelled("skip")),
        "column": unset_or("column", "choose one", []),
        **lists,
        **{name: text_box(name, example) for name, example in examples.items()},
    }


class FilePicker:
    """Calls `on_change` after each attempt to read; `series` is None if the attempt failed.

    It calls `on_new_file` first if the file is another one.
    """

    def __init__(self) -> None:
        self.on_change: Callable[[], None] = lambda: None
        self.on_new_file: Callable[[], None] = lambda: None
        self.controls = _controls()
        self.settings: dict[str, str] = {}  # of the last reading
        self.columns: list[str] = []
        self.series: pd.Series | None = None
        self._tables: list[Any] = []
        self.path = text_box("or a path", "data/flows.csv, then Enter")
        self.again = widgets.Button(description="Read again", icon="refresh")
        self._is_busy = self._is_waiting = False
        self._uploader = Upload(self._wait, self._take_upload)
        self._status, self._rows, self._cures = html(), html(), Cures(self.controls)

        self.path.observe(self._take_path, "value")
        self.path.on_msg(self._read_again)  # Enter, which alone does not change the value
        self.again.on_click(self._read_again)
        for control in self.controls.values():
            control.observe(self._read, "value")
        self.widget = self._lay_out()
        self._open(_example())

    def _lay_out(self) -> widgets.Widget:
        skip, column, sign, *others = self.controls.values()
        for local in (self.path, self.again):
            local.add_class("argp-path")  # the website hides these
        self._rows.layout.overflow = "auto"
        self._second_step = widgets.VBox([heading("2. The column"), row(column, sign)])
        return widgets.VBox(
            [
                heading("1. The file"),
                row(self._uploader.widget, self.path, self.again, skip),
                self._uploader.notice,
                self._rows,
                folded("More settings, if a message asks for one", row(*others)),
                self._second_step,
                self._status,
                self._cures.widget,
            ]
        )

    @property
    def upload(self) -> widgets.FileUpload:
        return self._uploader.button

    @property
    def is_example(self) -> bool:
        return self._source is _example()

    def tables(self) -> list[Any]:
        if self._source is None:
            raise ReadError(_RELEASED)
        tables = self._tables or open_tables(self._source, self.settings)
        # The example is quick to parse again, and each run of the cell would keep a copy.
        self._tables = [] if self.is_example else tables
        return tables

    def _wait(self, is_waiting: bool) -> None:
        with DRAWING:
            if is_waiting != self._is_waiting:
                self._is_waiting = is_waiting
                self._read()

    def _take_upload(self, files: Any) -> None:
        with self._quietly():
            self.path.value = ""
        self._open(files or _example())

    def _take_path(self, _change: object = None, is_new: bool = True) -> None:
        with DRAWING:
            if not self._is_busy:
                self._is_waiting = False
                self._uploader.renew()
                self._open(self.path.value.strip().strip('"') or _example(), is_new)

    def _read_again(self, *_event: object) -> None:
        if self.path.value or self._source is None or self._is_waiting:
            self._take_path(is_new=not self.path.value)
        else:
            self._open(self._source, is_new=False)

    def _open(self, source: Any, is_new: bool = True) -> None:
        with DRAWING:
            self._source, self._is_waiting = source, False
            self._tables = []
            if self in _with_files:
                _with_files.remove(self)
            if not self.is_example:
                _with_files.append(self)
            if len(_with_files) > _MOST_WITH_FILES:
                _with_files.pop(0)._close_file()
            if is_new:
                with self._quietly():
                    for control in self.controls.values():
                        control.value = type(control.value)()
                    self._chose_column = False
                self.on_new_file()
            self._read()

    def _close_file(self) -> None:
        """The series and its answer stay."""
        self._source, self._tables = None, []
        self._uploader.renew()

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """Controls that move meanwhile start no reading."""
        with DRAWING:
            self._is_busy = True
            try:
                yield
            finally:
                self._is_busy = False

    def _read(self, change: Any = None) -> None:
        with DRAWING:
            if self._is_busy:
                return
            if change and change.owner is self.controls["column"]:
                self._chose_column = bool(change.new)
            with self._quietly():
                self.series, self.columns, self._rows.value = None, [], ""
                self.outcome = guarded_for_mouse(self._load)
            self._status.value = self.outcome.html
            self._cures.offer(self.outcome.message.partition("\n")[0])
            show(self._second_step, bool(self.columns))
            self.on_change()

    def _load(self) -> str:
        if self._is_waiting:
            return _WAITING
        before, self.settings = self.settings, typed(self.controls)
        if any(before.get(name) != self.settings.get(name) for name in OPENING):
            self._tables = []
        tables = self.tables()
        self._rows.value = framed(
            f"<p>{_EXAMPLE if self.is_example else _ROWS}</p>", table_html(*first_rows(tables))
        )
        self._offer_columns(tables)
        self.settings = typed(self.controls)
        if self.columns and "column" not in self.settings:
            return "Which column holds your series? Choose it above."
        self.series = series = series_of(tables, self.settings)
        if self.is_example:
            series.attrs |= {"simulated": True, "source": "the built-in example"}
        dated = isinstance(series.index, pd.DatetimeIndex)
        span = " to ".join(map(day_name, series.index[[0, -1]])) if dated else "no dates"
        return f"Read {series.size} values of {series.name} from {series.attrs['source']} ({span})."

    def _offer_columns(self, tables: list[Any]) -> None:
        """The only likely column is taken. Among several, the reader chooses."""
        likely = columns_of(tables, self.settings, every=False)
        self.columns, column = (
            columns_of(tables, self.settings, every=True),
            self.controls["column"],
        )
        chosen = column.value if self._chose_column and column.value in self.columns else ""
        if (options := options_with("choose one", self.columns)) != column.options:
            column.options = options
        column.value = chosen or (
            likely[0] if len(likely) == 1 or (self.is_example and likely) else ""
        )
