"""The yardstick and the scoring of `python run.py accuracy levels`."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from benchmarks import levels, scoring, worlds


def test_the_gev_by_l_moments_finds_a_known_law():
    law, dates = stats.genextreme(-0.2, 10, 3), pd.date_range("1900-10-01", "2000-09-30")
    maxima = law.ppf((np.arange(100) + 0.5) / 100)
    series = pd.Series(maxima[scoring.water_years(pd.Series(0, dates)) - 1901], dates)
    assert scoring.by_gev(series) == pytest.approx(law.ppf(np.exp(-1 / scoring.PERIODS)), rel=0.01)


def test_no_method_sees_a_year_that_it_is_scored_on(monkeypatch):
    """The highest value is topped once, and only by the half that does not hold it."""
    monkeypatch.setattr(scoring, "METHODS", {"highest": lambda series: np.full(3, series.max())})
    series = worlds.dated(worlds.rain, 31, np.random.default_rng(0))
    table = scoring.scores(series).query("period == 2")
    assert table["years"].tolist() == [15, 15] and (table["topped"] > 0).sum() == 1


@pytest.mark.filterwarnings("ignore::argp_lib.ArgpWarning")
def test_a_folder_of_records(tmp_path, capsys):
    for name, years in [("long.csv.gz", 25), ("short.csv", 5)]:
        series = worlds.dated(worlds.rain, years, np.random.default_rng(0))
        series.rename("value").to_csv(tmp_path / name, index_label="date")
    assert list(levels.read_records(tmp_path)) == ["long.csv.gz"]
    assert "Left out short.csv" in capsys.readouterr().out
