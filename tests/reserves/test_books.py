"""Assets and inflows beside the outflows. The funds are simulated, but for `real_data`."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import argp_lib as al

PAIR = ("rolling", "adaptive")


def simulated_fund(days=1500, seed=0, jumps=0.0, turnover=0.004, echo=0.0):
    """A random share of the assets leaves each day, and `echo` times yesterday's inflow."""
    rng, rows, assets, inflow = np.random.default_rng(seed), [], 1000.0, 0.0
    for _ in range(days):
        outflow = turnover * assets * min(rng.exponential(), 8) + echo * inflow
        inflow = turnover * assets * rng.exponential() / (1 - echo) * (1000 / assets) ** 0.2
        assets = (assets + inflow - outflow) * np.exp(jumps * rng.normal() * (rng.random() < 0.05))
        rows.append((outflow, assets, inflow))
    dates = pd.bdate_range("2001-01-01", periods=days)
    return pd.DataFrame(rows, dates, ["outflows", "assets", "inflows"])


FUND = simulated_fund(600)
OUT, ASSETS, INFLOWS = FUND.outflows, FUND.assets, FUND.inflows


def adaptive(data, level=0.95, train=300, **options):
    return al.liquidity_at_risk(data, level, train=train, method="adaptive", **options)


def loss(data, level=0.95, **options):
    table = al.backtest(data, level, train=500, methods=PAIR, **options)
    return table.loc["adaptive", "loss_ratio"]


def test_the_level_is_the_fading_share_of_the_assets_times_the_latest():
    paid, before = OUT.to_numpy()[:-1], ASSETS.to_numpy()[:-2]
    expected = 0
    for half_life, weight in {2: 0.3, 20: 0.5, 1000: 0.2}.items():
        fading = 0.5 ** (np.arange(paid.size)[::-1] / half_life)
        share = np.average(paid, weights=fading) / np.average(before, weights=fading[1:])
        expected += weight * share * ASSETS.iloc[-2]
    parts = al.adaptive_parts(OUT, train=300, assets=ASSETS)
    assert parts.running_level.iloc[-1] == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(2))
def test_assets_help_where_the_size_jumps_and_do_no_harm_where_they_mislead(seed):
    fund = simulated_fund(3000, seed, jumps=0.6)
    assert loss(fund.outflows, assets=fund.assets) < 0.9 * loss(fund.outflows)
    steady = simulated_fund(3000, seed + 10).outflows
    assert loss(steady, assets=1e4 * fund.assets) < 1.05


@pytest.mark.parametrize("horizon", [1, 3])
def test_inflows_count_only_where_they_have_led_the_outflows(horizon):
    def gain(echo):
        fund = simulated_fund(3000, echo=echo)
        told = loss(fund.outflows, horizon=horizon, inflows=fund.inflows)
        return 1 - told / loss(fund.outflows, horizon=horizon)

    assert gain(echo=0.8) > (0.1 if horizon == 1 else 0) and abs(gain(echo=0)) < 0.02


@pytest.mark.parametrize("horizon", [1, 4])
def test_they_count_from_the_next_day_on(horizon):
    known = {"horizon": horizon, "assets": ASSETS, "inflows": INFLOWS}
    whole, richer = adaptive(OUT, **known), FUND.copy()
    richer.iloc[400:, 1:] *= 2
    changed = adaptive(OUT, horizon=horizon, assets=richer.assets, inflows=richer.inflows)
    assert_array_equal(changed.iloc[:101], whole.iloc[:101])
    assert changed.iloc[101] > 1.3 * whole.iloc[101]
    assert al.reserve(OUT[:400], level=0.95, **known) == pytest.approx(whole.iloc[100], 1e-12)


@pytest.mark.parametrize("horizon", [1, 5])
@pytest.mark.slow
def test_no_answer_exceeds_what_a_shrunken_fund_owns(horizon):
    outflows, assets = OUT.copy(), ASSETS.copy()
    outflows.iloc[-1], assets.iloc[-1] = assets.iloc[-2] - 3, 3
    assert al.reserve(outflows, horizon=horizon) > 100
    for answer in (al.reserve, al.expected_shortfall):
        assert 0 < answer(outflows, level=0.999, horizon=horizon, assets=assets) <= 3


