"""Axes for heavy-tailed values, with tick labels that are plain text and so quick to draw."""

import math

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import FuncFormatter, NullLocator


def short_number(value: float, _position: object = None) -> str:
    thousands = int(math.log10(abs(value)) // 3) if 1e3 <= abs(value) < 1e15 else 0
    return f"{value / 1000**thousands:g}{' kMGT'[thousands]}".strip().replace("-", "−")


def plain_ticks(axis: Axis) -> None:
    axis.set_major_formatter(FuncFormatter(short_number))
    axis.set_minor_locator(NullLocator())


def log_axis(ax: Axes, which: str = "y") -> None:
    """Make an axis logarithmic, with short tick labels such as 10k.

    Parameters
    ----------
    ax
        The axes to change.
    which
        "x", "y", or "xy" for both.

    Examples
    --------
    >>> ax = al.plots.figure()
    >>> al.plots.log_axis(ax, "x")
    >>> ax.get_xscale(), ax.get_yscale()
    ('log', 'linear')
    """
    for name in which:
        if getattr(ax, f"get_{name}scale")() != "log":
            getattr(ax, f"set_{name}scale")("log")
            plain_ticks(getattr(ax, f"{name}axis"))


def heavy_axis(ax: Axes, knee: float, top: float) -> None:
    """A y axis from 0 to `top` that is linear up to about `knee` and logarithmic beyond."""
    # A hair above the power of ten, or rounding can put a stray tick on top of the 0.
    knee = 10.0 ** round(math.log10(knee)) * (1 + 1e-9)
    if ax.get_yscale() != "symlog" or getattr(ax.yaxis.get_transform(), "linthresh", 0) != knee:
        ax.set_yscale("symlog", linthresh=knee, linscale=0.7)
        plain_ticks(ax.yaxis)
    ax.set_ylim(-0.04 * knee, top)


def name_the_knee(ax: Axes) -> None:
    """An axis that turns from linear to logarithmic says where, after its label."""
    for axis, gap in ((ax.xaxis, ", "), (ax.yaxis, "\n")):
        if knee := getattr(axis.get_transform(), "linthresh", None):
            label = axis.get_label_text().partition(f"{gap}log above ")[0]
            axis.label.set_text(f"{label}{gap}log above {short_number(knee)}")


def round_up(value: float) -> float:
    """The next power of ten: a limit that seldom moves while a slider does."""
    return 10.0 ** math.ceil(math.log10(value))
