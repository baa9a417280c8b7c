import re

import numpy as np
import pandas as pd
import pytest
from reference import agrees

import argp_lib as al
from benchmarks import worlds
from benchmarks.doubts import with_doubts
from benchmarks.models import model_with

TWIN = al.datasets.paper_twin(rng=0)


def test_the_100_year_rain_is_close_to_the_published_one():
    with pytest.warns(al.IdentificationWarning):
        result = al.fit(al.datasets.rain(), threshold=30)
    table = result.return_levels([10, 100], per_year=365.25, rng=0, resamples=199)
    assert list(table) == ["level", "lower", "upper"] and table.index.tolist() == [10, 100]
    level, lower, upper = table.loc[100]
    assert level == pytest.approx(106.3, rel=0.02)  # Coles (2001), for independent days
    assert (lower, upper) == pytest.approx((80.9, 185.0), rel=0.15)
    assert result.model.return_level(36525) == pytest.approx(level - 30)


@pytest.mark.parametrize("variant", ["feedback", "latent"])
@pytest.mark.slow
def test_one_cluster_in_so_many_years_tops_the_level(variant):
    model = al.MARGP(0.2, 1, 0.8, 0.9, variant)
    counts = []
    for path in model.simulate(50_000, paths=12, rng=0):
        level = al.fit(path, threshold=2).return_levels(8, 250, rng=0, resamples=39).level[8]
        fresh = model.simulate(400_000, rng=len(counts))
        counts.append(len(al.decluster(fresh, threshold=level, run=20)))
    assert agrees(counts, 400_000 / (8 * 250))


@pytest.mark.filterwarnings("ignore::argp_lib.ArgpWarning")
@pytest.mark.slow
def test_intervals_hold_under_long_memory():
    """Plain percentiles cover ξ and the level about 70% of the time here."""
    model, hits = model_with(0.98, 1, 0.2, "feedback", xi=0.25), []
    for seed, path in enumerate(model.simulate(2500, paths=60, rng=0)):
        result = al.fit(path)
        xi = result.conf_int(rng=seed, resamples=39).loc["xi"]
        level = result.return_levels(100, 252, rng=seed, resamples=39).loc[100]
        truth = model.return_level(25200)
        hits.append([xi.lower < 0.25 < xi.upper, level.lower < truth < level.upper])
    assert np.mean(hits, axis=0).min() >= 0.85


def test_a_level_that_the_series_tops_too_often_warns():
    x = al.MARGP(0.25, 1, 0.7, 0.7).simulate(10_000, rng=0)
    with pytest.warns(al.ShapeWarning, match="tail does not fit"):
        result = al.fit(np.sqrt(x) + x**2 / 20)
    with pytest.warns(al.ShapeWarning) as caught:
        level = result.return_levels(100, 250, rng=0, resamples=39).level[100]
    years = np.sum(result.data.to_numpy().reshape(40, 250).max(axis=1) > level)
    (message,) = (str(warning.message) for warning in caught)
    from_peaks = al.return_levels(result.data, 100, 250).level[100]
    assert f"exceeded in {years} of the 40 years" in message and "al.return_levels" in message
    both = re.search(r"level at ([\d.]+), and the cluster peaks at ([\d.]+)", message).groups()
    assert list(map(float, both)) == pytest.approx([level, from_peaks], rel=0.005)


@pytest.mark.filterwarnings("ignore::argp_lib.ArgpWarning")
@pytest.mark.slow
def test_the_peaks_disagree_with_a_wrong_process_and_seldom_with_the_right_one():
    def disagree(data, per_year=None):
        levels = al.fit(data).return_levels
        return "peaks disagree" in with_doubts(levels, [2, 50], per_year, rng=0, resamples=39)[1]

    assert all(disagree(worlds.dated(worlds.river, 30, np.random.default_rng(n))) for n in range(3))
    paths = al.datasets.paper_model().simulate(3888, paths=20, rng=0)
    assert sum(disagree(path, 252) for path in paths) <= 2


@pytest.mark.filterwarnings("ignore::argp_lib.BoundaryWarning")
def test_the_advice_on_the_tail_and_a_rejection_name_the_cure():
    river = worlds.dated(worlds.river, 15, np.random.default_rng(0))
    with pytest.warns(al.ShapeWarning, match="tail does not fit.* al.return_levels"):
        result = al.fit(river)
    verdict = repr(al.check_fit(result, runs=39, rng=0))
    assert re.search(
        "This spoils .* dynamic reserve. It does not spoil .*al.return_levels", verdict
    )
    assert "spoil" not in repr(al.check_fit(al.fit(TWIN), runs=39, rng=0))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((100,), "per_year"),
        ((100, 0), "per_year must be"),
        (([10, -1], 252), "years must be above"),
        ((0.005, 252), "lower the threshold"),
        (([10, np.nan], 252), "years must be above"),
        (([], 252), "empty"),
        (("ten", 252), "numbers"),
    ],
)
def test_errors_name_their_cause(arguments, message):
    with pytest.raises(al.ArgpError, match=message):
        al.fit(TWIN).return_levels(*arguments)


def test_a_record_of_summers_and_a_year_that_contradicts_the_dates():
    days = pd.date_range("1980", "2019-12-31")
    whole = pd.Series(al.TARGP(0.1, 1, 0.6, 0.7, 1).simulate(days.size, rng=0), days)
    with pytest.warns(al.DataWarning, match="the dates give 365"):
        al.fit(whole).return_levels(100, per_year=252, rng=0, resamples=39)
    summers = whole.where(days.month.isin([6, 7, 8]))
    with pytest.warns(al.DataWarning, match="one season"):
        al.fit(summers).return_levels(100, rng=0, resamples=39)
    table = al.fit(summers).return_levels(100, per_year=92, rng=0, resamples=39)
    assert [peak for _, peak in table.attrs["maxima"]] == sorted(summers.groupby(days.year).max())


@pytest.mark.filterwarnings("ignore::argp_lib.ArgpWarning")
def test_a_short_record_that_has_topped_its_100_year_level_again_and_again(real_data):
    result = al.fit(al.datasets.fund("retail_shocks"))
    with pytest.warns(al.ShapeWarning, match="The peaks disagree.* exceeded in [45] of"):
        result.return_levels(100, rng=0, resamples=39)
