"""After any moves, the picture of a reader's own explorer is that of a fresh one."""

import io

import numpy as np
import pandas as pd
import pytest
from drawn import forget_earlier_frames
from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from PIL import Image

from argp_lib.explorers import Explorer, slider
from argp_lib.explorers._machinery._canvas import add_panels, shared_canvas
from argp_lib.plots._style import finish

X, DAYS = np.arange(1.0, 6), pd.date_range("2020-01-01", periods=5)
COLORS = ["red", "green", "blue"]

# Each is called with k = 0, 1 or 2. These keep their figure, and so are fast.
USUAL = {
    "default colours": lambda ax, k: (ax.plot(X, X**k), ax.plot(X, -X), ax.set_ylim(-9, 30)),
    "own limits": lambda ax, k: ax.plot(X * 10**k, X**k),
    "limits now and then": lambda ax, k: (ax.plot(X, X), k == 1 and ax.set(xlim=(9, 0))),
    "scatter": lambda ax, k: ax.scatter(X, X, marker="osx"[k], label="dots"),
    "bars with a label": lambda ax, k: ax.bar(X, X + k, label=f"bars {k}"),
    "one label, other colours": lambda ax, k: ax.plot(X, color=COLORS[k], label="line"),
    "bars in other colours": lambda ax, k: ax.bar(X, X, color=COLORS[k], label="bars"),
    "other dashes": lambda ax, k: ax.plot(X, dashes=[2 + 3 * k, 2], label="line"),
    "own legend": lambda ax, k: (ax.plot(X, label=f"{k}"), k and ax.legend(loc="center")),
    "hist": lambda ax, k: ax.hist(X**k, label="counts"),
    "errorbar": lambda ax, k: ax.errorbar(X, X, k + 1, label="errors"),
    "stem": lambda ax, k: ax.stem(X, X**k, label="stems"),
    "fill": lambda ax, k: (ax.fill_between(X, k * X, label="area"), ax.axvspan(0, k)),
    "tick labels": lambda ax, k: ax.set_xticks([0, 1], [f"a{k}", f"b{k}"]),
    "ticks now and then": lambda ax, k: k == 1 and ax.set_yticks([0.3], ["here"]),
    "formatter": lambda ax, k: k and ax.xaxis.set_major_formatter(f"{{x:.{k}f}} m"),
    "minor ticks": lambda ax, k: k == 1 and ax.minorticks_on(),
    "categories": lambda ax, k: ax.bar(["a", "b", "c", "d"][k : k + 2], [1, 2]),
    "dates or numbers": lambda ax, k: ax.plot(DAYS if k == 1 else X, X + k),
    "scales": lambda ax, k: [ax.plot, ax.semilogy, ax.loglog][k](X, X**3),
    "symlog": lambda ax, k: (ax.set_yscale("symlog", linscale=k + 1), ax.set_ylim(0, 99)),
    "labels": lambda ax, k: k and ax.set(title=f"{k}", xlabel="x" * k, ylabel="y"),
    "texts": lambda ax, k: (ax.text(0.1 * k, 0.5, "t"), ax.annotate("a", (0.5, 0.1 * k))),
    "lines across": lambda ax, k: ax.axhline(5 * k) if k else ax.axvline(3),
    "boxplot": lambda ax, k: ax.boxplot([X] * (k + 1)),
}
RARER = {
    "contour": lambda ax, k: ax.contour(np.outer(X, X**k)),
    "imshow": lambda ax, k: ax.imshow(np.outer(X, X**k)),
    "imshow now and then": lambda ax, k: ax.imshow(np.eye(3)) if k == 1 else ax.plot(X**k),
    "colour bar": lambda ax, k: ax.figure.colorbar(ax.pcolormesh(np.outer(X, X**k))),
    "twin": lambda ax, k: k and ax.twinx().plot(X**k),
    "inset": lambda ax, k: k and ax.inset_axes([0.2 * k, 0.5, 0.3, 0.3]).plot(X),
    "grid": lambda ax, k: k == 1 and ax.grid(),
    "turned labels": lambda ax, k: k and ax.set_xticks([0, 1], ["a", "b"], rotation=30 * k),
    "one red label": lambda ax, k: k and ax.get_xticklabels()[k].set_color("red"),
    "faint labels": lambda ax, k: k == 1 and ax.get_xticklabels()[2].set_alpha(0.2),
    "tick sizes": lambda ax, k: k and ax.tick_params(labelsize=9 + 4 * k),
    "title colour": lambda ax, k: ax.set_title("title", **({"color": COLORS[k]} if k else {})),
    "side title": lambda ax, k: k and ax.set_title(f"{k}", loc="left"),
    "suptitle": lambda ax, k: k and ax.figure.suptitle(f"{k}"),
    "spines": lambda ax, k: k == 1 and ax.spines["left"].set_position("center"),
    "face": lambda ax, k: k and ax.set_facecolor(COLORS[k]),
    "no axes": lambda ax, k: k == 1 and ax.axis("off"),
    "margins": lambda ax, k: (ax.plot(X), k and ax.margins(k)),
    "layout": lambda ax, k: k == 1 and ax.set_position([0.1, 0.3, 0.4, 0.4]),
    "legend twice": lambda ax, k: k and ax.add_artist(ax.legend(ax.plot(X**k), ["a"])),
    "three dimensions": lambda ax, k: k and ax.figure.add_subplot(projection="3d").plot(X, X, X**k),
    "cleared": lambda ax, k: (k == 1 and ax.clear(), ax.plot(X**k)),
    "pie": lambda ax, k: ax.pie(X**k) if k else ax.plot(X),
    "pandas": lambda ax, k: pd.Series(X**k, DAYS).plot(ax=ax, kind="bar" if k == 1 else "line"),
    "a fault half way": lambda ax, k: (k == 1 and (ax.grid(), 1 / 0), ax.plot(X**k)),
}


