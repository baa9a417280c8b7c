"""Explorers in a long-lived kernel: memory, and warnings on several threads."""

import gc
import io
import threading
import warnings

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from PIL import Image

import argp_lib as al
from argp_lib._listening import listen
from argp_lib.explorers import Explorer, slider
from argp_lib.explorers._machinery import remembered
from argp_lib.plots._pictures import quick_png
from argp_lib.reserves._adaptive import Adaptive


def alive(kind):
    gc.collect()
    return sum(type(thing) is kind for thing in gc.get_objects())


def test_running_a_cell_again_keeps_no_further_figure():
    history = [al.explorers.tour()]  # as Jupyter's Out does
    figures, first = alive(Figure), history[0].picture
    history += [al.explorers.tour() for _ in range(5)]
    assert alive(Figure) == figures
    history[0].controls["beta"].value = 0.5
    assert history[0].picture != first == history[-1].picture


def test_old_explorers_give_up_their_slow_results():
    series = {"twin": al.datasets.paper_twin(rng=0)[:600]}
    history = [al.explorers.adaptive_reserve(series) for _ in range(15)]
    assert 0 < alive(Adaptive) < len(history)


def test_old_workbenches_close_their_files_and_say_so(tmp_path):
    flows = al.datasets.paper_model().simulate(200, rng=3)
    pd.DataFrame({"out": flows}).to_csv(tmp_path / "a.csv", index=False)
    old, *newer = [al.explorers.own_data(tmp_path) for _ in range(3)]
    for bench in (old, *newer):
        bench._picker.path.value = str(tmp_path / "a.csv")
    assert not old._picker._tables and all(bench._picker._tables for bench in newer)
    old._question.buttons["reserve"].click()
    old.controls["level"].value = 0.95
    assert "95% reserve" in old.caption
    old._picker.controls["blank"].value = "zero"
    assert old.result is None and "read it again" in old._picker.outcome.text
    old._picker.again.click()
    assert old.result.data.size == 200


@pytest.fixture
def slow_move():
    """An explorer in the middle of a move on another thread, and the function that ends it."""
    started, may_end = threading.Event(), threading.Event()

    def draw(ax, k):
        if k:
            started.set()
            may_end.wait(30)
            warnings.warn("from the move", al.DataWarning, stacklevel=1)

    def end():
        may_end.set()
        thread.join()

    explorer = Explorer(draw, {"k": slider("k", 0, 1, 1, 0)})
    thread = threading.Thread(target=setattr, args=(explorer.controls["k"], "value", 1))

    def start():
        thread.start()
        started.wait(30)
        return explorer

    yield start, end
    may_end.set()


def test_a_move_and_a_cell_keep_their_warnings_apart(slow_move):
    start, end = slow_move
    with pytest.warns(al.DataWarning) as seen:
        explorer = start()
        warnings.warn("from the cell", al.DataWarning, stacklevel=1)
        end()
    assert [str(warning.message) for warning in seen] == ["from the cell"]
    assert explorer.caption.strip() == "Warning: from the move"


@pytest.mark.parametrize("block", [warnings.catch_warnings, al.course.show_warnings])
def test_a_move_that_ends_inside_a_cells_block_swallows_nothing_later(slow_move, block):
    start, end = slow_move
    with pytest.warns(al.DataWarning, match="later"):
        start()
        with block():
            end()
        warnings.warn("later", al.DataWarning, stacklevel=1)
        warnings.simplefilter("error")
        with pytest.raises(al.DataWarning):
            warnings.warn("the reader's filter holds", al.DataWarning, stacklevel=1)


def test_listening_passes_earlier_filters_obeys_later_ones_and_leaves_no_trace():
    warnings.simplefilter("ignore")
    before = list(warnings.filters), warnings.showwarning
    with listen(al.ArgpWarning) as heard:
        for message in ("again", "again"):
            warnings.warn(message, al.DataWarning, stacklevel=1)
        with warnings.catch_warnings(action="ignore"):
            warnings.warn("silenced", al.DataWarning, stacklevel=1)
    assert list(map(str, heard)) == ["again", "again"]
    assert (warnings.filters, warnings.showwarning) == before


def test_listeners_that_overlap_leave_no_growing_chain():
    with pytest.warns(al.DataWarning, match="later"):
        earlier = listen(Warning)
        earlier.__enter__()
        for _ in range(1500):
            later = listen(Warning)
            later.__enter__()
            earlier.__exit__(None, None, None)
            earlier = later
        earlier.__exit__(None, None, None)
        warnings.warn("later", al.DataWarning, stacklevel=1)


def test_a_remembered_result_warns_each_time():
    calls = []
    slow = remembered(lambda: calls.append(warnings.warn("doubt", al.DataWarning, stacklevel=1)))
    for _ in range(2):
        with pytest.warns(al.DataWarning, match="doubt"):
            slow()
    assert len(calls) == 1


def test_the_quick_png_is_a_valid_one_of_the_same_pixels():
    pixels = np.random.default_rng(0).integers(256, size=(7, 5, 3), dtype=np.uint8)
    content = quick_png(Image.fromarray(pixels))
    Image.open(io.BytesIO(content)).verify()
    np.testing.assert_array_equal(Image.open(io.BytesIO(content)), pixels)
