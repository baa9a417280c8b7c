"""Dates known in advance, and the backtest that asks for them. All series are simulated."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import argp_lib as al

PAIR = ("rolling", "adaptive")
DAYS = pd.bdate_range("2001-01-01", periods=3000)
CALENDAR = pd.bdate_range("2001-01-01", periods=3300)
TAX = pd.date_range("2001", "2014", freq="BQE-MAY")[1::2]  # the last of May and November
PAYDAYS = CALENDAR[4::10]


def noise(days=DAYS, seed=0):
    return pd.Series(np.random.default_rng(seed).exponential(size=days.size), days)


def adaptive(data, level=0.95, train=1000, **options):
    return al.liquidity_at_risk(data, level, train=train, method="adaptive", **options)


def loss(data, level=0.95, **options):
    lacking = data[1000:] - adaptive(data, level, **options)
    return np.mean(lacking * (level - (lacking < 0)))


def test_each_kind_gets_its_own_extra_payment():
    data = noise() + 30 * DAYS.isin(TAX) + 8 * DAYS.isin(PAYDAYS)
    parts = al.adaptive_parts(data, train=1000, events={"pay": PAYDAYS, "tax": TAX})
    is_tax, is_payday = parts.index.isin(TAX), parts.index.isin(PAYDAYS)
    # The rare kind keeps what a payday added to one of its dates, so that paydays do not.
    assert parts.events[is_tax & ~is_payday].between(27, 39).all()
    assert_allclose(parts.events[is_payday & ~is_tax], 8, rtol=0.2)
    assert (parts.events[~is_tax & ~is_payday] == 0).all()
    assert parts.running_level.mean() == pytest.approx(1, rel=0.1)
    scale = parts.running_level * parts.calendar + parts.events
    assert_allclose(parts.steady, scale * parts.remainder_quantile)


def test_the_extra_payment_follows_the_assets():
    assets = pd.Series(np.where(np.arange(3000) < 2900, 1000.0, 3000), DAYS)
    data = assets * (noise() + 30 * DAYS.isin(TAX)) / 1000
    parts = al.adaptive_parts(data, train=2900, assets=assets, events=TAX.union([DAYS[-1]]))
    assert parts.events.iloc[-1] == pytest.approx(90, rel=0.1)


def test_an_event_can_lower_the_reserve():
    held = adaptive(noise() * np.where(DAYS.isin(PAYDAYS), 0.1, 1), events=PAYDAYS)
    assert 0.1 < held[held.index.isin(PAYDAYS)].mean() / np.log(20) < 0.25


@pytest.mark.filterwarnings("ignore:Only 24 days")
@pytest.mark.parametrize("busy_share", [0, 0.03, 1])
@pytest.mark.parametrize("every", [17, 125])
def test_scheduled_payments_are_covered_whatever_lies_between(busy_share, every):
    rng, dates = np.random.default_rng(1), DAYS[5::every]
    data = noise() * (rng.random(3000) < busy_share) + DAYS.isin(dates) * rng.normal(100, 5, 3000)
    held = adaptive(data, events=dates)
    assert (data[1000:] > held)[held.index.isin(dates)].mean() < 0.15
    assert loss(data, events=dates) < (0.1 if every == 17 else 0.5) * loss(data)


@pytest.mark.parametrize("level", [0.95, 0.99])
def test_dates_on_which_nothing_happens_do_little_harm(level):
    data = noise() ** 1.5
    assert loss(data, level, events={"tax": TAX, "pay": PAYDAYS}) < 1.04 * loss(data, level)


@pytest.mark.parametrize("answer", [al.reserve, al.expected_shortfall])
def test_a_coming_event_counts_once_it_lies_within_the_horizon(answer):
    data = noise() + 50 * DAYS.isin(TAX)
    history = data[: TAX[15] - pd.offsets.BDay(3)]
    two, three = (answer(history, level=0.95, horizon=h, events=TAX) for h in (2, 3))
    assert two < 12 and three > 50
    with pytest.warns(al.DataWarning, match="another may be due"):
        assert answer(history, level=0.95, horizon=3, events=TAX[:15]) < 15


@pytest.mark.parametrize("horizon", [1, 4])
def test_no_forecast_uses_a_later_value(horizon):
    data = (noise() + 30 * DAYS.isin(PAYDAYS))[:700]
    whole = adaptive(data, train=300, horizon=horizon, events=PAYDAYS)
    for day in (403, 404, 405, 450):
        found = al.reserve(data[:day], level=0.95, horizon=horizon, events=PAYDAYS)
        assert found == pytest.approx(whole.iloc[day - 300], 1e-12)
    later = data.mask(np.arange(700) >= 404, data + 1e6)
    changed = adaptive(later, train=300, horizon=horizon, events=PAYDAYS)
    assert_array_equal(changed[:105], whole[:105])


@pytest.mark.parametrize("closed", [1, 2])
def test_the_day_after_holidays_is_found_from_their_eve(closed):
    holidays, after = (
        CALENDAR[30::87].union(CALENDAR[29 + closed :: 87]),
        CALENDAR[30 + closed :: 87],
    )
    days = DAYS.difference(holidays)
    data = noise(days) + 20 * days.isin(after)
    held = adaptive(data, events=after)
    assert held[held.index.isin(after)].min() > 15
    found = al.reserve(data[days < after[30]], level=0.95, events=after)
    assert found == pytest.approx(held[after[30]])


def test_holidays_of_unknown_length_are_asked_for():
    days = DAYS.difference(CALENDAR[30::87].union(CALENDAR[29::174]))
    after = CALENDAR[31::87]
    history = (noise(days) + 20 * days.isin(after))[days < after[30]]
    with pytest.warns(al.DataWarning, match="add them to the outflows as missing"):
        assert al.reserve(history, events=after) < 15
    padded = history.reindex(history.index.union(pd.bdate_range(end=after[30], periods=3)[:2]))
    assert al.reserve(padded, events=after) > 20


@pytest.mark.parametrize(
    "form",
    [
        list,
        pd.Series,
        lambda dates: set(dates.date),
        lambda dates: dates.to_numpy()[::-1],
        lambda dates: dates.strftime("%Y-%m-%d"),
        lambda dates: dates.to_period("D"),
        lambda dates: dates.tz_localize("Asia/Tokyo") + pd.Timedelta(hours=1),
        lambda dates: {"a": dates, "the same": dates},
    ],
)
def test_any_form_of_the_same_dates_gives_the_same_reserve(form):
    data = (noise() + 9 * DAYS.isin(PAYDAYS))[:304]
    found = al.reserve(data, events=form(PAYDAYS))
    assert found == pytest.approx(al.reserve(data, events=PAYDAYS), rel=0.05) and found > 9


@pytest.mark.parametrize(
    ("data", "events", "message"),
    [
        (noise(), ["01/02/2003"], "must be a list of dates.*01/02/2003"),
        (noise(), {"tax": [20030102]}, r"events\['tax'\] must be a list of dates"),
        (noise(), DAYS.isin(TAX), r"data.index\[column\]"),
        (noise(), [pd.NaT], "must be a list of dates"),
        (noise(), TAX.to_period("M"), "must be a list of dates"),
        (noise(), 5, "must be a list of dates"),
        (noise().to_numpy(), TAX, "a date for each day"),
        (noise(pd.date_range("2001", periods=300, freq="W")), TAX, "step of one day"),
    ],
)
def test_what_is_no_date_is_refused(data, events, message):
    with pytest.raises(al.ArgpError, match=message):
        al.reserve(data, events=events)


def test_an_unseen_event_is_said_to_be_so_and_changes_nothing():
    data = noise()[:300]
    with pytest.warns(al.DataWarning, match=r"events\['merger'\] has never been seen"):
        assert al.reserve(data, events={"merger": DAYS[300]}) == al.reserve(data)


@pytest.mark.parametrize("saturday", ["2001-03-03", "2020-03-07"])
def test_a_date_that_is_no_working_day_is_not_moved(saturday):
    data = noise()[:300]
    with pytest.warns(al.DataWarning, match=f"1 of the dates .* Saturday, {saturday}"):
        assert al.reserve(data, events=[*TAX, saturday]) == al.reserve(data, events=TAX)


@pytest.mark.parametrize("horizon", [1, 5])
@pytest.mark.parametrize("methods", [PAIR, ["rolling"]])
def test_a_backtest_names_dates_that_keep_failing_until_they_are_events(horizon, methods):
    data = noise() + 30 * DAYS.isin(TAX)
    options = {"train": 1000, "horizon": horizon, "methods": methods}
    with pytest.warns(al.DataWarning, match=r"last working day of (May|November).*events="):
        blind = al.backtest(data, 0.95, **options)
    assert al.backtest(data, 0.95, events=TAX, **options).loss_ratio.min() < blind.loss_ratio.min()


def test_it_finds_a_day_of_the_month_too():
    days = pd.date_range("2001", periods=3000)
    data = noise(days[days.day_of_week < 6])
    data[(data.index.month == 4) & (data.index.day == 15)] += 30
    with pytest.warns(al.DataWarning, match="April"):
        al.backtest(data, 0.99, train=500, methods=PAIR)


@pytest.mark.parametrize("season", [0, 3])
@pytest.mark.slow
def test_chance_and_a_busy_season_are_seldom_taken_for_dates(season, recwarn):
    for seed in range(100):
        data = noise(seed=seed) * (1 + season * (DAYS.month == 3))
        al.backtest(data, 0.95, train=500, methods=["rolling"])
    assert len(recwarn) <= 3
