"""`fit` speaks up when its numbers are wrong, and is quiet when they are not."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest
from reference import VARIANTS

import argp_lib as al

MODEL = al.TARGP(0.25, 1, 0.7, 0.7, 0.3)
PATH = MODEL.simulate(4000, rng=0)


def notes_of(data, **options):
    """The notes as one text, after a check that each of them was also a warning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        notes = al.fit(data, **options).notes
    assert [str(warning.message) for warning in caught] == list(notes)
    return " ".join(notes)


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.slow
def test_the_true_model_seldom_warns(variant):
    paths = al.datasets.paper_model(variant).simulate(3888, paths=300, rng=0)
    assert np.mean([bool(notes_of(path)) for path in paths]) <= 0.03


@pytest.mark.parametrize(
    ("change", "side"), [(lambda x: np.sqrt(x) + x**2 / 20, "larger"), (lambda x: 3 + x, "smaller")]
)
def test_a_tail_that_does_not_fit_is_named_with_a_threshold_that_cures_it(change, side):
    data = change(al.MARGP(0.25, 1, 0.7, 0.7).simulate(10_000, rng=0))
    notes = notes_of(data)
    assert f"values are {side} than" in notes
    suggested = float(re.search(r"passes this check at threshold=(\S+)", notes)[1])
    assert "tail" not in notes_of(data, threshold=suggested)


def test_the_river(real_data):
    river = al.datasets.river()
    suggested = float(re.search(r"threshold=(\S+)", notes_of(river))[1])
    with pytest.warns(al.BoundaryWarning):
        level = suggested + al.fit(river, threshold=suggested).model.return_level(36525)
    assert np.sum(river.groupby(river.index.year).max() > level) < 3


@pytest.mark.parametrize("unit", [1, 0.3048, 1e6])
@pytest.mark.parametrize("rounding", [np.round, np.ceil, np.floor])
@pytest.mark.parametrize("threshold", [0, 0.99, 1])
def test_coarse_rounding(rounding, unit, threshold):
    data = unit * rounding(2 * PATH) / 2
    assert "values are rounded" in notes_of(data, threshold=unit * threshold)


def test_the_warning_about_rounding_tells_the_truth():
    exact, rounded = al.fit(PATH).xi, np.round(2 * PATH) / 2
    told = float(re.search(r"would be about (\d\.\d+)", notes_of(rounded))[1])
    assert told == pytest.approx(exact, abs=0.015)
    with pytest.warns(al.DataWarning, match="rounded"):
        on_a_step, halfway = (al.fit_gpd(rounded[rounded > 0] - u).xi for u in (0, 0.25))
    assert abs(halfway - exact) < abs(on_a_step - exact) / 3


def test_the_rounding_of_the_rain_is_harmless_at_every_threshold():
    rain = al.datasets.rain()
    assert not any("rounded" in notes_of(rain, threshold=u) for u in np.arange(0, 46, 0.5))


def test_a_cap():
    assert f"occurs {np.sum(PATH >= 10)} times" in notes_of(np.minimum(PATH, 10))


@pytest.mark.parametrize("threshold", [0, 1, 5, 10, 20])
def test_rainfall_is_quiet(threshold):
    assert notes_of(al.datasets.rain(), threshold=threshold) == ""
    assert notes_of(np.round(6 * PATH, 1), threshold=threshold / 4) == ""


@pytest.mark.parametrize(
    "factor",
    [
        np.geomspace(1, 20, 4000),
        np.linspace(20, 1, 4000),
        np.repeat([1, 4], 2000),
        np.repeat([1, 5, 5, 1], 1000),
        np.repeat([0, 1, 1, 1], 1000),
    ],
)
@pytest.mark.parametrize("u", [0, 2])
def test_trends_shifts_and_empty_years(factor, u):
    assert "level drifts" in notes_of(al.TARGP(0.3, 1, 0.7, 0.7, u).simulate(4000, rng=0) * factor)


def test_too_few_stretches_warn_in_the_fit_and_in_its_intervals():
    model = al.TARGP(0.4, 1, 0.995, 0.55, 0.23, "latent")
    paths = model.simulate(2500, paths=20, rng=0)
    assert all("Too few independent stretches" in notes_of(path) for path in paths)
    assert "stretches" not in notes_of(model.simulate(50_000, rng=0))
    with pytest.warns(al.ArgpWarning):
        result = al.fit(paths[0])
    with pytest.warns(al.DataWarning, match="Too few independent stretches"):
        result.conf_int(rng=0, resamples=39)


