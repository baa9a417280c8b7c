import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import pairwise
from multiprocessing import get_context

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from reference import CALIBRATION, VARIANTS, agrees, f_star, gpd_values, literal
from scipy import stats

import argp_lib as al

TWIN = al.datasets.paper_twin(rng=0).to_numpy()


@pytest.mark.parametrize("variant", VARIANTS)
def test_fit_recovers_the_literal_process(variant):
    paths = gpd_values(literal(0.7, 0.7, variant, days=4000, paths=40), 0.3, 2, 1).T
    results = [al.fit(path) for path in paths]
    assert {result.variant for result in results} == {variant}
    truth = {
        "xi": 0.3,
        "sigma_u": 2.3,
        "beta": 0.7,
        "gamma": 0.7,
        "censoring": stats.genpareto.cdf(0.5, 0.3),
    }
    for name, value in truth.items():
        assert agrees([getattr(result, name) for result in results], value), name


def test_the_fitted_model_describes_the_excesses():
    result = al.fit(TWIN, threshold=TWIN[TWIN > 0][0])
    assert result.censoring == pytest.approx(np.mean(result.threshold >= TWIN))  # strictly above
    assert_allclose(
        [result.model.censoring, result.model.sigma_u], [result.censoring, result.sigma_u]
    )


@pytest.mark.parametrize("scale", [1e-9, 1e9])
@pytest.mark.parametrize("method", ["copula", "paper"])
def test_the_unit_changes_only_the_scale(scale, method):
    expected = al.fit(TWIN, method=method).params * [1, scale, 1, 1, 1]
    assert_allclose(al.fit(TWIN * scale, method=method).params, expected, rtol=1e-6)


def test_every_container_gives_the_same_fit():
    values = np.where(np.arange(TWIN.size) % 50 == 0, np.nan, TWIN)
    expected = al.fit(values).params
    for data in (
        [None if np.isnan(v) else v for v in values],
        pd.Series(values, dtype="Float64"),
        np.ma.array(TWIN, mask=np.isnan(values)),
        pd.Series(values, pd.bdate_range("2000-01-03", periods=values.size)),
    ):
        assert_allclose(al.fit(data).params, expected)


def test_missing_days_are_neither_bridged_nor_read_as_zero():
    paths = gpd_values(literal(0.7, 0.7, days=6000, paths=30), 0.3, 2, 1).T
    paths[np.random.default_rng(0).random(paths.shape) < 0.3] = np.nan
    results = [al.fit(path, variant="feedback") for path in paths]
    assert agrees([r.gamma for r in results], 0.7) and agrees([r.beta for r in results], 0.7)
    assert agrees([r.censoring for r in results], stats.genpareto.cdf(0.5, 0.3))


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (np.zeros(100), {}, "constant"),
        (-TWIN, {}, "negative numbers"),
        (TWIN, {"threshold": 1e12}, "lower threshold"),
        (TWIN, {"threshold": np.sort(TWIN)[-4]}, "Too few exceedances: 3"),
        (TWIN, {"threshold": np.nan}, "threshold"),
        (np.where(np.arange(TWIN.size) % 2, np.nan, TWIN), {}, "Too few pairs"),
        ([1, 2, 3, 4, 5], {}, "unbounded"),
        (TWIN, {"variant": "both"}, "variant"),
        (TWIN, {"method": "paper", "variant": "latent"}, "feedback"),
        (TWIN, {"method": "paper", "tolerance": 0}, "tolerance"),
        (pd.date_range("2020", periods=50), {}, "numbers"),
        ("flows.csv", {}, "read_series"),
    ],
)
def test_errors_name_their_cause(data, options, message):
    with pytest.raises(ValueError, match=message):
        al.fit(data, **options)


def test_weak_dependence_warns_that_beta_is_not_identified():
    for seed in range(20):
        with pytest.warns(al.IdentificationWarning):
            al.fit(al.MARGP(0.2, 1, 0.8, 0.02).simulate(3000, rng=seed))


def test_boundaries_warn():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        results = [al.fit(x) for x in al.ARGP(0.2, 1, 0.5).simulate(3000, paths=12, rng=0)]
    assert len(caught) == sum(result.gamma == 1 for result in results) > 0
    assert {(w.category, w.filename) for w in caught} == {(al.BoundaryWarning, __file__)}


