"""Waits, clusters, the extremal index and the extremogram, also with missing days."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from reference import agrees
from scipy import optimize

import argp_lib as al

NAN = np.nan
SMALL = [0, 3, 5, 0, 2, 0, 0, 0, 7, NAN, 1, 0, 0, 4]
METHODS = ["runs", "intervals", "k-gaps"]


def moving_maxima(paths, days):
    noise = np.random.default_rng(0).random((paths, days + 1))
    return np.maximum(noise[:, 1:], noise[:, :-1])  # θ = 1/2, a textbook case


def with_holes(paths, share, length):
    starts = np.random.default_rng(1).random((len(paths), paths.shape[1] // length)) < share
    return np.where(np.repeat(starts, length, axis=1), NAN, paths)


def test_interarrival_times():
    assert al.interarrival_times(SMALL).tolist() == [0, 1, 3, 2]
    assert al.interarrival_times(SMALL, burn_in=3).tolist() == [3, 2]
    assert al.interarrival_times(SMALL, threshold=3).tolist() == [5]
    assert al.interarrival_times([1, 0, NAN, NAN, 0, 0, 1, 0, NAN, 1]).tolist() == [3, 1]
    with pytest.raises(ValueError, match="burn_in"):
        al.interarrival_times(SMALL, burn_in=14)


@pytest.mark.parametrize(("share", "length"), [(0.01, 1), (0.05, 1), (0.1, 200)])
def test_missing_days_leave_the_long_waits_in(share, length):
    model = al.TARGP(0.25, 1, 0.7, 0.7, 7)
    (path,) = with_holes(model.simulate(10**6, paths=1, rng=0), share, length)
    waits, exact = al.interarrival_times(path), model.interarrival()
    assert waits.mean() == pytest.approx(exact.mean(), rel=0.05)
    assert_allclose([np.mean(waits > k) for k in (0, 100)], exact.sf([0, 100]), rtol=0.05)


def test_very_many_breaks_warn():
    (path,) = with_holes(moving_maxima(1, 5000), 0.3, 1)
    for function in (al.interarrival_times, al.extremal_index):
        with pytest.warns(al.DataWarning, match="break the series"):
            function(path, threshold=0.95)


def test_runs_declustering():
    expected = [[1, 4, 2, 3, 5], [8, 8, 8, 1, 7], [10, 10, 10, 1, 1], [13, 13, 13, 1, 4]]
    assert al.decluster(SMALL, run=2).to_numpy().tolist() == expected
    assert al.decluster(SMALL, threshold=9).empty


def test_clusters_of_a_dated_series_have_dates():
    table = al.decluster(pd.Series(SMALL, pd.date_range("2020-03-01", periods=14)), run=2)
    assert list(table)[:5] == list(al.decluster(SMALL))
    first = table.loc[0, ["start_date", "peak_date", "end_date"]]
    assert [date.day for date in first] == [2, 3, 5]


@pytest.mark.parametrize("run", [1, 3, 50])
def test_the_runs_estimator_counts_clusters(run):
    (path,) = moving_maxima(1, 3000)
    clusters = len(al.decluster(path, threshold=0.97, run=run))
    theta = al.extremal_index(path, threshold=0.97, method="runs", run=run)
    assert theta == pytest.approx(clusters / np.sum(path > 0.97))


@pytest.mark.parametrize("run", [1, 4])
def test_k_gaps_maximises_its_likelihood(run):
    path = al.MARGP(0.2, 1, 0.8, 0.8, "latent").simulate(5000, rng=0)
    times = np.diff(np.flatnonzero(path > 4))
    gaps = np.maximum(times - run, 0) / times.mean()

    def cost(theta):
        return -np.sum(np.where(gaps == 0, np.log(1 - theta), 2 * np.log(theta) - theta * gaps))

    best = optimize.minimize_scalar(cost, bounds=(0, 1)).x
    theta = al.extremal_index(path, threshold=4, method="k-gaps", run=run)
    assert theta == pytest.approx(best, abs=1e-4)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("share", "length"), [(0, 1), (0.01, 1), (0.1, 1), (0.1, 500)])
def test_extremal_index_of_moving_maxima(method, share, length):
    paths = with_holes(moving_maxima(25, 100_000), share, length)
    estimates = [al.extremal_index(x, threshold=0.999, method=method, run=2) for x in paths]
    assert np.mean(estimates) == pytest.approx(0.5, abs=0.015)  # each has a small bias of its own


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.slow
def test_the_interval_is_as_wide_as_the_estimates_scatter(method):
    paths = al.ARGP(0.25, 1, 0.6).simulate(20_000, paths=200, rng=0)
    spread = np.std([al.extremal_index(x, threshold=6, method=method) for x in paths])
    lower, upper = np.transpose(
        [al.extremal_index_interval(x, threshold=6, method=method, rng=0) for x in paths[:10]]
    )
    assert np.mean(upper - lower) / 3.92 == pytest.approx(spread, rel=0.2)
    assert np.sum((lower < 0.4) & (upper > 0.4)) >= 7


def test_an_interval_from_few_clusters_warns():
    with pytest.warns(al.DataWarning, match="Only about"):
        al.extremal_index_interval(moving_maxima(1, 1000)[0], threshold=0.99, rng=0)


def test_the_extremogram_matches_the_copula():
    model = al.MARGP(0.25, 1, 0.8, 0.7, "latent")
    paths, u = with_holes(model.simulate(20_000, paths=30, rng=0), 0.1, 1), model.quantile(0.9)
    found = pd.DataFrame([al.extremogram(x, threshold=u, lags=[1, 5]) for x in paths])
    for lag in (1, 5):
        assert agrees(found[lag].to_numpy(), (1 - 2 * 0.9 + model.copula(0.9, 0.9, lag)) / 0.1)


def test_the_lags_of_an_extremogram():
    assert al.extremogram(SMALL, threshold=0, lags=3).index.tolist() == [1, 2, 3]
    assert_allclose(al.extremogram(SMALL, threshold=0, lags=[0, 1, 99]), [1, 1 / 4, NAN])
    with pytest.raises(al.FitError, match="No value exceeds"):
        al.extremogram(SMALL, threshold=9)
    with pytest.raises(al.ArgpError, match="lag must be"):
        al.extremogram(SMALL, threshold=0, lags=[-1])


@pytest.mark.parametrize("method", METHODS)
def test_a_single_cluster_warns(method):
    with pytest.warns(al.DataWarning, match="one cluster"):
        al.extremal_index(np.repeat([0, 1, 0], 30), threshold=0, method=method, run=10**9)
