"""A figure that is used again and again, and redraws only the data while the rest stays the same.

A picture must never depend on those before it. So each drawing starts on wiped axes; and after
one that changed something that `wipe` cannot undo, the whole figure is made anew.
"""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL.Image import Image

from ...plots._pictures import WIDTH, pixels_of
from ...plots._style import finish, style
from ._figure_state import background_state, data_artists, lasting_state, remove_data, wipe

_GAP = 0.95  # inches between panels, for the ticks and the label of the next one


class Canvas:
    _is_reusable: bool
    _style: object
    _lasting: object  # the `lasting_state` before a drawing, if it is known

    def __init__(self, panels: Sequence[float], height: float) -> None:
        self._panels, self._height = panels, height
        self.is_busy = False
        self._new_figure()

    @contextmanager
    def drawing(self) -> Iterator[list[Axes]]:
        """Gives empty axes."""
        if remove_data(self.figure) and self._is_reusable and self._style == _global_style():
            wipe(self.figure)
        else:
            self._new_figure()
        self._is_reusable = False  # and so it stays if the drawing breaks off
        self._lasting = self._lasting or lasting_state(self.figure)
        self.is_busy = True
        try:
            yield self.figure.axes
        finally:
            self.is_busy = False
        self._is_reusable = lasting_state(self.figure) == self._lasting

    def render(self) -> Image:
        if self._is_reusable:
            self._draw_data_on_background()
        else:
            finish(self.figure, "upper center")
            self._agg.draw()
        return pixels_of(self._agg)

    def _new_figure(self) -> None:
        self.figure = Figure(figsize=(WIDTH, self._height), dpi=100)
        self._agg = FigureCanvasAgg(self.figure)
        add_panels(self.figure, self._panels)
        wipe(self.figure)
        self._is_reusable, self._style = True, _global_style()
        self._lasting = None
        self._backgrounds: deque[tuple[object, Any]] = deque(maxlen=3)  # each after its state

    def _draw_data_on_background(self) -> None:
        artists = [artist for ax in self.figure.axes for artist in data_artists(ax)]
        state = background_state(self.figure)
        known = [pixels for its_state, pixels in self._backgrounds if its_state == state]
        if known:
            self._agg.restore_region(known[0])
        else:
            self._draw_without(artists)
            self._backgrounds.append((state, self._agg.copy_from_bbox(self.figure.bbox)))
        for artist in sorted(artists, key=Artist.get_zorder):
            self.figure.draw_artist(artist)

    def _draw_without(self, artists: list[Artist]) -> None:
        finish(self.figure, "upper center")
        shown = [artist for artist in artists if artist.get_visible()]
        for artist in shown:
            artist.set_visible(False)
        self._agg.draw()
        for artist in shown:
            artist.set_visible(True)
        self._lasting = None  # a full drawing moves the labels


@lru_cache(maxsize=4)
def shared_canvas(panels: tuple[float, ...], height: float) -> Canvas:
    """A canvas takes several MB, so explorers borrow one for each frame, under `DRAWING`."""
    return Canvas(panels, height)


def add_panels(figure: Figure, panels: Sequence[float]) -> list[Axes]:
    """Axes side by side, with fixed margins: an automatic layout costs more than the drawing."""
    height = figure.get_figheight()
    mean_width = (WIDTH - 1.15 - _GAP * (len(panels) - 1)) / len(panels)
    grid = figure.add_gridspec(
        nrows=1,
        ncols=len(panels),
        width_ratios=panels,
        left=0.95 / WIDTH,
        right=1 - 0.2 / WIDTH,
        bottom=0.75 / height,
        top=1 - 0.6 / height,
        wspace=_GAP / mean_width,
    )
    axes = [figure.add_subplot(grid[column]) for column in range(len(panels))]
    for ax in axes:
        style(ax)
    return axes


def _global_style() -> object:
    return list(dict.items(rcParams))  # `rcParams.items()` would load pyplot, to name a backend
