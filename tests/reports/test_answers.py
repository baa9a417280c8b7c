"""What a report says, held against the library's other routes and against simulation."""

import re

import numpy as np
import pandas as pd
import pytest
import scipy

import argp_lib as al
from argp_lib.inference._level_trial import try_levels
from argp_lib.inference._return_levels import fit_peaks
from argp_lib.reports._answer import written_out
from argp_lib.reserves._scores import passing_factors
from argp_lib.series._record import record_of

TWIN = al.datasets.paper_twin(rng=0)[:1200]


def dated(values, step="D", start="1980-01-01"):
    return pd.Series(np.asarray(values), pd.date_range(start, periods=len(values), freq=step))


def noise(size, seed=0):
    return np.random.default_rng(seed).exponential(10, size)


def findings(data, question, **more):
    return al.report(data, question, **more)._layout.findings


def keys(found):
    return [doubt.key for doubt in found.doubts]


def test_the_levels_are_those_of_the_peaks_and_their_backtest_can_be_done_by_hand():
    rain = al.datasets.rain()
    found, table = (
        findings(rain, "levels", per_year=365.25),
        al.return_levels(rain, per_year=365.25),
    )
    assert found.answer.rows["level_100_years"] == tuple(table.loc[100])
    assert "tops {:.3g} mm (95% range: {:.3g} to {:.3g})".format(*table.loc[100]) in found.summary
    year = np.arange(rain.size) // 365.25
    level = al.return_levels(rain[year < 24], 5, per_year=365.25)["level"].item()
    topped = (rain.groupby(year).max()[24:] > level).sum()
    assert f"5-year level was topped in {topped} of 24 later years" in found.summary


def test_the_backtest_of_levels_seldom_fails_a_steady_record_and_finds_a_change():
    def failures(later_factor, runs):
        factors = np.repeat([1, later_factor], 20 * 52)
        records = [record_of(pd.Series(factors * noise(40 * 52, s)), 52) for s in range(runs)]
        return np.mean([not try_levels(fit_peaks(one), None).passed for one in records])

    assert failures(1, 100) <= 0.05 + 2 * np.sqrt(0.05 * 0.95 / 100)
    assert failures(1.6, 20) >= 0.8 and failures(0.6, 20) >= 0.8


def test_a_drift_is_named_once_and_gets_the_level_of_the_recent_years():
    series = dated(noise(40 * 365) * np.repeat([1, 2], 20 * 365))
    found = findings(series, "levels")
    assert keys(found) == ["drift"] and "failed its backtest" in found.summary
    year = re.search(r"years since (\d+) alone", found.summary)[1]
    recent = al.return_levels(series[year:], 100)["level"].item()
    assert year in ("1999", "2000") and f"100-year level of {recent:.3g} (" in found.summary


@pytest.mark.parametrize("horizon", [1, 5])
def test_the_reserve_and_its_scores_are_those_of_the_library(horizon):
    rows = findings(TWIN, "reserve", level=0.95, horizon=horizon).answer.rows
    methods = ("rolling", "adaptive")
    scores = al.backtest(TWIN, 0.95, train=600, horizon=horizon, methods=methods).loc["adaptive"]
    assert rows["reserve"][0] == al.reserve(TWIN, level=0.95, horizon=horizon)
    assert (rows["backtest_periods"], rows["backtest_breaches"]) == (scores.days, scores.breaches)
    assert rows["loss_ratio"] == pytest.approx(tuple(scores.filter(like="ratio")))
    assert rows["rolling_reserve"] == al.reserve(
        TWIN, None, 0.95, method="rolling", horizon=horizon
    )


def test_assets_inflows_and_events_reach_the_reserve_and_its_doubts():
    outflows = dated(noise(500), "B")
    more = {"assets": 1e4 + 0 * outflows, "inflows": dated(noise(500, 1), "B")}
    more["events"] = [*outflows.index[::21], "1980-01-05"]
    with pytest.warns(al.DataWarning):
        expected = al.reserve(outflows, **more)
    found = findings(outflows, "reserve", **more)
    assert found.answer.rows["reserve"][0] == expected and "events on no day" in keys(found)


