"""Run a lesson, and keep the pictures and captions that its own explorers give."""

import io
import json
import tempfile
import warnings
from contextlib import chdir, redirect_stdout
from pathlib import Path
from typing import Any, NamedTuple

import ipywidgets as widgets
import matplotlib
from PIL import Image

from argp_lib.explorers import Explorer
from argp_lib.explorers._workbench._own_data import OwnData
from argp_lib.plots._pictures import stacked

from ..lessons import explorer_name, read_lesson, run_in_process
from . import cache
from .notches import KINDS, Control, Setting, describe, move, settings_of

_QUALITY = 80
_RECORD = "record.json"


class Frames(NamedTuple):
    """An explorer's folder in the cache."""

    name: str
    folder: Path
    controls: list[Control]
    captions: dict[str, str]  # by the name of the frame
    resets: dict[str, list[str]]  # the controls that go back to their start when one moves
    is_random: bool

    @property
    def settings(self) -> list[Setting]:
        return settings_of(self.name, self.controls)

    @property
    def missing(self) -> list[Setting]:
        return [
            setting
            for setting in self.settings
            if frame_name(setting) not in self.captions or not self.path(setting).is_file()
        ]

    def path(self, setting: Setting) -> Path:
        return self.folder / f"{frame_name(setting)}.webp"


def frame_name(setting: Setting) -> str:
    return "-".join(map(str, setting))


def read_frames(name: str, folder: Path) -> Frames | None:
    if not (folder / _RECORD).is_file():
        return None
    record = json.loads((folder / _RECORD).read_bytes())
    record["controls"] = [Control(*control) for control in record["controls"]]
    return Frames(name, folder, **record)


def draw_lesson(lesson: Path, folders: dict[str, Path]) -> int:
    """Draws what the named explorers' folders lack, and counts it. Wants a process of its own."""
    matplotlib.use("agg")
    warnings.simplefilter("ignore", UserWarning)  # that this backend shows nothing
    warnings.filterwarnings("ignore", "More than 20 figures")
    notebook = read_lesson(lesson)
    while explorer_name(notebook.cells[-1].source) not in folders:
        notebook.cells.pop()
    with tempfile.TemporaryDirectory() as place, chdir(place), redirect_stdout(io.StringIO()):
        explorers = run_in_process(notebook)
        return sum(_draw(name, explorers[name], folder) for name, folder in folders.items())


def controls_of(explorer: Explorer) -> dict[str, widgets.Widget]:
    if isinstance(explorer, OwnData):  # its example file has two columns
        return {"column": explorer._picker.controls["column"], **explorer.controls}
    return explorer.controls


def frame_of(explorer: Explorer) -> tuple[Image.Image, str]:
    """The picture and the caption. The workbench has two pictures, and its answer as text."""
    if isinstance(explorer, OwnData) and (findings := explorer._answer.findings):
        picture = stacked(explorer._answer.figure.picture, bytes(explorer._image.value))
        lower, upper = findings.process.intervals.sure().loc["xi"]  # live, a button adds them
        interval = f"The 95% interval for ξ is {lower:.2f} to {upper:.2f}."
        return picture, " ".join([*findings.sentences, explorer.caption, interval])
    return Image.open(io.BytesIO(explorer.picture)), explorer.caption


def _draw(name: str, explorer: Explorer, folder: Path) -> int:
    live = controls_of(explorer)
    if not (live and all(isinstance(widget, KINDS) for widget in live.values())):
        return 0  # a text field, say: the page keeps the still
    for widget in explorer.controls.values():  # one drawing for a setting, not for each control
        widget.unobserve(explorer.redraw, "value")
    controls = [describe(key, widget) for key, widget in live.items()]
    frames = read_frames(name, folder) or Frames(
        name, folder, controls, {}, _resets(explorer), is_random=bool(explorer._seed)
    )
    missing = frames.missing
    for setting in missing:
        for widget, position in zip(live.values(), setting, strict=True):
            move(widget, position)
        explorer.redraw()
        if explorer.error:
            raise SystemExit(f"{name} fails at {explorer._values()}: {explorer.caption}")
        picture, frames.captions[frame_name(setting)] = frame_of(explorer)
        picture.save(frames.path(setting), quality=_QUALITY)
    record: dict[str, Any] = frames._asdict()
    del record["name"], record["folder"]
    cache.write(folder / _RECORD, record)
    return len(missing)


def _resets(explorer: Explorer) -> dict[str, list[str]]:
    """Found by trial: with all controls away from their start, put back one."""
    live = explorer.controls
    starts = {name: describe(name, widget).start for name, widget in live.items()}
    resets = {}
    for moved in live:
        for name, start in starts.items():
            move(live[name], abs(start - 1))
        move(live[moved], starts[moved])
        back = [name for name in live if describe(name, live[name]).start == starts[name]]
        resets[moved] = [name for name in back if name != moved]
    return resets