def test_only_a_memory_that_never_fades_is_called_so():
    held = al.MARGP(0.2, 1, 1, 0.8).simulate(5000, paths=10, rng=0)
    at_the_edge = [notes for notes in map(notes_of, held) if "β = 1" in notes]
    assert at_the_edge and all("held until" in n and "never fades" not in n for n in at_the_edge)
    assert "never fades" in notes_of(np.sort(MODEL.simulate(10**5, rng=0)))


@pytest.mark.parametrize(
    ("frequency", "step", "per_year"),
    [
        ("D", "day", 365.25),
        ("B", "day", 260.9),
        ("h", "hour", 8766),
        ("bh", "hour", 8 * 260.9),
        ("15min", "15-minute step", 35064),
        ("6h", "6-hour step", 1461),
        ("W", "week", 52.18),
        ("MS", "month", 12),
        ("BME", "month", 12),
        ("QE", "quarter", 4),
    ],
)
@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_the_step_is_named(frequency, step, per_year, zone):
    dates = pd.date_range("1980-01-01", periods=1000, freq=frequency, tz=zone)
    result = al.fit(pd.Series(PATH[:1000], dates))
    assert result.step == step and f"1000 {step}s, 0 missing" in repr(result)
    assert step == "day" or "day" not in repr(result)
    level = result.return_levels(100, rng=0, resamples=39)["level"].iloc[0]
    assert level == pytest.approx(result.model.return_level(100 * per_year), rel=0.005)


def test_without_dates_a_row_is_a_day_unless_the_index_says_otherwise():
    assert al.fit(PATH).step == "day"
    assert al.fit(pd.Series(PATH).rename_axis("claim")).step == "claim"


@pytest.mark.parametrize("frequency", ["D", "B", "h", "W"])
def test_holes_and_rows_for_events_only(frequency):
    whole = pd.Series(PATH, pd.date_range("1940-01-01", periods=PATH.size, freq=frequency))
    holed = whole.drop(whole.index[1000:1600])
    assert "1 long hole" in notes_of(holed)
    assert notes_of(holed.reindex(whole.index)) == ""
    for level in (0, 1, 4):
        assert "with an event are listed" in notes_of(whole[whole > level])
    with pytest.warns(al.DataWarning, match="long hole"):
        al.extremal_index(holed, threshold=3)


def test_a_hole_does_not_shorten_the_year():
    whole = pd.Series(PATH, pd.date_range("2000", periods=PATH.size))
    with pytest.warns(al.DataWarning, match="long hole"):
        result = al.fit(whole.drop(whole.index[1000:2500]))
    level = result.return_levels(100, rng=0, resamples=39)["level"].iloc[0]
    assert level == pytest.approx(result.model.return_level(36525))


def test_weekends_and_holidays_are_quiet():
    days = pd.date_range("2000-01-01", periods=7000)
    is_holiday = (days.day_of_year <= 7) | days.day_of_year.isin(
        [100, 101, 121, 200, 275, 276, 359]
    )
    for weekend in ([5, 6], [4, 5], [6]):
        working = days[~is_holiday & ~days.day_of_week.isin(weekend)][: PATH.size]
        assert notes_of(pd.Series(PATH, working)) == ""


@pytest.mark.parametrize("position", [0, 3, 1500, -1])
def test_an_absurd_value_is_seen_wherever_it_stands(position):
    values = PATH[:3007].copy()
    values[position] = 1e6
    assert "tail does not fit" in notes_of(values)


@pytest.mark.parametrize("frequency", ["5min", "15min", "h"])
def test_a_change_of_the_clocks_is_no_hole(frequency):
    dates = pd.date_range("2015-03-20", periods=PATH.size, freq=frequency, tz="Europe/Berlin")
    assert notes_of(pd.Series(PATH, dates)) == ""


@pytest.mark.parametrize("form", ["%m/%d/%Y", "%d/%m/%Y"])
def test_first_days_of_months_as_text_are_months(form):
    labels = pd.date_range("1950", periods=800, freq="MS").strftime(form)
    assert al.fit(pd.Series(PATH[:800], labels)).step == "month"


def test_faults_of_the_dates_are_kept_as_notes():
    dates = pd.date_range("2000", periods=PATH.size)
    assert "rising order" in notes_of(pd.Series(PATH, dates[::-1]))
    assert "repeat" in notes_of(pd.Series(PATH, dates.repeat(2)[: PATH.size]))