def test_the_range_covers_the_true_factor_and_holds_1_just_if_the_test_passes():
    covered, passes = [], []
    for seed in range(200):
        actual, truth = noise(1000, seed), 10 * np.log(20)
        held = np.full(1000, truth / np.linspace(0.8, 1.25, 200)[seed])
        least, most = passing_factors(actual, held, 0.95)
        covered.append(least <= truth / held[0] <= most)
        passes.append(al.score_forecasts(actual, held, 0.95)["rate_p"] >= 0.05)
        assert (least <= 1 <= most) == passes[-1]
    assert np.mean(covered) >= 0.92 and 0.2 < np.mean(passes) < 0.8


def test_a_failed_backtest_and_a_tie_with_the_simple_rule_are_said_plainly():
    # The calm and the wild days are alike but for rare spikes, which keep growing.
    values = 10 + noise(3000) / 100
    spikes = np.sort(np.random.default_rng(0).choice(np.arange(1500, 3000), 60, replace=False))
    values[spikes] = 20 * 1.2 ** np.arange(60)
    failed = findings(values, "reserve")
    assert "It failed its backtest" in failed.summary and "probably too low" in failed.summary
    assert keys(failed) == ["failed backtest"] and "Trust" not in failed.summary
    assert "no better than the simple rule" in al.report(noise(3000), "reserve").summary
    assert "% better than the simple rule" in al.report(TWIN, "reserve", level=0.95).summary


AWKWARD = {
    "one value": [3.0],
    "constant": dated(np.full(1500, 7.0)),
    "zeros": dated(np.zeros(1500)),
    "negative": dated(-noise(1500)),
    "both signs": dated(noise(1500) - 10),
    "mostly zero": dated(np.where(noise(1500) > 55, 1e6, 0)),
    "short": dated(noise(120)),
    "a year": dated(noise(262), "B"),
    "monthly": dated(noise(400), "MS"),
    "hourly, with a zone": dated(noise(900), "h").tz_localize("UTC"),
    "tiny": dated(1e-9 * noise(1500)),
    "huge": dated(1e17 * noise(1500)),
    "newest first": dated(noise(1500))[::-1],
    "ends in a gap": dated(np.r_[noise(1500), np.full(300, np.nan)]),
    "undated": noise(1500),
}


@pytest.mark.parametrize("question", ["levels", "reserve"])
@pytest.mark.parametrize("name", AWKWARD)
def test_every_summary_is_short_and_plain_and_every_doubt_has_a_cure(name, question):
    series = pd.Series(AWKWARD[name])
    series.attrs = {"simulated": True, "unit": "thousand US dollars"}
    found = findings(series, question)
    assert len(found.summary.split()) <= 120 and found.summary.startswith("These data are simul")
    assert not re.search(r"[Ͱ-Ͽ=_`]|\d[eE][-+]|\bnan\b|\binf\b", found.summary), found.summary
    assert len(set(keys(found))) == len(found.doubts) and all(d.cure for d in found.doubts)


def test_numbers_are_written_out_and_far_from_zero_keep_their_differences():
    assert [written_out(x) for x in (2.564e15, -1234.5, 0.00001234, -0.0)] == [
        "2,560,000,000,000,000",
        "-1,230",
        "0.0000123",
        "0",
    ]
    summary = al.report(dated(412 + noise(9000) / 100), "levels").summary
    level, lower, upper = map(float, re.findall(r"41\d\.\d+", summary)[:3])
    assert lower < level < upper


def test_the_doubts_of_the_reader_come_along_once_and_the_gravest_first():
    flow = dated(noise(6000).round(1) + 1).rename("flow")
    flow.iloc[100::300], flow.iloc[7] = -1, np.nan
    with pytest.warns(al.DataWarning):
        series = al.read_series(flow.to_csv().encode())
    found = findings(series, "levels")
    assert keys(found) == ["possible code", "unread values"]
    assert found.summary.endswith(
        'Do not rely on this yet: some values may be codes for "missing".'
    )