def test_a_fund_may_pay_out_more_than_it_owns_if_it_takes_that_in():
    fund = simulated_fund(3000, turnover=0.06)
    known = {"horizon": 20, "assets": fund.assets, "inflows": fund.inflows}
    held = adaptive(fund.outflows, **known)
    sums = fund.outflows.rolling(20).sum().shift(-19).iloc[300:]
    assert (sums > fund.assets.shift().iloc[300:]).mean() > 0.5 and (sums > held).mean() < 0.09


def test_the_shortfall_under_a_ceiling_is_the_mean_of_the_higher_reserves():
    outflows = pd.Series(np.minimum(np.random.default_rng(0).pareto(0.8, 600), 500), OUT.index)
    assets = pd.Series(np.r_[np.full(599, 1e3), 200], OUT.index)
    levels = 1 - 0.1 * (np.arange(30) + 0.5) / 30
    reserves = [al.reserve(outflows, level=level, assets=assets) for level in levels]
    found = al.expected_shortfall(outflows, level=0.9, assets=assets)
    assert found == pytest.approx(np.mean(reserves), rel=0.05)


@pytest.mark.parametrize(
    "form",
    [
        lambda x: x.to_numpy(),
        lambda x: list(x),
        lambda x: x.iloc[::-1],
        lambda x: x.tz_localize("Asia/Tokyo"),
        lambda x: x.set_axis(x.index.strftime("%Y-%m-%d")),
        lambda x: x.shift(17, freq="h"),
        lambda x: x.to_period("D"),
        lambda x: pd.concat([x, x.shift(2000, freq="D")]),
    ],
)
def test_any_form_of_the_same_days_gives_the_same_reserve(form):
    expected = al.reserve(OUT, assets=ASSETS, inflows=INFLOWS)
    assert al.reserve(OUT, assets=form(ASSETS), inflows=form(INFLOWS)) == expected


def in_unit(series, unit):
    named = series.copy()
    named.attrs["unit"] = unit
    return named


UNDATED = FUND.reset_index(drop=True)


@pytest.mark.parametrize("name", ["assets", "inflows"])
@pytest.mark.parametrize(
    ("outflows", "change", "message"),
    [
        (OUT, lambda x: x.shift(1, freq="D"), "have an outflow but no .*first 2001-01-01"),
        (OUT, lambda x: x.drop(x.index[7]), "1 have an outflow but no .*first 2001-01-10"),
        (OUT, lambda x: x.asfreq("D"), "no row of outflows, first 2001-01-06"),
        (OUT, lambda x: pd.concat([x, x[-1:]]), "occurs twice"),
        (OUT, lambda x: x.to_numpy()[1:], "600 outflows but 599"),
        (OUT, lambda x: x.set_axis(range(5, 605)), "unlike labels"),
        (OUT, lambda x: -x, "Most of the .* negative"),
        (OUT, lambda x: x.to_frame().assign(more=1), "pick one column"),
        (OUT.to_numpy(), lambda x: x.iloc[::-1], "order of time"),
        (UNDATED.outflows[100:], lambda x: x.reset_index(drop=True)[:500], "100 have an outflow"),
        (in_unit(OUT, "EUR"), lambda x: in_unit(x, "USD"), "in EUR, the .* in USD"),
    ],
)
def test_what_does_not_match_is_refused(name, outflows, change, message):
    with pytest.raises(al.ArgpError, match=message):
        al.reserve(outflows, **{name: change(FUND[name])})


@pytest.mark.parametrize(
    ("name", "value", "fault"),
    [
        ("assets", np.nan, "missing on 2"),
        ("assets", 0, "zero or negative on 2"),
        ("assets", -5, "zero or negative on 2"),
        ("inflows", np.nan, "missing on 2"),
        ("inflows", -5, "negative on 2"),
    ],
)
def test_gaps_are_named_and_change_little(name, value, fault):
    broken = FUND[name].copy()
    broken.iloc[[0, -1]] = value
    with pytest.warns(al.DataWarning, match=f"The {name} are {fault}.*first 2001-01-01"):
        found = al.reserve(OUT, **{name: broken})
    assert found == pytest.approx(al.reserve(OUT, **{name: FUND[name]}), rel=0.05)


