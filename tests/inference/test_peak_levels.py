"""`al.return_levels`: its numbers, by other routes."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from reference import agrees
from scipy import stats

import argp_lib as al
from argp_lib.inference._posterior import gpd_posterior
from benchmarks import worlds

RIVER = worlds.dated(worlds.river, 40, np.random.default_rng(0))
# For tests over many series, a few of which draw a false alarm.
any_doubts = pytest.mark.filterwarnings("ignore::argp_lib.ArgpWarning")


def brute_force(excesses, prior, xi, sigma):
    """Weights on a plain grid of ξ and ln σ, from SciPy's density."""
    xi, sigma = np.meshgrid(xi, sigma)
    log_weights = sum(stats.genpareto.logpdf(x, xi, scale=sigma) for x in excesses)
    log_weights += stats.norm.logpdf(xi, *prior) if prior else 0
    weights = np.exp(log_weights - log_weights.max()).ravel()
    return xi.ravel(), sigma.ravel(), weights / weights.sum()


@pytest.mark.parametrize("prior", [None, (0.1, 0.3), (0.5, 0.03)])
@pytest.mark.parametrize(("shape", "size"), [(-0.8, 60), (-0.2, 30), (0, 15), (0.5, 60)])
def test_the_posterior_is_that_of_a_plain_fine_grid(prior, shape, size):
    excesses = stats.genpareto.rvs(shape, scale=7, size=size, random_state=0)
    grids = np.linspace(-0.999, 2.5, 350), np.geomspace(1, 40, 350)
    xi, sigma, weights = brute_force(excesses, prior, *grids)
    found = gpd_posterior(excesses, prior)
    for own, theirs in [(found.xi, xi), (np.log(found.sigma), np.log(sigma))]:
        spread = np.sqrt(np.cov(theirs, aweights=weights, ddof=0))
        assert found.weights @ own == pytest.approx(weights @ theirs, abs=0.05 * spread)
        assert np.sqrt(np.cov(own, aweights=found.weights, ddof=0)) == pytest.approx(spread, 0.05)


def test_the_table_is_that_of_posterior_draws():
    table, rng = al.return_levels(RIVER), np.random.default_rng(0)
    u = table.attrs["threshold"]
    floods = al.decluster(RIVER, threshold=u, run=7)
    grids = np.linspace(-0.6, 1, 160), np.geomspace(1, 12, 160)
    xi, sigma, weights = brute_force(floods["peak"] - u, (0.1, 0.3), *grids)
    counts = np.bincount(floods["peak_date"].dt.year - RIVER.index[0].year, minlength=40)
    shape = len(floods) / max(counts.var(ddof=1) / counts.mean(), 1)
    rate = rng.gamma(shape, len(floods) / 40 / shape, 200_000)
    cells = rng.choice(xi.size, rate.size, p=weights)
    for years, row in table.iterrows():
        levels = stats.genpareto.isf(np.minimum(1 / (rate * years), 1), xi[cells], u, sigma[cells])
        assert_allclose(row, np.quantile(levels, [0.5, 0.025, 0.975]), rtol=0.01)
    assert table.attrs["xi"] == pytest.approx(np.median(xi[cells]), abs=0.01)
    assert (table.attrs["peaks"], table.attrs["run"]) == (len(floods), 7)
    assert list(table) == ["level", "lower", "upper"]
    assert table.index.tolist() == [2, 5, 10, 20, 50, 100]


def test_the_100_year_rain_is_close_to_the_published_one():
    """Coles (2001) has 106.3 mm, by maximum likelihood, and 80.9 to 185.0 by its profile."""
    table = al.return_levels(al.datasets.rain(), 100, 365.25, threshold=30, run=1, prior=None)
    assert table.loc[100].tolist() == pytest.approx([106.3, 80.9, 185.0], rel=0.15)
    assert table.loc[100, "level"] == pytest.approx(106.3, rel=0.05)


