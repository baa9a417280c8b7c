import io
from concurrent.futures import ThreadPoolExecutor

import matplotlib.pyplot as plt
import numpy as np
import pytest
from PIL import Image

import argp_lib as al
from argp_lib.explorers import Explorer, slider


def pixels(explorer):
    return np.asarray(Image.open(io.BytesIO(explorer.picture)))


def line_explorer(start):
    def draw(ax, top):
        if top == 3:
            raise KeyError("<b>slip")
        if top == 4:
            raise al.FitError("too few exceedances")
        ax.plot([0, 1], [0, top], color="black", label="a line")
        ax.set(xlim=(0, 1), ylim=(0, 2 if top <= 2 else 9))

    return Explorer(draw, {"top": slider("top", 1, 9, 1, start)})


@pytest.mark.parametrize("route", [[2], [7], [7, 2], [3, 2], [4, 8]])
def test_a_frame_does_not_depend_on_the_frames_before_it(route):
    explorer = line_explorer(1)
    for value in route:
        explorer.controls["top"].value = value
    np.testing.assert_array_equal(pixels(explorer), pixels(line_explorer(route[-1])))


def test_a_fault_is_shown_in_the_cell_and_fails_a_comparison_of_outputs():
    explorer = line_explorer(1)
    explorer.controls["top"].value = 3
    assert isinstance(explorer.error, KeyError)
    assert "KeyError" in explorer._text.value and "<b>" not in explorer._text.value
    assert explorer._repr_mimebundle_()["text/plain"] != "<explorer>"


def test_a_setting_with_no_answer_is_explained_and_is_no_fault():
    explorer = line_explorer(4)
    assert (explorer.error, explorer.caption) == (None, "No answer here: too few exceedances")


def test_the_missing_autocorrelation_is_explained():
    explorer = al.explorers.memory()
    explorer.controls["xi"].value = 0.5
    assert "there is no autocorrelation" in explorer.caption


def test_one_output_holds_the_widget_and_a_still_without_pyplot():
    plt.close("all")
    bundle = al.explorers.tour()._repr_mimebundle_()
    assert set(bundle) == {"application/vnd.jupyter.widget-view+json", "image/png", "text/plain"}
    assert not plt.get_fignums()


@pytest.mark.parametrize("name", ["tour", "shots", "waiting_times", "curve_search"])
def test_the_button_draws_a_new_sample(name):
    explorer = getattr(al.explorers, name)()
    before = explorer.picture
    explorer.widget.children[0].children[-1].click()
    assert explorer.picture != before


def test_callbacks_on_several_threads_do_not_mix_frames():
    explorer = al.explorers.tour()
    expected = explorer.picture

    def frame(_):
        explorer.redraw()
        return explorer.picture

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(frame, range(12))) == {expected}
