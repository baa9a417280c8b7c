"""The adaptive reserve. All series are simulated, unless a test takes `real_data`."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from reference import VARIANTS
from scipy import stats

import argp_lib as al

PAIR = ("rolling", "adaptive")


def adaptive(data, level=0.95, train=300, **options):
    return al.liquidity_at_risk(data, level, train=train, method="adaptive", **options)


def against_rolling(data, level=0.95, **options):
    return al.backtest(data, level, train=len(data) // 2, methods=PAIR, **options).loc["adaptive"]


def noise(days=3000, freq="B", seed=0):
    dates = pd.date_range("2001-01-01", periods=days, freq=freq)
    return pd.Series(np.random.default_rng(seed).exponential(size=days), dates)


def untidy():
    """Holidays, missing days, a start-up and busy month ends."""
    rng, dates = np.random.default_rng(0), pd.bdate_range("2001-01-01", periods=900)
    values = al.datasets.paper_model().simulate(900, rng=0) * (1 + 2 * dates.is_month_end)
    values[:70], values[rng.random(900) < 0.03] = 0, np.nan
    return pd.Series(values, dates)[rng.random(900) > 0.05]


@pytest.mark.parametrize("horizon", [1, 4])
def test_cutting_the_series_changes_no_forecast_and_reserve_gives_the_next(horizon):
    data = untidy()
    whole = adaptive(data, 0.99, horizon=horizon)
    after_holiday = 300 + np.flatnonzero(np.diff(data.index[299:]) > np.timedelta64(3, "D"))[0]
    # Around the refits of the tail and of the process, too.
    for day in (300, after_holiday, 349, 350, 749, 750, 751):
        cut = adaptive(data.iloc[: day + 1], 0.99, horizon=horizon)
        assert_array_equal(cut, whole.iloc[: cut.size])
        assert al.reserve(data.iloc[:day], horizon=horizon) == pytest.approx(cut.iloc[-1], 1e-12)


def test_other_later_values_and_dates_change_no_forecast():
    data = untidy()
    later = pd.Series(1e9 + np.arange(2000), pd.date_range("2030-01-05", periods=2000, freq="h"))
    with pytest.warns(al.DataWarning, match="long hole"):
        changed = adaptive(pd.concat([data.iloc[:500], later]))
    assert_array_equal(changed.iloc[:201], adaptive(data).iloc[:201])


def test_train_only_says_where_the_forecasts_start():
    assert_allclose(adaptive(untidy(), train=777), adaptive(untidy()).iloc[477:], rtol=1e-12)


def test_the_running_level_is_a_weighted_mean_of_the_observed_days_since_the_start():
    data = untidy()
    seen = np.trim_zeros(data.iloc[:-1].dropna().to_numpy(), "f")
    age = np.arange(seen.size)[::-1]
    means = [np.average(seen, weights=0.5 ** (age / h)) for h in (2, 20, 1000)]
    level = al.adaptive_parts(data, train=300)["running_level"].iloc[-1]
    assert level == pytest.approx(np.dot([0.3, 0.5, 0.2], means))


def test_the_remainder_has_scipys_tail_and_its_own_body():
    data = noise(1201).reset_index(drop=True) ** 1.5
    remainders = (data / al.adaptive_parts(data, train=250)["running_level"]).iloc[450:1200]
    u = remainders.quantile(0.8)
    tail = stats.genpareto(*stats.genpareto.fit(remainders[remainders > u] - u, floc=0))
    for level, expected in [(0.5, remainders.median()), (0.999, u + tail.isf(0.001 / 0.2))]:
        found = al.adaptive_parts(data, level, train=1200)["remainder_quantile"].iloc[0]
        assert found == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("horizon", [1, 3])
def test_the_parts_make_up_the_reserve(horizon):
    parts = al.adaptive_parts(untidy(), 0.99, train=300, horizon=horizon)
    weights, members = parts.filter(like="weight"), parts[["steady", "fast", "process"]]
    # Saved copies of lesson 14 count on these three columns, and no more.
    assert list(weights) == [f"weight_{name}" for name in members]
    assert_allclose(weights.sum(axis=1), 1)
    assert_allclose(
        parts.steady, horizon * parts.running_level * parts.calendar * parts.remainder_quantile
    )
    blend = np.nansum(weights.to_numpy() * members.to_numpy(), axis=1)
    assert_allclose(parts.correction * blend, adaptive(untidy(), 0.99, horizon=horizon))


@pytest.mark.parametrize(
    ("freq", "is_busy"),
    [
        ("B", lambda dates: dates.is_month_end),  # of business days, as `freq` says
        ("B", lambda dates: dates.day_of_week == 0),
        ("D", lambda dates: dates.day == 10),
        ("D", lambda dates: dates.day_of_week == 6),
        (pd.offsets.CDay(weekmask="Sun Mon Tue Wed Thu"), lambda dates: dates.day_of_week == 6),
    ],
)
def test_the_calendar_finds_the_busy_days(freq, is_busy):
    data = noise(freq=freq)
    busy = is_busy(data.index)
    data[busy] *= 3
    factor = al.adaptive_parts(data, train=1500)["calendar"]
    assert 1.7 < factor[busy[1500:]].mean() / factor[~busy[1500:]].mean() < 3
    assert against_rolling(data).loss_ratio < against_rolling(data.to_numpy()).loss_ratio


@pytest.mark.parametrize("freq", ["h", "W", None])
def test_there_is_no_calendar_without_daily_dates(freq):
    data = noise(400, freq) if freq else noise(400).to_numpy()
    assert (al.adaptive_parts(data, train=300)["calendar"] == 1).all()


@pytest.mark.parametrize(
    "relabel",
    [
        lambda dates: dates.tz_localize("Asia/Tokyo"),
        lambda dates: dates + pd.Timedelta(hours=18),
        lambda dates: dates.to_period("D"),
        lambda dates: dates.date,
        lambda dates: dates.strftime("%Y-%m-%d"),
        lambda dates: dates.strftime("%d/%m/%Y"),
        lambda dates: dates.strftime("%m/%d/%Y"),
    ],
)
def test_any_form_of_the_same_dates_gives_the_same_reserve(relabel):
    data = noise(400)
    assert al.reserve(data.set_axis(relabel(data.index))) == al.reserve(data)


def test_the_factor_of_a_sum_is_the_mean_over_its_days():
    data = noise()
    data[data.index.day_of_week == 0] *= 3
    one, two = (al.adaptive_parts(data, train=2000, horizon=h)["calendar"] for h in (1, 2))
    assert_allclose(two[:-1], one.rolling(2).mean()[1:], rtol=0.05)


def swinging(days, fold):
    return noise(days).to_numpy() * fold ** (np.sin(np.arange(days) / 300) / 2)


@pytest.mark.parametrize(("level", "horizon"), [(0.5, 1), (0.95, 1), (0.99, 1), (0.95, 10)])
@pytest.mark.slow
def test_it_keeps_its_level_on_a_drifting_series(level, horizon):
    scores = against_rolling(swinging(12_000, fold=7), level, horizon=horizon)
    assert abs(scores.rate - (1 - level)) < 4 * np.sqrt(level * (1 - level) / scores.days)


@pytest.mark.parametrize(("level", "horizon"), [(0.95, 1), (0.999, 1), (0.95, 10)])
def test_it_lags_a_violent_drift_but_less_than_the_rolling_quantile(level, horizon):
    table = al.backtest(swinging(10_000, fold=50), level, train=1000, horizon=horizon, methods=PAIR)
    rolling, ours = table["rate"] - (1 - level)
    assert abs(ours) < 0.6 * rolling and table.loss_ratio["adaptive"] < 1


@pytest.mark.parametrize("variant", VARIANTS)
def test_on_the_twin_the_process_gets_the_weight_and_keeps_its_gain(variant):
    twins = [al.datasets.paper_twin(rng=seed, variant=variant) for seed in range(5)]
    methods = ("dynamic", "adaptive")
    scores = [al.backtest(x, 0.95, train=1944, methods=methods).loc["adaptive"] for x in twins]
    means = pd.DataFrame(scores).mean()
    assert means.loss_ratio < 1.03 and 0.04 < means.rate < 0.06
    assert np.mean([al.adaptive_parts(x, train=1944).weight_process for x in twins]) > 0.6


@pytest.mark.filterwarnings("ignore:Large breaches")
def test_it_wins_on_the_real_funds_and_rivers(real_data):
    scores = pd.DataFrame([against_rolling(series.iloc[252:]) for series in real_data])
    funds, rivers = scores.iloc[:6], scores.iloc[6:]
    assert funds.loss_ratio.median() < 0.95 and (funds.ratio_lower < 1).all()
    assert (rivers.loss_ratio <= 0.45).all() and rivers.rate.between(0.04, 0.06).all()


def test_a_higher_level_never_gets_less_and_the_unit_does_not_matter():
    levels = (0.3, 0.79, 0.8, 0.81, 0.95, 0.99, 0.999)
    table = np.array([adaptive(untidy(), level) for level in levels])
    assert (np.diff(table, axis=0) >= 0).all()
    assert_allclose(adaptive(untidy() * 1e-6), 1e-6 * table[4], rtol=1e-4)


@pytest.mark.parametrize("horizon", [1, 20])
def test_missing_days_are_not_zeros(horizon):
    data = noise()
    gappy = data.mask(np.random.default_rng(1).random(data.size) < 0.2)
    gappy.iloc[1500:2300] = np.nan
    held = adaptive(gappy, train=1000, horizon=horizon)
    assert held.notna().all()
    assert held.mean() == pytest.approx(stats.gamma.ppf(0.95, horizon), rel=0.15)


def test_a_fund_that_starts_closes_and_opens_again():
    data = noise(5000).to_numpy().copy()
    data[:600], data[2000:4000] = 0, 0
    held, true = adaptive(data), stats.expon.ppf(0.95)
    assert (held.loc[:600] == 0).all() and held.loc[2150:4000].max() < true / 4
    for day in (620, 4020):
        assert true / 2 < held.loc[day : day + 200].median() < 2 * true
    assert held.max() < 100 * true


@pytest.mark.parametrize("active_days", [100, 200, 400])
def test_a_tiny_first_outflow_does_not_inflate_the_reserve(active_days):
    history = np.r_[np.zeros(300), 1e-4, np.zeros(30), noise(active_days)]
    assert 0.5 < al.reserve(history) / stats.expon.ppf(0.99) < 3


def test_rare_outflows_get_no_absurd_reserve():
    data = noise().where(np.random.default_rng(1).random(3000) < 0.03, 0)
    assert (adaptive(data, 0.9, train=1000) == 0).all()
    assert against_rolling(data, 0.99).loss_ratio < 1.3


def test_a_series_that_hardly_varies_is_not_upset_by_the_correction():
    assert_allclose(adaptive(np.full(600, 5.0), 0.999), 5)
    assert against_rolling(1000 + noise(), 0.99).rate < 0.02


def test_a_short_history_is_told_how_much_is_needed():
    data = noise(260).to_numpy().copy()
    assert al.reserve(data[:250]) > 0
    with pytest.raises(al.ArgpError, match=r"needs 254 observed days.* has 250"):
        al.reserve(data[:250], horizon=5)
    data[:20] = np.nan
    with pytest.raises(al.ArgpError, match=r"needs 250 observed days.* has 235"):
        adaptive(data, train=255)


def test_doubtful_histories_are_named():
    with pytest.warns(al.DataWarning, match="Only 0 days"):
        assert al.reserve(np.zeros(300)) == 0
    with pytest.warns(al.DataWarning, match="first outflow was 50 days ago"):
        al.reserve(np.r_[np.zeros(250), noise(50)])
    with pytest.warns(al.DataWarning, match="last 100 days are missing"):
        al.reserve(np.r_[noise(300), np.full(100, np.nan)])
    with pytest.warns(al.DataWarning, match="1 rows have no date"):
        al.reserve(noise(300).set_axis(noise(299).index.insert(280, pd.NaT)))
    with pytest.warns(al.DataWarning, match="negative"):
        al.reserve(noise(300) - 0.5)
    with pytest.raises(al.ArgpError, match="change the sign"):
        al.reserve(-noise(300))


def test_no_reserve_tops_twice_the_record_at_a_level_that_the_history_covers():
    erratic = np.r_[stats.genpareto.rvs(1.5, size=300, random_state=0), 1e7]
    parts = al.adaptive_parts(np.r_[erratic, 0], train=301).iloc[0]
    assert parts.steady > parts.ceiling == 2e7 >= parts.reserve
    assert al.reserve(erratic, level=1 - 1e-6) > 2e7


def scheduled(seed):
    """A growing payment every 21 days, give or take two, and rare small ones between."""
    rng = np.random.default_rng(seed)
    values = rng.exponential(size=2100) * (rng.random(2100) < 0.25)
    values[np.arange(5, 2100, 21) + rng.integers(-2, 3, 100)] = np.linspace(5000, 9000, 100)
    return values


@pytest.mark.parametrize("seed", range(3))
def test_scheduled_payments_that_it_is_not_told_of_get_no_absurd_answer(seed):
    data = scheduled(seed)
    assert max(against_rolling(data, level).loss_ratio for level in (0.95, 0.99)) < 1.2
    assert adaptive(data, 0.999, train=1050).max() <= 2 * data.max()
    assert 8000 < al.expected_shortfall(data) < 2.5 * data.max()


def test_the_rolling_member_is_the_rolling_quantile_with_an_exponential_tail():
    data = noise(400)
    usual, far = (al.adaptive_parts(data, p, train=300)["rolling"] for p in (0.99, 0.9999))
    assert_allclose(usual, al.liquidity_at_risk(data, 0.99, train=300, method="rolling"))
    window = data.iloc[-251:-1]
    u = window.quantile(0.99)
    tail = stats.expon(u, (window[window > u] - u).mean())
    assert far.iloc[-1] == pytest.approx(tail.isf(0.01))


def test_a_given_model_is_the_process_in_the_blend():
    twin, model = al.datasets.paper_twin(rng=0), al.datasets.paper_model()
    blend = adaptive(twin, train=3000, model=model)
    alone = al.liquidity_at_risk(twin, 0.95, train=3000, model=model)
    assert (abs(blend / alone - 1) < 0.3).mean() > 0.99
    assert not np.allclose(blend, adaptive(twin, train=3000))
