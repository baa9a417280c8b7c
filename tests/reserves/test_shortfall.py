import numpy as np
import pytest
from reference import VARIANTS
from scipy import stats

import argp_lib as al


@pytest.mark.parametrize("xi", [-0.4, 0, 0.3, 0.85])
def test_static_against_the_closed_form(xi):
    quantile = stats.genpareto.ppf(0.975, xi, scale=2)
    found = al.expected_shortfall([1], al.ARGP(xi, 2, 0.5), 0.975, method="static", threshold=7)
    assert found == pytest.approx(7 + (quantile + 2) / (1 - xi), rel=1e-3)


def test_a_reserve_of_zero_still_has_a_shortfall():
    model = al.TARGP(0.2, 1, 0, 0, u=8)
    assert al.reserve([0], model, 0.95) == 0
    assert al.expected_shortfall([0], model, 0.95) == pytest.approx(model.mean() / 0.05, rel=5e-3)


def test_rolling_is_the_mean_of_the_largest_values():
    data = np.random.default_rng(0).permutation(250)
    assert al.expected_shortfall(data, level=0.98, method="rolling") == pytest.approx(247)
    found = al.expected_shortfall(data, level=0.99, method="rolling")
    assert found == pytest.approx((249 + 248 + 247 / 2) / 2.5)


@pytest.mark.parametrize("horizon", [1, 5])
@pytest.mark.parametrize("today", [0.5, 6])
@pytest.mark.slow
def test_feedback_against_simulated_paths(horizon, today):
    model = al.TARGP(0.2, 1, 0.8, 0.7, 0.3)
    paths = model.simulate(horizon + 1, paths=400_000, x0=today + model.u, rng=1)
    worst = np.sort(paths[:, 1:].sum(axis=1))[-20_000:]
    # A simulated shortfall has a standard error of 2% here, so 3% is four of those for the mean.
    found = [al.expected_shortfall([today], model, 0.95, horizon=horizon, rng=s) for s in range(8)]
    assert np.mean(found) == pytest.approx(worst.mean(), rel=0.03)


def test_a_sum_of_independent_exponential_days_is_a_gamma():
    law = stats.gamma(4)
    expected = law.expect(lb=law.ppf(0.975), conditional=True)
    model = al.MARGP(0, 1, 0.5, 0.0, "latent")
    for method in ("static", "dynamic"):
        found = al.expected_shortfall([1], model, 0.975, method=method, horizon=4)
        assert found == pytest.approx(expected, rel=0.02)
    assert al.reserve([1], model, 0.999, horizon=4) == pytest.approx(law.ppf(0.999), rel=0.02)


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("method", ["dynamic", "adaptive"])
def test_it_is_the_mean_of_the_higher_reserves(variant, method):
    history = al.TARGP(0.1, 1, 0.8, 0.7, 0.3, variant).simulate(400, rng=0)
    # Gauss-Laguerre in r = -ln(share of the tail), which the library does not use.
    nodes, weights = np.polynomial.laguerre.laggauss(8)
    reserves = [al.reserve(history, level=1 - 0.05 * np.exp(-r), method=method) for r in nodes]
    found = al.expected_shortfall(history, level=0.95, method=method)
    assert found == pytest.approx(weights @ reserves, rel=0.02)


def test_adaptive_finds_the_shortfall_of_exponential_days():
    histories = np.random.default_rng(0).exponential(size=(40, 1000))
    found = [al.expected_shortfall(history, level=0.975) for history in histories]
    assert np.mean(found) == pytest.approx(1 - np.log(0.025), rel=0.08)


@pytest.mark.parametrize("method", ["static", "dynamic", "adaptive"])
@pytest.mark.filterwarnings("ignore::argp_lib.IdentificationWarning")
def test_a_tail_with_no_mean_is_refused(method):
    history = stats.genpareto.rvs(1.6, size=1500, random_state=0)
    with pytest.raises(al.ArgpError, match=r"ξ = .*infinite"):
        al.expected_shortfall(history, method=method)
    assert np.isfinite(al.reserve(history, method=method))


def test_a_tail_close_to_that_warns():
    with pytest.warns(al.ShapeWarning, match="0.95"):
        al.expected_shortfall([1], al.ARGP(0.95, 1, 0.5))
