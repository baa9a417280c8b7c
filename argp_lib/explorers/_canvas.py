"""A persistent figure that redraws only the data, unless its axes have changed."""

import io
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from .._text import plain_label
from ..plots._style import finish, legend_entries, style

WIDTH = 9.6  # inches, at 100 dots each
_GAP = 0.95  # inches between panels, for the ticks and the label of the next one


class Canvas:
    def __init__(self, panels: Sequence[float], height: float) -> None:
        self.figure = Figure(figsize=(WIDTH, height), dpi=100)
        self._agg = FigureCanvasAgg(self.figure)
        self.axes = add_panels(self.figure, panels)
        self._background: Any = None
        self._frame_of_background: object = None

    def clear(self) -> None:
        """Remove the data but keep the axes, whose ticks are slow to build."""
        for ax in self.axes:
            for artist in _data_artists(ax):
                artist.remove()
            ax.ignore_existing_data_limits = True
        if self.figure.get_supxlabel():
            self.figure.supxlabel("")

    def render(self) -> Image.Image:
        artists = [artist for ax in self.axes for artist in _data_artists(ax)]
        frame = self._frame()
        if frame == self._frame_of_background:
            self._agg.restore_region(self._background)
        else:
            self.figure.legends.clear()
            finish(self.figure, "upper center")
            for artist in artists:
                artist.set_animated(True)  # which leaves it out of the background
            self._agg.draw()
            self._background = self._agg.copy_from_bbox(self.figure.bbox)
            self._frame_of_background = frame
        for artist in sorted(artists, key=Artist.get_zorder):
            self.figure.draw_artist(artist)
        return _image(self._agg)

    def _frame(self) -> object:
        """Everything that the background shows."""
        axes = [
            (
                ax.get_title(),
                axis.get_label_text(),
                axis.get_scale(),
                tuple(axis.get_majorticklocs()),
            )
            for ax in self.axes
            for axis in (ax.xaxis, ax.yaxis)
        ]
        limits = [(ax.get_xlim(), ax.get_ylim()) for ax in self.axes]
        return axes, limits, self.figure.get_supxlabel(), list(legend_entries(self.figure))


def add_panels(figure: Figure, panels: Sequence[float]) -> list[Axes]:
    """Axes side by side, with fixed margins: an automatic layout costs more than the drawing."""
    height = figure.get_figheight()
    mean_width = (WIDTH - 1.05 - _GAP * (len(panels) - 1)) / len(panels)
    grid = figure.add_gridspec(
        1, len(panels), width_ratios=panels, left=0.85 / WIDTH, right=1 - 0.2 / WIDTH,
        bottom=0.75 / height, top=1 - 0.6 / height, wspace=_GAP / mean_width,
    )  # fmt: skip
    axes = [figure.add_subplot(grid[column]) for column in range(len(panels))]
    for ax in axes:
        style(ax)
    return axes


def text_picture(paragraphs: Sequence[str], height: float | None = None) -> Image.Image:
    lines = [line for paragraph in paragraphs for line in textwrap.wrap(paragraph, 125)]
    figure = Figure(figsize=(WIDTH, height or 0.1 + 0.19 * len(lines)), dpi=100)
    figure.text(0.005, 0.5, plain_label("\n".join(lines)), va="center", fontsize=9.5)
    agg = FigureCanvasAgg(figure)
    agg.draw()
    return _image(agg)


def stacked(top: Image.Image, bottom: Image.Image) -> Image.Image:
    return Image.fromarray(np.vstack([np.asarray(top), np.asarray(bottom)]))


def png(image: Image.Image, compression: int) -> bytes:
    buffer = io.BytesIO()
    image.save(buffer, "png", compress_level=compression)
    return buffer.getvalue()


def _image(agg: FigureCanvasAgg) -> Image.Image:
    return Image.fromarray(np.asarray(agg.buffer_rgba())).convert("RGB")


def _data_artists(ax: Axes) -> list[Artist]:
    return [*ax.collections, *ax.patches, *ax.lines, *ax.texts]