def test_days_before_the_opening_and_holidays_need_no_assets():
    fund = FUND.copy()
    fund.iloc[:5] = 0
    holiday = fund.outflows.reindex(pd.bdate_range(OUT.index[0], periods=601))
    assert al.reserve(holiday, assets=fund.assets) > 0


@pytest.mark.parametrize("turnover", [0.004, 0.00002])
def test_another_unit_is_noticed(turnover):
    outflows, assets, inflows = (x for _, x in simulated_fund(600, turnover=turnover).items())
    with pytest.raises(al.ArgpError, match="one unit"):
        al.reserve(outflows, assets=assets / 1000)
    with pytest.warns(al.DataWarning, match="assets fall by .* another unit"):
        al.reserve(outflows, assets=assets * 1000)
    for factor in (1e-3, 1e3):
        with pytest.warns(al.DataWarning, match="inflows add up to"):
            al.reserve(outflows, inflows=inflows * factor)


def test_a_day_that_the_assets_cannot_cover_is_named_unless_its_inflow_does():
    fund = FUND.copy()
    fund.iloc[400, [0, 2]] += 5000
    with pytest.warns(al.DataWarning, match="On 1 of 599 days"):
        al.reserve(fund.outflows, assets=fund.assets)
    assert al.reserve(fund.outflows, assets=fund.assets, inflows=fund.inflows) > 0


@pytest.mark.parametrize("factor", [1e-3, 1e3])
def test_a_slip_of_the_unit_on_the_last_day_is_named(factor):
    slipped = ASSETS * np.r_[np.ones(599), factor]
    with pytest.warns(al.DataWarning, match=f"On {OUT.index[-1].date()} the assets change"):
        al.reserve(OUT, assets=slipped, inflows=INFLOWS)


@pytest.mark.parametrize("horizon", [1, 5])
def test_an_emptied_fund_needs_nothing_until_it_opens_again(horizon):
    fund = simulated_fund(3500)
    fund.iloc[400:3000] = 0
    fund.iloc[400, 0], fund.iloc[3000, 2] = fund.assets.iloc[399], fund.assets.iloc[3000]
    known = {"assets": fund.assets, "inflows": fund.inflows, "events": fund.index[::40]}
    with pytest.warns(al.DataWarning, match="emptied on 2002-07-15.* 2600 day"):
        held = adaptive(fund.outflows, horizon=horizon, **known)
    assert (held.iloc[101:2701] == 0).all() and (held.iloc[2701:] > 0).all()


def test_books_with_different_dates_are_not_paired_by_row():
    with pytest.raises(al.ArgpError, match="different dates"):
        al.reserve(OUT.to_numpy(), assets=ASSETS, inflows=INFLOWS.shift(300, freq="B"))


def test_only_the_adaptive_method_takes_them():
    with pytest.raises(al.ArgpError, match='Write method="adaptive"'):
        al.liquidity_at_risk(OUT, train=300, assets=ASSETS)
    with pytest.raises(al.ArgpError, match="'rolling' cannot use"):
        al.expected_shortfall(OUT, method="rolling", inflows=INFLOWS)
    table = al.backtest(OUT, train=300, methods=["rolling"], assets=ASSETS)
    held = adaptive(OUT, 0.99, assets=ASSETS)
    assert table.mean_reserve["adaptive"] == pytest.approx(held.mean())


@pytest.mark.parametrize("name", al.datasets.FUNDS)
@pytest.mark.parametrize("is_real", [True, False])
def test_each_data_set_hands_out_books_that_agree(name, is_real, request, monkeypatch, tmp_path):
    if is_real:
        request.getfixturevalue("real_data")
    else:
        monkeypatch.setenv("ARGP_DATA_DIR", str(tmp_path))
        monkeypatch.setenv("ARGP_CACHE_DIR", str(tmp_path))
    outflows, assets, inflows = (
        al.datasets.fund(name, stand_in=True, quantity=quantity)
        for quantity in ("outflows", "assets", "inflows")
    )
    assert assets.attrs["simulated"] == inflows.attrs["simulated"] == (not is_real)
    largest = (inflows - outflows).abs().nlargest(20).index
    assert_allclose((assets.diff() / (inflows - outflows))[largest].median(), 1, atol=0.1)
    held = adaptive(outflows, 0.999, assets=assets, inflows=inflows)
    assert (held <= assets.shift().iloc[300:]).all()
