"""Read the numbers back out of a figure."""

import numpy as np

from argp_lib.explorers._machinery._canvas import shared_canvas
from argp_lib.explorers._machinery._recent import _recent


def forget_earlier_frames():
    shared_canvas.cache_clear()
    _recent.cache_clear()


def panels(explorer, **values):
    """Set the controls, and return the axes behind the picture."""
    for name, value in values.items():
        explorer.controls[name].value = value
    explorer.redraw()
    assert explorer.error is None and "No answer" not in explorer.caption, explorer.caption
    return shared_canvas(explorer._panels, explorer._height).figure.axes


def labelled(ax, label):
    (artist,) = [child for child in ax.get_children() if child.get_label() == label]
    return artist


def xy(line):
    return line.get_xydata().T


def same(found, expected, atol=1e-9, rtol=1e-6):
    np.testing.assert_allclose(found, expected, atol=atol, rtol=rtol)


def shows(line, x, y, **tolerance):
    """`y` may be a function of x. With x=None, at whichever places the line has."""
    places, heights = xy(line)
    assert places.size > 0
    if x is not None:
        same(places, x)
    same(heights, y(places) if callable(y) else y, **tolerance)


def band(area):
    """x, lower and upper edge of a `fill_between`."""
    x, y = area.get_paths()[0].vertices.T
    places = np.unique(x)
    return places, [y[x == at].min() for at in places], [y[x == at].max() for at in places]


def bars(area):
    """The edges and heights of a histogram that is drawn as one filled area."""
    x, y = area.get_paths()[0].vertices.T
    edges = np.unique(x)
    # The outline runs along the top of each bar from right to left.
    tops = {x[i + 1]: y[i] for i in range(x.size - 1) if x[i + 1] < x[i] and y[i] == y[i + 1]}
    bottoms = {x[i]: y[i] for i in range(x.size - 1) if x[i + 1] > x[i] and y[i] == y[i + 1]}
    return edges, np.array([max(tops[left], bottoms[left]) for left in edges[:-1]])
