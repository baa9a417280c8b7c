"""The state of a figure, in two parts: what `wipe` undoes, and what would last."""

from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis, Tick
from matplotlib.cbook import CallbackRegistry, Grouper
from matplotlib.collections import PathCollection
from matplotlib.container import Container
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.transforms import Bbox, BboxBase

from ...plots._style import legend_entries, restart_colors, write_credits

# Attributes that `wipe` sees to. Any other counts as lasting: so if Matplotlib renames one of
# these, explorers become slower, but not wrong.
_DATA = {"_children", "containers", "legend_", "dataLim", "ignore_existing_data_limits"}
_LIMITS = {"_viewLim", "_stale_viewlims", "_autoscale_on", "_scale", "majorTicks", "minorTicks"}
_UNITS = {"units", "converter", "_converter"}  # of dates and categories
_WIPED = _DATA | _LIMITS | _UNITS | {"_text", "_transform", "titleOffsetTrans", "_stale"}

_LOOKS = (
    *("visible", "alpha", "color", "linestyle", "linewidth", "drawstyle", "fillstyle"),
    *("marker", "markersize", "markerfacecolor", "markeredgecolor", "markeredgewidth"),
    *("solid_capstyle", "dash_capstyle"),
    *("facecolor", "edgecolor", "hatch", "sizes", "array", "cmap", "clim"),
)
_PLAIN = {str, bool, int, float, type(None)}


def data_artists(ax: Axes) -> list[Artist]:
    furniture = {ax.patch, ax.xaxis, ax.yaxis, *ax.spines.values(), *_titles(ax)}
    return [child for child in ax.get_children() if child not in furniture]


def remove_data(figure: Figure) -> bool:
    """Whether all of it could be removed."""
    for ax in figure.axes:
        for artist in data_artists(ax):
            with suppress(NotImplementedError, ValueError):
                artist.remove()
            if Artist.get_transform(artist) is ax.transData:
                vars(artist)["_transformSet"] = False  # so that other axes can take it on
    return not any(map(data_artists, figure.axes))


def wipe(figure: Figure) -> None:
    """Undo the usual settings. Unlike `Axes.clear`, it keeps the ticks, which are slow to build."""
    figure.legends.clear()
    write_credits(figure, "")
    for ax in figure.axes:
        ax.containers.clear()
        ax.dataLim, ax.ignore_existing_data_limits = Bbox.null(), True
        restart_colors(ax)
        for axis in (ax.xaxis, ax.yaxis):
            vars(axis).update(dict.fromkeys(_UNITS & set(vars(axis))))
        ax.set_xscale("linear")  # which also brings back the default ticks
        ax.set_yscale("linear")
        ax.set_xlim(0, 1, auto=True)
        ax.set_ylim(0, 1, auto=True)
        ax.set_xlabel("")
        ax.set_ylabel("")
        ax.set_title("")


def background_state(figure: Figure) -> object:
    """All that shows of what `wipe` undoes, but for the data."""
    panels = [(ax.get_title(), _shown(ax.xaxis), _shown(ax.yaxis)) for ax in figure.axes]
    pads = [ax.title.get_transform().get_matrix().tolist() for ax in figure.axes]
    legend = [(label, _legend_look(handle)) for label, handle in legend_entries(figure).items()]
    return panels, pads, legend, figure.get_supxlabel()


def lasting_state(figure: Figure) -> object:
    """All the rest: a grid, a colour bar, turned labels, and so on."""
    parts: list[Artist] = [figure, figure.patch, *figure.texts]
    ticks = []
    for ax in figure.axes:
        parts += [ax, ax.patch, *ax.spines.values(), *_titles(ax)]
        for axis in (ax.xaxis, ax.yaxis):
            parts += [axis, axis.label, axis.offsetText]
            # As sets, because the number of ticks depends on earlier frames.
            ticks += [set(map(_tick_look, kind)) for kind in (axis.majorTicks, axis.minorTicks)]
    attributes = [
        {
            name: value if type(value) in _PLAIN else _frozen(value)
            for name, value in vars(part).items()
            if name not in _WIPED
        }
        for part in parts
    ]
    side_titles = [(ax.get_title("left"), ax.get_title("right")) for ax in figure.axes]
    return attributes, ticks, side_titles


def _titles(ax: Axes) -> list[Any]:
    """Left, centre and right; Matplotlib has no public name for two of them."""
    texts = set(ax.texts)
    return [c for c in ax.get_children() if type(c) is type(ax.title) and c not in texts]


def _shown(axis: Axis) -> object:
    shown: list[Any] = [axis.get_label_text(), tuple(axis.get_view_interval())]
    tickers: list[Any] = [axis.major, axis.minor]
    for ticker in tickers:
        places = ticker.locator()
        if len(places) == 0:
            continue
        labels = ticker.formatter.format_ticks(places), ticker.formatter.get_offset()
        scaled = axis.get_transform().transform(np.r_[places, axis.get_view_interval()])
        shown += [labels, scaled.tobytes()]
    return shown


def _legend_look(handle: Any) -> object:
    parts = handle.get_children()[:3] if isinstance(handle, Container) else [handle]
    shapes = [_frozen(p.get_paths()[0].vertices) for p in parts if isinstance(p, PathCollection)]
    getters = [getattr(part, f"get_{name}", None) for part in parts for name in _LOOKS]
    dashes = [_frozen(vars(part).get("_dash_pattern")) for part in parts]  # they have no getter
    return [_frozen(getter()) for getter in getters if getter], shapes, dashes


def _tick_look(tick: Tick) -> object:
    label, lines = tick.label1, (tick.tick1line, tick.gridline)
    place = label.get_rotation(), label.get_horizontalalignment(), label.get_verticalalignment()
    font = hash(label.get_fontproperties()), label.get_bbox_patch() is None
    inks = [(part.get_visible(), part.get_alpha(), part.get_color()) for part in (label, *lines)]
    sizes = [(line.get_markersize(), line.get_linewidth(), line.get_linestyle()) for line in lines]
    return place, font, _frozen(inks), *sizes


def _frozen(value: Any) -> Any:
    """A copy that later changes to `value` do not reach."""
    if isinstance(value, list | tuple):
        return tuple(map(_frozen, value))
    if isinstance(value, dict):
        return tuple(map(_frozen, value.items()))
    if isinstance(value, CallbackRegistry):
        return sum(map(len, value.callbacks.values()))
    if isinstance(value, Grouper):  # aligned labels
        return len(list(value))
    if isinstance(value, BboxBase):
        return value.get_points().tobytes()
    if isinstance(value, np.ndarray):
        return value.tobytes()
    return hash(value) if isinstance(value, FontProperties) else value
