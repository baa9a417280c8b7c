import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import argp_lib as al

DRAWINGS = {
    "path": al.plots.path,
    "lagged_pp": lambda ax, data: al.plots.lagged_pp(ax, al.uniform_scale(data)),
    "boxes": lambda ax, data: al.plots.boxes(ax, {"a": data}, log=True),
    "threshold": lambda ax, data: al.plots.threshold_diagnostic(ax, al.mean_excess(data)),
    "envelope": lambda ax, data: al.plots.envelope(ax, al.envelope(al.fit(data), "qq", runs=39)),
}


@pytest.fixture
def ax():
    return Figure().add_subplot()


@pytest.mark.parametrize("drawing", DRAWINGS)
def test_a_figure_says_where_its_series_comes_from(ax, drawing):
    DRAWINGS[drawing](ax, al.datasets.paper_twin(rng=0))
    assert ax.figure.get_supxlabel().startswith("Simulated")
    DRAWINGS[drawing](ax, al.datasets.rain())
    assert "Data: Coles (2001)" in ax.figure.get_supxlabel()
    assert "GPL-3" in ax.figure.get_supxlabel()


def test_a_path_shows_its_unit_and_keeps_zero_on_a_log_axis(ax):
    al.plots.path(ax, al.datasets.rain(), log=True)
    assert ax.get_ylabel() == "value (mm)"
    assert ax.get_ylim()[0] < 0 and ax.get_ylim()[1] > al.datasets.rain().max()


def test_the_lagged_pp_plot_pairs_each_day_with_the_next(ax):
    al.plots.lagged_pp(ax, [0.1, 0.5, 0.3])
    np.testing.assert_array_equal(ax.lines[0].get_xydata(), [[0.1, 0.5], [0.5, 0.3]])


def test_dollar_signs_in_a_name_are_not_a_formula(ax):
    al.plots.path(ax, pd.Series([1.0, 2.0], name=r"US$ \oops{ R$"))
    ax.figure.draw_without_rendering()  # a broken formula would raise here
    assert ax.get_title() == r"US\$ \oops{ R\$"