def test_what_it_records_gives_the_same_table_again():
    table = al.return_levels(RIVER)
    chosen = {name: table.attrs[name] for name in ("threshold", "run", "prior")}
    assert_frame_equal(al.return_levels(RIVER, **chosen), table, check_exact=True)
    assert_frame_equal(al.return_levels(RIVER.sample(frac=1, random_state=0)), table)
    years = RIVER.groupby((np.arange(RIVER.size) + 0.5) // 365.25)
    assert [top for _, top in table.attrs["maxima"]] == sorted(years.max())


@pytest.mark.parametrize(("factor", "shift"), [(1e-9, 0), (35.3e9, 0), (1.8, 32), (1, -500)])
@pytest.mark.parametrize("world", [worlds.river, worlds.heat])
def test_a_change_of_unit(world, factor, shift):
    data = worlds.dated(world, 30, np.random.default_rng(0))
    back = (al.return_levels(factor * data + shift) - shift) / factor
    assert_allclose(back, al.return_levels(data), rtol=1e-6)


def summers(data):
    return data.where(data.index.month.isin([6, 7, 8]))


def winters(data):
    return data[(data.index.day_of_year > 320) | (data.index.day_of_year < 75)]


def with_holes(data):
    return data.where(np.arange(data.size) % 1500 > 500)


# The step, the true number of values in a year, and what becomes of the series.
SHAPES = {
    "days": ("D", 365.25, lambda data: data),
    "business days": ("B", 260.9, lambda data: data),
    "hours": ("h", 8766, lambda data: data),
    "weeks": ("W", 52.18, lambda data: data),
    "months": ("ME", 12, lambda data: data),
    "summers, the rest NaN": ("D", 92, summers),
    "summer months": ("MS", 3, lambda data: summers(data).dropna()),
    "winters, the rest absent": ("D", 119.25, winters),
    "missing spells": ("D", 365.25, with_holes),
    "absent spells": ("B", 260.9, lambda data: with_holes(data).dropna()),
}


@any_doubts
@pytest.mark.parametrize("xi", [-0.4, 0.2])
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.slow
def test_the_level_of_independent_values_in_any_step(shape, xi):
    step, per_year, reshape = SHAPES[shape]
    dates = pd.date_range("1980", "2000" if step == "h" else "2040", freq=step, inclusive="left")
    law, rng, rarities, covered = stats.genpareto(xi), np.random.default_rng(0), [], []
    for _ in range(20):
        data = reshape(pd.Series(law.rvs(dates.size, random_state=rng), dates))
        level, lower, upper = al.return_levels(data, 4).loc[4]
        rarities.append(np.log(4 * per_year * law.sf(level)))  # 0 at the true level
        covered.append(lower < law.isf(1 / (4 * per_year)) < upper)
    # Not quite 0, as two high months in a row are one cluster. A wrong year gives 0.34 or more.
    assert abs(np.mean(rarities)) < 0.25 and np.mean(covered) >= 0.8


@any_doubts
def test_missing_winters_hide_more_floods_than_their_share_of_the_days():
    rates = []
    for seed in range(10):
        whole = worlds.dated(worlds.rain, 60, np.random.default_rng(seed))
        is_lost = (whole.index.year % 3 > 0) & whole.index.month.isin([11, 12, 1, 2, 3])
        both = [
            al.return_levels(x, threshold=40).attrs["rate"] for x in (whole.mask(is_lost), whole)
        ]
        rates.append(both[0] / both[1])
    assert agrees(rates, 1) and np.mean(rates) > 0.9  # by observed days alone it would be 0.7


def test_a_missing_day_does_not_make_two_floods_of_one():
    u = al.return_levels(RIVER).attrs["threshold"]
    inside = (RIVER.shift(1) > RIVER) & (RIVER.shift(-1) > u) & (RIVER.shift(2) <= u)
    assert inside.sum() > 10
    counts = [al.return_levels(x, threshold=u).attrs["peaks"] for x in (RIVER, RIVER.mask(inside))]
    assert counts[0] == counts[1]


def test_a_series_in_hours_gives_the_levels_of_its_days():
    days = RIVER.iloc[: 15 * 365]
    hours = days.resample("h").ffill().tz_localize("UTC").tz_convert("Asia/Kolkata")
    table = al.return_levels(hours)
    assert_allclose(table, al.return_levels(days), rtol=0.01)
    assert table.attrs["run"] == 168


def test_without_dates_per_year_takes_their_place():
    table = al.return_levels(RIVER)
    assert_allclose(al.return_levels(RIVER.to_list(), per_year=365.25), table, rtol=0.002)
    assert_allclose(al.return_levels(RIVER.set_axis(RIVER.index.date)), table)
    by_dates = al.return_levels(summers(RIVER))
    assert_allclose(al.return_levels(summers(RIVER), per_year=92), by_dates, rtol=0.01)
    assert by_dates.attrs["observed_years"] == pytest.approx(40, abs=0.5)


def test_the_levels_of_a_bounded_series_stay_near_its_end():
    for seed in range(5):
        uniform = pd.Series(np.random.default_rng(seed).random(RIVER.size), RIVER.index)
        assert_allclose(al.return_levels(uniform).loc[100], 1, atol=0.001)


@any_doubts
@pytest.mark.parametrize("world", worlds.WORLDS)
@pytest.mark.slow
def test_a_year_tops_the_level_as_often_as_promised(world):
    rng, simulate = np.random.default_rng(0), worlds.WORLDS[world]
    maxima = np.concatenate([worlds.simulated_maxima(simulate, rng) for _ in range(10)])
    tables = [al.return_levels(worlds.dated(simulate, 50, rng), 10).loc[10] for _ in range(30)]
    level, lower, upper = np.transpose(tables)
    truth = np.quantile(maxima, np.exp(-1 / 10))
    assert np.mean(maxima[:, None] > level) == pytest.approx(1 - np.exp(-1 / 10), abs=0.025)
    assert np.mean((lower < truth) & (truth < upper)) >= 0.8