def explorer_at(k, call):
    def draw(ax, k):
        call(ax, k)

    return Explorer(draw, {"k": slider("k", 0, 2, 1, k)}, height=2.5)


def plain_matplotlib(k, call):
    figure = Figure(figsize=(9.6, 2.5), dpi=100)
    call(*add_panels(figure, [1]), k)
    finish(figure, "upper center")
    agg = FigureCanvasAgg(figure)
    agg.draw()
    return np.asarray(agg.buffer_rgba())[:, :, :3]


@pytest.mark.parametrize("name", USUAL | RARER)
@pytest.mark.slow
def test_moves_leave_no_trace(name):
    call, fresh = (USUAL | RARER)[name], {}
    for k in (1, 2, 0):
        forget_earlier_frames()
        explorer = explorer_at(k, call)
        fresh[k] = explorer.picture
    assert fresh[0] != fresh[1]
    figure = shared_canvas((1,), 2.5).figure
    for k in (1, 2, 1, 0, 2):
        explorer.controls["k"].value = k
        assert explorer.picture == fresh[k], f"at k = {k}"
    assert explorer.error is None
    assert name in RARER or shared_canvas((1,), 2.5).figure is figure
    # Only where data touch the frame may the order of drawing show.
    pixels = np.asarray(Image.open(io.BytesIO(explorer.picture)), dtype=int)
    inside = np.abs(pixels - plain_matplotlib(2, call)).max(axis=2) > 0
    assert inside.sum() < 1000 and inside[63:172, 98:937].sum() == 0


def test_a_change_of_style_shows_and_goes():
    explorer = explorer_at(1, USUAL["own limits"])
    plain = explorer.picture
    with rc_context({"axes.facecolor": "yellow"}):
        assert explorer_at(1, USUAL["own limits"]).picture != plain
    explorer.redraw()
    assert explorer.picture == plain


def test_an_explorer_that_draws_in_the_middle_of_another():
    def call(ax, k):
        ax.plot(X, X**k)
        explorer_at(0, USUAL["hist"])

    assert explorer_at(1, call).picture == explorer_at(1, lambda ax, k: ax.plot(X, X)).picture


def test_one_artist_can_serve_every_frame():
    def with_circle(circle):
        return lambda ax, k: (ax.add_patch(circle), ax.grid(), ax.set_xlim(0, 1 + k))

    explorer = explorer_at(0, with_circle(Circle((0.5, 0.5), 0.2)))
    explorer.controls["k"].value = 2
    assert explorer.picture == explorer_at(2, with_circle(Circle((0.5, 0.5), 0.2))).picture
