"""Codes for missing: in a file, and in a series that reaches a function."""

import warnings

import numpy as np
import pandas as pd
import pytest

import argp_lib as al
from argp_lib import DataWarning, read_series
from argp_lib._doubt import doubt_behind

RNG = np.random.default_rng(0)
DAYS = pd.date_range("1980", periods=8000)
FLOW = pd.Series(al.ARGP(xi=0.1, sigma=20, beta=0.6).simulate(DAYS.size, rng=0).round(1), DAYS)
HEAT = pd.Series(8 + 10 * np.sin(np.arange(DAYS.size) / 58) + RNG.normal(0, 4, DAYS.size), DAYS)
HEAT = HEAT.round(1)
HOLE = (DAYS.year == 1985) | (DAYS.year == 1986)


def read(text, *args, **options):
    return read_series(text.encode(), *args, **options)


def column_of(*values):
    return "\n".join(map(str, ["x", *values]))


def heard(function, *arguments, **options):
    """The answer, and the doubts by key."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        answer = function(*arguments, **options)
    return answer, [(doubt_behind(one.message).key, str(one.message)) for one in caught]


@pytest.mark.parametrize(
    ("data", "codes"),
    [
        ([0, 12.4, 86.6], [999.9]),
        ([1.3, 2.4], ["99.00"]),
        ([40, 52_000], [-999]),
        ([-12, 31], [-99.9]),
        ([-40, -5], [9999]),
        ([10, 350], [999] * 5),
        ([-2, 1500], [-999] * 2),
        ([0, 260], [999.9] * 3),
        ([0, 0], [999.9] * 2),
        ([1, 31], [-9999, -8888]),
        ([3, 8], [-9999, 999.9, 9999]),
    ],
)
def test_nines_that_stand_apart_are_missing(data, codes):
    with pytest.warns(DataWarning, match="stand far apart") as caught:
        assert read(column_of(*codes, *data)).dropna().tolist() == data
    said = " ".join(str(warning.message) for warning in caught)
    assert all(f"of {float(code):g} " in said for code in codes)
    assert not read(column_of(*codes, *data), missing=[]).hasnans


@pytest.mark.parametrize(
    "data",
    [[45, 99, 30], [1012.5, 999.9, 1003], [-999, -400, 5000], [0.1, 9, 0.99], [45, 99, 999, 1450]],
)
def test_other_nines_are_data(data):
    assert read(column_of(*data)).tolist() == data


def test_nines_that_pile_up_at_the_edge_are_kept_with_a_word():
    with pytest.warns(DataWarning, match=r"missing=\[99.9\]"):
        assert read(column_of(3, 86.6, *[99.9] * 17)).max() == 99.9


def test_one_shower_of_9_9_in_a_dry_month_is_kept_with_a_word():
    with pytest.warns(DataWarning, match="are kept"):
        assert read(column_of(0, 0.3, 9.9, 0)).max() == 9.9


def test_a_single_minus_999_among_larger_flows_is_kept_with_a_word():
    with pytest.warns(DataWarning, match="are kept as data"):
        assert read(column_of(-999, -3, 5e4)).min() == -999


def test_declared_codes_replace_the_guess():
    series = read(column_of(1, -1, "T", 999), missing=[-1, "T"])
    np.testing.assert_array_equal(series, [1, np.nan, np.nan, 999])
    assert read("a;x\nb;1,5\nc;-99,9", missing=["-99,9"]).count() == 1
    assert read_series(pd.Series(np.float32([1.5, -99.9])), missing=-99.9).count() == 1


def test_codes_in_the_real_rainfall():
    rain = al.datasets.rain()
    spoilt = rain.mask(rain.index % 1000 == 500, 999.9)
    with pytest.warns(DataWarning, match="18 value.*999.9"):
        series = read(spoilt.to_csv(index=False))
    np.testing.assert_array_equal(series, rain.mask(spoilt > 900))


@pytest.mark.parametrize("code", [-777, -32767, 32767, 9.96921e36, 8.6e41, -9.99e8, 1e20])
def test_other_sure_codes_are_taken_out(code):
    with pytest.warns(DataWarning, match="730 value.*taken as missing"):
        np.testing.assert_array_equal(read(FLOW.mask(HOLE, code).to_csv()), FLOW.mask(HOLE))


@pytest.mark.parametrize(
    ("data", "code"),
    [
        *[(FLOW, code) for code in (-1, -100, -200, 99.99 * 25.4, -999 * 0.028316846592)],
        *[(HEAT, code) for code in (-100, (-99.9 - 32) / 1.8)],
        (HEAT + 273.15, -99.9 + 273.15),
        (FLOW * 1000 - FLOW.iloc[::-1].to_numpy() * 777, -9999),
    ],
)
def test_unsure_codes_are_named_before_a_mean_hides_them_and_the_advice_works(data, code):
    data = data.set_axis(pd.date_range("1980", periods=data.size, freq="6h"))
    is_code = np.arange(data.size) % 97 == 5
    text = data.mask(is_code, code).to_csv()
    _, [(key, said)] = heard(read, text, daily="mean")
    advised = float(said.partition("missing=[")[2].partition("]")[0])
    assert key == "possible code" and advised == pytest.approx(code)
    series, _ = heard(read, text, daily="mean", missing=[advised])
    np.testing.assert_allclose(series, data.mask(is_code).resample("D").mean())


def test_the_advice_lists_every_code_and_a_short_list_is_completed():
    text = column_of(3, 5, -200, 8, -9999, 13, -200, -9999, 2)
    assert "missing=[-200, -9999]" in heard(read, text)[1][-1][1]
    with pytest.warns(DataWarning, match=r"missing=\[-200, -9999\]"):
        assert read(text, missing=[-200]).min() == -9999


@pytest.mark.parametrize(
    "data",
    [
        HEAT,
        HEAT - HEAT.min() - 0.2,  # one frost
        HEAT.round() - HEAT.round().min() - 2,
        (FLOW + 1000).mask(HOLE, 0),  # zeros far from the rest
        FLOW.clip(lower=0.5),  # a recurring low flow
        FLOW.clip(upper=100),
        FLOW.rolling(5).max(),
        FLOW - FLOW.shift(),
        (FLOW > 50) * 1.0,
    ],
)
def test_values_that_only_resemble_codes(data):
    assert heard(read, data.dropna().to_csv())[1] == []


def test_a_long_series_gives_the_same_codes():
    long = pd.Series(al.ARGP(xi=0.1, sigma=20, beta=0).simulate(300_000, rng=0))
    long[[7, 1001, 250_003]], long[[12, 99_999]] = -1, 2539.746
    _, [(_, said)] = heard(al.extremogram, long, threshold=50, lags=1)
    assert "2 value(s) of 2539.746 and 3 value(s) of -1 " in said


FUNCTIONS = {
    "fit": lambda data: al.fit(data).params,
    "extremal_index": lambda data: al.extremal_index(data, threshold=60),
    "return_levels": al.return_levels,
    "mean_excess": al.mean_excess,
    "rank_correlations": al.rank_correlations,
    "interarrival_times": lambda data: al.interarrival_times(data, threshold=60),
    "data_features": al.data_features,
    "reserve": al.reserve,
    "dynamic": lambda data: al.liquidity_at_risk(data, train=7900, method="dynamic"),
    "static": lambda data: al.liquidity_at_risk(data, train=7900, method="static"),
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_takes_out_a_sure_code_and_names_another_once(name):
    right, usual = heard(FUNCTIONS[name], FLOW.mask(HOLE))
    answer, doubts = heard(FUNCTIONS[name], FLOW.mask(HOLE, -9999))
    np.testing.assert_array_equal(answer, right)
    assert doubts[0][0] == "code taken out" and doubts[1:] == usual
    keys = [key for key, _ in heard(FUNCTIONS[name], FLOW.mask(DAYS.day == 1, -1))[1]]
    assert keys.count("possible code") == 1 and "negative values" not in keys


def test_a_fit_keeps_the_doubt_and_leaves_the_caller_s_series_alone():
    spoilt = FLOW.mask(HOLE, -9999)
    result, _ = heard(al.fit, spoilt)
    assert "-9999" in result.notes[0] and (spoilt.min(), spoilt.attrs) == (-9999, {})


def test_a_value_declared_as_data_stays_data_whatever_its_sign():
    kept = read_series(FLOW.mask(HOLE, 9999), missing=[])
    assert al.decluster(kept, threshold=9000)["exceedances"].sum() == HOLE.sum()
    assert "possible code" not in dict(heard(al.reserve, kept, method="static")[1])
    assert al.uniform_scale(-kept).notna().all()


def test_nothing_is_taken_out_of_an_array_but_the_advice_does_it():
    spoilt = FLOW.mask(HOLE, -9999).to_numpy()
    ranks, [(_, said)] = heard(al.uniform_scale, spoilt)
    assert not ranks.hasnans and "al.read_series(pd.Series(data), missing=[-9999])" in said
    np.testing.assert_array_equal(read_series(pd.Series(spoilt), missing=[-9999]), FLOW.mask(HOLE))


@pytest.mark.parametrize("function", [al.fit, al.reserve])
@pytest.mark.parametrize(("shift", "is_advised"), [(3, False), (30, True)])
def test_a_change_of_sign_is_advised_only_where_most_values_are_negative(
    function, shift, is_advised
):
    said = dict(heard(function, FLOW - shift)[1])["negative values"]
    assert ("change the sign" in said) == is_advised == ((shift > FLOW).mean() > 0.5)