def test_doubtful_data_warn():
    with pytest.warns(al.DataWarning, match="negative"):
        al.fit(TWIN - 3000)
    dates = pd.date_range("2000", periods=TWIN.size)
    with pytest.warns(al.DataWarning, match="rising order"):
        al.fit(pd.Series(TWIN, dates[::-1]))
    with pytest.warns(al.DataWarning, match="repeat"):
        al.fit(pd.Series(TWIN, dates.repeat(2)[: TWIN.size]))


def test_the_table_keeps_names_plain():
    result = al.fit(pd.Series(TWIN, name="<b>US$ and R$"))
    assert "&lt;b&gt;US<span>$</span>" in result._repr_html_()
    assert f"{result.gamma:.3f}" in repr(result) and f"{result.gamma:.3f}" in result._repr_html_()


def test_paper_estimates_match_a_plain_count():
    x = al.TARGP(0.2, 1, 0.6, 0.8, 0.3).simulate(1500, rng=0)
    found, u = al.paper_estimates(x, tolerance=0.02), np.mean(x == 0)
    grade = u + (1 - u) * stats.genpareto.cdf(x, *stats.genpareto.fit(x[x > 0], floc=0))
    falls = off = 0
    for a, c in pairwise(grade):
        falls += c < a
        off += c > a and (a == u or abs(c - f_star(a, found.curve_beta)) >= 0.02)
    moved = (x[:-1] > 0) & (x[1:] > 0)
    assert found.votes.max() == np.sum(
        abs(grade[1:] - f_star(grade[:-1], found.curve_beta))[moved] < 0.02
    )
    p, q, room = falls / 1499, off / 1499, 1 - u**2
    assert_allclose([found.beta, found.gamma], [(room - 2 * p) / (room - 2 * q), 1 - 2 * q / room])
    assert al.paper_estimates(x, tolerance=0.002).curve_beta == pytest.approx(0.6, abs=0.02)


def test_paper_estimates_outside_the_range_are_reported():
    noisy = TWIN * np.random.default_rng(0).lognormal(0, 0.1, TWIN.size)
    with pytest.warns(al.BoundaryWarning, match=r"outside \[0, 1\]"):
        result = al.fit(noisy, method="paper", tolerance=0.003)
    assert not 0 <= result.beta <= 1 and "outside" in repr(result)
    with pytest.raises(al.FitError, match="No process"):
        _ = result.model


@pytest.mark.parametrize("method", ["bootstrap", "block"])
@pytest.mark.slow
def test_bootstrap_widths_match_the_true_spread(method):
    paths = al.TARGP(**CALIBRATION).simulate(3888, paths=150, rng=1)
    spread = pd.DataFrame([al.fit(path).params for path in paths]).std()
    bounds = al.fit(TWIN).conf_int(method=method, rng=0, resamples=199)
    assert list(bounds.columns) == ["lower", "upper"]
    # Both widths carry a Monte Carlo error near 7%, and one sample's estimates add as much.
    assert_allclose((bounds.upper - bounds.lower) / 3.92, spread, rtol=0.4)


def test_independence_intervals_use_the_fisher_information():
    result = al.fit(TWIN)
    bounds, count = result.conf_int(method="independence"), np.sum(TWIN > 0)
    assert bounds.upper["xi"] - result.xi == pytest.approx(
        1.96 * (1 + result.xi) / count**0.5, rel=0.05
    )
    assert bounds.loc[["beta", "gamma"]].isna().all(axis=None)


def test_one_seed_gives_one_result_however_the_work_is_split():
    result = al.fit(TWIN)
    expected = result.conf_int(rng=1, resamples=45)
    for pool in (ThreadPoolExecutor(3), ProcessPoolExecutor(2, get_context("spawn"))):
        with pool:
            assert result.conf_int(rng=1, resamples=45, executor=pool).equals(expected)
    assert not result.conf_int(rng=2, resamples=45).equals(expected)


def test_too_few_resamples_for_the_level():
    with pytest.raises(ValueError, match="resamples=1999"):
        al.fit(TWIN).conf_int(0.999)


def test_intervals_warn_again_when_beta_is_not_identified():
    with pytest.warns(al.IdentificationWarning):
        result = al.fit(al.datasets.danish(), threshold=10)
    with pytest.warns(al.IdentificationWarning, match="too short"):
        result.conf_int(rng=0, resamples=39)
