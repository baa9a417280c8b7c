"""The extremal index says so when a season explains it."""

import numpy as np
import pandas as pd
import pytest

import argp_lib as al
from benchmarks.doubts import with_doubts


def heard(x, **options):
    return with_doubts(al.extremal_index, x, threshold=np.nanquantile(x, 0.95), **options)[1]


def seasonal(step, cycles=1):
    dates = pd.date_range("1980", "2020", freq=step)
    wave = 1.5 * np.sin(2 * np.pi * cycles * dates.day_of_year / 365.25)
    return pd.Series(wave + np.random.default_rng(0).normal(size=dates.size), dates)


@pytest.mark.parametrize(
    "options", [{}, {"method": "runs", "run": 5}, {"method": "k-gaps", "run": 5}]
)
def test_a_yearly_cycle_plus_independent_noise(options):
    days = seasonal("D")
    for x in (days, days.to_numpy(), days.mask(days.index.year % 5 == 0), seasonal("B")):
        assert heard(x, **options) == ["season"]
    assert heard(seasonal("D", cycles=2), **options) == ["season"]


def test_the_interval_says_so_too_and_the_advice_cures_it():
    days = seasonal("D")
    with pytest.warns(al.DataWarning, match="A season explains"):
        assert al.extremal_index_interval(days, threshold=days.quantile(0.95), rng=0)[1] < 0.5
    rest = days - days.groupby(days.index.day_of_year).transform("mean")
    assert al.extremal_index(rest, threshold=rest.quantile(0.95)) > 0.9


@pytest.mark.parametrize("beta", [0, 0.8, 0.99])
def test_clusters_alone_are_no_season(beta):
    paths = al.MARGP(0.2, 1, beta, 0.9, "latent").simulate(3000, paths=100, rng=0)
    assert sum("season" in heard(path) for path in paths) <= 3


def test_a_mild_season_beside_strong_clusters_goes_unsaid():
    x = al.ARGP(0.2, 1, 0.9).simulate(30_000, rng=0)
    assert heard(x * (1 + 0.2 * np.sin(2 * np.pi * np.arange(x.size) / 365.25))) == []
