"""Figures cut up for a phone. Matplotlib knows where their parts are; the cutter sees pixels."""

import base64
import io

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from argp_lib.plots import credit
from argp_lib.plots._pictures import pixels_of, text_picture
from argp_lib.plots._style import finish, style
from tools.lessons import read_lesson
from tools.published import PUBLISHED
from tools.site.stacking import stack


def drawn(columns, labels=6, top=1, **options):
    figure = Figure(figsize=(9.6, 3.2), dpi=100, layout="constrained")
    for number, ax in enumerate(figure.subplots(1, columns, **options)):
        style(ax)
        for label in range(labels):
            ax.plot([0, 1], [0, top / (label + 1)], ".-"[label % 2], label=f"the line no. {label}")
        ax.set(title=f"Panel {number}", xlabel="day", ylabel="value")
    credit(ax)
    finish(figure, "outside upper center")
    agg = FigureCanvasAgg(figure)
    agg.draw()
    return figure, pixels_of(agg)


def places(artist, layout):
    """Where the pieces that hold the whole of an artist's width put its middle."""
    box = artist.get_window_extent()
    x, y = (box.x0 + box.x1) / 2, artist.figure.bbox.height - (box.y0 + box.y1) / 2
    return [
        (p.to_x + p.scale * (x - p.x), p.to_y + p.scale * (y - p.y))
        for p in layout
        if p.x <= box.x0 + 3 and box.x1 - 3 <= p.x + p.width and p.y <= y <= p.y + p.height
    ]


@pytest.mark.parametrize("labels", [0, 6])
@pytest.mark.parametrize("columns", [2, 3, 4])
def test_each_panel_keeps_its_title_and_labels_and_the_legend_wraps(columns, labels):
    figure, picture = drawn(columns, labels)
    sheet = stack([picture])
    parts = [part for ax in figure.axes for part in (ax.title, ax.patch, ax.xaxis.label)]
    entries = figure.legends[0].get_texts() if labels else []
    found = [places(part, sheet.layouts[0]) for part in [*entries, *parts]]
    assert all(len(own) == 1 for own in found)
    heights = [own[0][1] for own in found]
    assert heights == sorted(heights) and len(set(heights[: len(entries)])) == (labels and 2)
    assert sheet.width < 500


@pytest.mark.parametrize(("sharey", "copies"), [(True, 3), (False, 1)])
def test_a_panel_that_shares_its_axis_gets_a_copy_of_the_numbers(sharey, copies):
    figure, picture = drawn(3, sharey=sharey)
    number = figure.axes[0].get_yticklabels()[2]
    assert len(places(number, stack([picture]).layouts[0])) == copies


def test_the_panels_of_an_explorer_keep_their_places_whatever_its_legend_or_message():
    (figure, one), (_, other) = drawn(2, labels=6), drawn(2, labels=2)
    message = text_picture([15 * "No answer here. "], height=3.2)
    layouts = stack([one, other, message]).layouts
    assert layouts[0] != layouts[1] and layouts[:2] == stack([one, other]).layouts
    assert len(layouts[2]) >= 4 and max(piece.width for piece in layouts[2]) <= 440
    assert all(places(ax.patch, layouts[0]) == places(ax.patch, layouts[1]) for ax in figure.axes)


@pytest.mark.parametrize("path", PUBLISHED.lessons, ids=lambda path: path.stem)
def test_no_ink_of_a_lesson_is_lost_or_lands_off_the_sheet(path):
    cells = [cell for cell in read_lesson(path).cells if "alt" in cell.metadata]
    for cell in cells:
        (data,) = [output.data for output in cell.outputs if "image/png" in output.get("data", {})]
        picture = Image.open(io.BytesIO(base64.b64decode(data["image/png"])))
        sheet, ink = stack([picture]), np.asarray(picture.convert("L")) < 200
        for p in sheet.layouts[0]:
            ink[p.y : p.y + p.height, p.x : p.x + p.width] = False
            assert -1 <= p.to_x <= sheet.width - p.scale * p.width + 1
            assert 0 <= p.to_y <= sheet.height - p.scale * p.height
        assert not ink.any(), cell.metadata.alt
    assert cells
