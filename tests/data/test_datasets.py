import warnings

import numpy as np
import pytest

import argp_lib as al
from argp_lib import datasets


@pytest.mark.parametrize(
    ("name", "days", "zeros"),
    [
        ("multi_asset", 3497, 0.39),
        ("institutional", 4714, 0.01),
        ("equity_burst", 2506, 0.53),
        ("retail_shocks", 4026, 0.001),
        ("slow_start", 4343, 0.18),
        ("seasonal", 4716, 0),
    ],
)
def test_funds(real_data, name, days, zeros):
    fund = datasets.fund(name)
    assert fund.count() == days and (fund == 0).mean() == pytest.approx(zeros, abs=0.005)
    relative = datasets.fund(name, relative=True)
    assert 1 <= relative.isna().sum() <= 2 and 1 < relative.max() < 100
    assert (fund.attrs["unit"], fund.attrs["simulated"]) == ("BRL", False)


def test_defaults_and_rivers(real_data):
    assert datasets.fund().sum() == pytest.approx(524183406.78, abs=0.01)
    assert round(al.fit_gpd(datasets.fund().loc[lambda x: x > 0]).xi, 2) == 0.54
    for river, expected in [
        (datasets.river(), (27926, 0, 25076627.0)),
        (datasets.river("wildcat"), (24030, 63, 19693207.7)),
    ]:
        assert (river.size, river.isna().sum(), round(river.sum(), 1)) == expected


@pytest.mark.parametrize("position", range(8))
@pytest.mark.slow
def test_every_real_series_goes_through_the_whole_analysis(real_data, position):
    data = real_data[position]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = al.fit(data)
        tables = [
            al.envelope(result, kind, runs=39, rng=0)
            for kind in ("qq", "interarrival", "dependence")
        ]
        tables += [al.mean_excess(data), al.parameter_stability(data).xi, al.data_features(data)]
        tables += [
            al.backtest(data, 0.95, train=data.size // 2),
            result.conf_int(rng=0, resamples=39),
            result.return_levels([10, 100], rng=0, resamples=39),
            al.check_fit(result, runs=39, rng=0).table[["score", "p_value"]],
        ]
    assert all(np.isfinite(table.to_numpy(dtype=float)).all() for table in tables)
    assert all(issubclass(warning.category, al.ArgpWarning) for warning in caught)
    assert not any("dates" in note or "rounded" in note for note in result.notes)
    years_above = np.sum(data.groupby(data.index.year).max() > tables[-2].loc[100, "level"])
    assert years_above < 3 or any("tail does not fit" in note for note in result.notes)


def test_without_the_files_a_stand_in_says_what_it_is(tmp_path, monkeypatch):
    monkeypatch.setenv("ARGP_DATA_DIR", str(tmp_path))
    monkeypatch.setenv("ARGP_CACHE_DIR", str(tmp_path))
    for load in (datasets.fund, datasets.river):
        with pytest.raises(al.DataUnavailableError, match="put it in"):
            load()
        attrs = load(stand_in=True).attrs
        assert attrs["simulated"] and "simulated" in attrs["title"]
        with pytest.raises(ValueError, match="name must be one of"):
            load("amazon", stand_in=True)


def test_packaged_series_are_fresh_copies():
    rain = datasets.rain()
    assert (rain.size, round((rain == 0).mean(), 2), datasets.danish().size) == (17531, 0.47, 2167)
    assert set(rain.attrs) == {"title", "source", "licence", "unit", "simulated"}
    rain.iloc[:] = 0
    assert datasets.rain().max() > 0


def test_the_twin_and_its_start_up_phase():
    plain, slow = (datasets.paper_twin(rng=0, start_up=days).to_numpy() for days in (0, 1000))
    assert plain.size == 3888 and (plain[1000:] == slow[1000:]).all()
    assert (slow[:300] > 0).sum() < (plain[:300] > 0).sum() / 5
    assert datasets.paper_twin().attrs["simulated"]