def test_a_code_is_named_as_the_file_has_it_also_beside_a_declared_one():
    flow = dated(noise(6000).round(1) + 1).rename("flow")
    flow.iloc[100::300], flow.iloc[5::500] = -1, -999
    with pytest.warns(al.DataWarning):
        series = al.read_series(flow.to_csv().encode(), missing=[-999])
    for data in (series, -series):
        (doubt,) = [d for d in findings(data, "levels").doubts if d.key == "possible code"]
        assert 'set "missing" to "-999; -1"' in doubt.cure_by_mouse


@pytest.mark.parametrize(
    ("seed", "count", "reason"),
    [
        (0, 9, ". It did"),
        (6, 13, " and chance allows"),
        (4, 20, ". That passes only because the shortfalls came in clusters, so chance allows"),
    ],
)
def test_a_pass_far_from_the_right_count_gives_its_reason(seed, count, reason):
    outflows = noise(1500, seed)
    outflows[1200:1260] *= np.exp(0.12 * np.arange(60))  # a run on the fund
    past = findings(dated(outflows, start="2000"), "reserve").answer.past
    assert past.startswith(f"It passed its backtest: it fell short in {count} of the last 750 ")
    assert f"about 8 would be right{reason}" in past
    if "chance" in reason:
        fewest, most = map(int, re.search(r"allows (\d+) to (\d+)", past).groups())
        assert fewest < 8 < count <= most
        is_beyond_independent_days = scipy.stats.binomtest(count, 750, 0.01).pvalue < 0.01
        assert is_beyond_independent_days == ("clusters" in reason)


@pytest.mark.parametrize("amount", [50, 100, 0.3, 1200])
def test_a_fixed_payment_never_breaches_a_reserve_of_its_size(amount):
    found = findings(dated(np.full(600, amount)), "reserve")
    assert "passed its backtest: it fell short in 0 " in found.summary
    assert "In 300 it was just enough" in found.summary


@pytest.mark.parametrize(
    ("series", "question", "more", "words"),
    [
        (dated(noise(1500)), "levels", {"per_year": 12}, "no answer. The dates do not agree"),
        (dated(np.r_[noise(600), np.zeros(99)]), "reserve", {}, "the outflows have stopped"),
        (dated(noise(400), "B"), "reserve", {"horizon": 2}, "2 working days after 13 July 1981"),
        (dated(np.r_[noise(9000), 900]), "levels", {}, "above even the 100-year range"),
        (dated(noise(300)).rename("paid (EUR)"), "reserve", {}, r"Hold [\d.]+ EUR for"),
        (dated(noise(300)).rename("paid (Fund A)"), "reserve", {}, r"Hold [\d.]+ for"),
    ],
)
def test_the_summary_fits_the_case(series, question, more, words):
    assert re.search(words, al.report(series, question, **more).summary)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ({"question": "flood"}, "question"),
        ({"question": "levels", "horizon": 5}, '"reserve"'),
        ({"question": "levels", "assets": [1]}, '"reserve"'),
        ({"question": "reserve", "per_year": 252}, '"levels"'),
        ({"question": "reserve", "level": 99}, "level"),
        ({"question": "reserve", "assets": [1, 2]}, "assets"),
        ({"per_year": -1}, "per_year"),
    ],
)
def test_what_is_wrongly_asked_is_an_error(arguments, named):
    with pytest.raises(al.ArgpError, match=named):
        al.report(TWIN, **arguments)


@pytest.mark.parametrize(("days", "fault"), [(400, "is too short"), (1200, "has too many gaps")])
def test_without_a_backtest_the_reserve_names_what_is_lacking(days, fault):
    outflows = noise(days)
    outflows[::4] = np.nan  # so that no five days in a row are known
    outflows[:200] = noise(200, seed=1)
    answer = findings(dated(outflows), "reserve", horizon=5).answer
    assert answer.past.startswith(f"The series {fault} for a backtest")
    assert ("longer history" in answer.doubts[0].cure) == (days == 400)
