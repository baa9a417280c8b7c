"""`al.return_levels` speaks when its answer is in doubt, and only then."""

import numpy as np
import pandas as pd
import pytest

import argp_lib as al
from benchmarks import worlds
from benchmarks.doubts import with_doubts

RAIN = worlds.dated(worlds.rain, 40, np.random.default_rng(0))


def keys(data, **options):
    return with_doubts(al.return_levels, data, **options)[1]


def many(world, years=40, runs=20):
    return [worlds.dated(world, years, np.random.default_rng(seed)) for seed in range(runs)]


@pytest.mark.slow
def test_stationary_series_seldom_draw_a_warning():
    series = [x for world in worlds.WORLDS.values() for x in many(world, years=20)]
    assert np.mean([keys(x) != [] for x in series]) <= 0.1


def with_highest(x, value):
    return x.mask(x.index == x.idxmax(), value)


def levelling_off(x):
    bend = x.quantile(0.999)
    return x.where(x < bend, bend + (x - bend) / 20)


FAULTS = {
    "growth": (lambda x: x * np.geomspace(1, 3, x.size), "drift"),
    "decline": (lambda x: x * np.geomspace(3, 1, x.size), "drift"),
    "a shift": (lambda x: x * np.where(np.arange(x.size) > 0.7 * x.size, 2, 1), "drift"),
    "a hump": (lambda x: x * (1 + 3 * np.hanning(x.size) ** 8), "drift"),
    "a wrong value": (lambda x: with_highest(x, 10 * x.max()), "peaks do not fit"),
    "a bend": (levelling_off, "peaks do not fit"),
    "a cap": (lambda x: x.clip(upper=x.quantile(0.999)), "cap"),
    "a code": (lambda x: x.mask(np.arange(x.size) % 1500 == 9, 9999), "code taken out"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named_in_one_warning(fault):
    spoil, key = FAULTS[fault]
    heard = [keys(spoil(x)) for x in many(worlds.rain)]
    assert np.mean([found == [key] for found in heard]) >= 0.75, heard


def test_a_drift_is_seen_through_scattered_missing_days():
    is_seen = np.random.default_rng(0).random(RAIN.size) < 0.4
    growing = [(x * np.geomspace(1, 3, x.size)).where(is_seen) for x in many(worlds.rain)]
    assert np.mean(["drift" in keys(x) for x in growing]) >= 0.9


def test_winters_that_are_seldom_observed_are_named_and_are_no_drift():
    days = RAIN.index
    is_iced = days.month.isin([12, 1, 2]) & (days.year < 1730)
    heard = [
        keys(x.mask(is_iced, np.nan) * np.where(days.month < 3, 3, 1)) for x in many(worlds.rain)
    ]
    assert all("uneven coverage" in found for found in heard)
    assert sum("drift" in found for found in heard) <= 2


def test_coarse_values_are_not_taken_for_wrong_ones():
    heard = [keys(x) for x in many(lambda days, rng: rng.exponential(size=days).round())]
    assert sum("peaks do not fit" in found for found in heard) <= 2
    counts = pd.Series(np.random.default_rng(0).binomial(5, 0.15, RAIN.size), RAIN.index)
    assert keys(counts) == ["few distinct values"]


@pytest.mark.filterwarnings("ignore::argp_lib.ArgpWarning")
@pytest.mark.parametrize(("every", "shortest"), [(900, 5), (650, 2)])
def test_rare_events_among_zeros(every, shortest):
    sizes = np.random.default_rng(0).exponential(100, RAIN.size)
    table = al.return_levels(pd.Series(sizes * (np.arange(RAIN.size) % every == 0), RAIN.index))
    assert table.index[0] == shortest and table["lower"].min() >= 0


def test_a_prior_that_the_data_contradict():
    heavy = many(lambda days, rng: rng.pareto(1 / 1.2, days))
    assert np.mean(["prior contradicted" in keys(x) for x in heavy]) >= 0.9
    assert not any("prior contradicted" in keys(x, prior=None) for x in heavy)
    with pytest.warns(al.ShapeWarning, match="expects 0.8 ± 0.05. It pulls the 100-year"):
        al.return_levels(RAIN, prior=(0.8, 0.05))


def test_too_few_years_for_the_period():
    assert keys(RAIN["1700":"1709"]) == keys(RAIN, years=400) == []
    assert keys(RAIN["1700":"1705"], years=5) == keys(RAIN, years=1000) == ["few years"]


def test_most_funds_hear_of_their_drift_and_no_river_does(real_data):
    drifts = ["drift" in keys(series) for series in real_data]
    assert sum(drifts[:6]) >= 4 and not any(drifts[6:])


def test_a_list_of_events_gives_the_levels_of_the_whole_series_and_says_so():
    for lowest in (0, 10, 25):
        table, heard = with_doubts(al.return_levels, RAIN[RAIN.gt(lowest)], [2, 10], threshold=40)
        whole = al.return_levels(RAIN, [2, 10], threshold=40)
        assert heard == ["only events"]
        np.testing.assert_allclose(table["level"], whole["level"], rtol=0.03)


def test_repeated_dates_and_another_year_than_the_dates_show():
    assert keys(pd.concat([RAIN, RAIN / 2])) == ["repeated dates"]
    assert keys(RAIN, per_year=365) == []
    with pytest.warns(al.DataWarning, match="the dates give 365"):
        halved = al.return_levels(RAIN, 20, per_year=365.25 / 2)
    np.testing.assert_allclose(halved, al.return_levels(RAIN, 10), rtol=0.001)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (RAIN.to_numpy(), {}, "Give per_year"),
        (RAIN.to_numpy(), {"per_year": 0}, "per_year must be"),
        (RAIN, {"per_year": "365"}, "per_year must be"),
        (RAIN.iloc[:730], {}, r"has 2\.0 observed years, .* at least 3"),
        (RAIN.iloc[:73], {}, r"has 0\.2 observed years"),
        (RAIN.iloc[:1], {}, "Give per_year"),
        (RAIN.where(RAIN.index.year < 1702), {}, "too short"),
        (RAIN.groupby(RAIN.index.to_period("Y")).max(), {}, "yearly maxima"),
        (RAIN * 0, {}, "constant"),
        (RAIN * np.nan, {}, "missing"),
        (1.0 * (RAIN > 20), {}, "only 1 value"),
        (pd.Series(np.arange(RAIN.size), RAIN.index), {}, "Too few peaks: 1 .* drift"),
        (RAIN.set_axis(RAIN.index.where(RAIN < 50)), {}, "no date"),
        (RAIN.to_frame(), {}, "one column"),
        (RAIN, {"threshold": 1000}, "Too few peaks: 0 .* Lower the threshold"),
        (RAIN, {"threshold": -1}, "Too few peaks: 1 .* Raise the threshold"),
        (RAIN, {"years": [10, 0.1]}, "years must be above"),
        (RAIN, {"years": [10, np.nan]}, "years must be above"),
        (RAIN, {"years": []}, "empty"),
        (RAIN, {"run": 0}, "run must be"),
        (RAIN, {"prior": 0.1}, "mean and standard deviation"),
        (RAIN, {"prior": (0.1, 0)}, "standard deviation must be"),
        (RAIN, {"prior": (np.nan, 1)}, "mean must be"),
    ],
)
def test_errors_name_their_cause(data, options, message):
    with pytest.raises(al.ArgpError, match=message):
        al.return_levels(data, **options)
