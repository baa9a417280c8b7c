"""The numbered statements of the paper, and its formulas in between, as far as they hold."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from reference import (
    CALIBRATION,
    VARIANTS,
    agrees,
    f_star,
    gpd_values,
    is_uniform,
    literal,
    printed_f,
    refutes,
    replay,
)
from scipy import integrate, stats

import argp_lib as al


@pytest.mark.parametrize("xi", [-0.4, 0, 1e-12, 0.55])
def test_definition_3_1_gpd(xi):
    x, p, model = np.array([-1, 0, 0.5, 4, 9]), [0, 0.3, 0.999, 1], al.ARGP(xi, 2, 0.5)
    assert_allclose(model.cdf(x), stats.genpareto.cdf(x, xi, scale=2))
    assert_allclose(model.quantile(p), stats.genpareto.ppf(p, xi, scale=2))


@pytest.mark.parametrize("law", [stats.weibull_min(0.7), stats.gamma(3), stats.genextreme(-0.2)])
def test_proposition_3_2_keeps_any_marginal(law):
    x = al.BuildUpProcess(law, 0.7).simulate(8, paths=20_000, rng=0)
    assert is_uniform(law.cdf(x[:, -1]))


def test_proposition_3_2_only_this_f_does():
    assert is_uniform(literal(0.7)[1])
    for wrong in (lambda a, beta: a, lambda a, beta: a**beta, lambda a, beta: f_star(a, 0.65)):
        assert not is_uniform(literal(0.7, f=wrong)[1])


@pytest.mark.parametrize("xi", [-0.3, 0.55])
def test_corollary_3_3_a_gpd(xi):
    x = np.linspace(0, 6, 13)
    assert_allclose(al.ARGP(xi, 2, 0.6).build_up(x), printed_f(x, xi, 2, 0.6), atol=1e-14)


def test_corollary_3_3_b_pareto():
    x = np.geomspace(1e-3, 1e3, 9)
    assert_allclose(al.BuildUpProcess(stats.fisk(1 / 0.4, scale=2), 0.6).build_up(x), 0.6**-0.4 * x)


def test_definition_3_4_argp():
    trace = al.ARGP(0.3, 2, 0.6).trace(40_000, rng=0)
    assert_allclose(
        trace.values, replay(trace, lambda x: printed_f(x, 0.3, 2, 0.6), "latent"), rtol=1e-8
    )


def test_proposition_3_5_stationary_and_forgetful():
    days = literal(0.7, days=12)
    assert agrees(days[0] * days[1] - days[10] * days[11], 0)
    model = al.ARGP(0.2, 1, 0.7)
    assert is_uniform(model.cdf(model.simulate(60, paths=20_000, x0=1000, rng=0)[:, -1]))


def test_proposition_3_6_f_increases_and_nothing_lies_above_it():
    model, x = al.ARGP(0.3, 1, 0.5), np.linspace(0.01, 50, 200)
    assert (np.diff(model.build_up(x)) > 0).all() and (model.build_up(x) > x).all()
    path = model.simulate(50_000, rng=0)
    assert (path[1:] <= printed_f(path[:-1], 0.3, 1, 0.5) * (1 + 1e-8)).all()


def test_section_3_1_h2():
    model, quantile = al.ARGP(0.3, 1, 0.6), stats.genpareto(0.3).ppf
    for a in (0.05, 0.5, 0.99):
        top = f_star(a, 0.6)
        printed = 0.6 / (0.4 * a + 0.6) * quantile(top) + 0.4 * integrate.quad(quantile, 0, top)[0]
        assert model.conditional_mean(quantile(a)) == pytest.approx(printed)
        assert agrees(quantile(literal(0.6, start=a)[1]), printed)


@pytest.mark.parametrize("variant", VARIANTS)
def test_definition_3_7_targp(variant):
    censored = al.TARGP(**CALIBRATION, variant=variant).simulate(5, paths=50_000, rng=0)
    plain = al.MARGP(0.5538, 11488, 0.8619, 0.5778, variant).simulate(5, paths=50_000, rng=0)
    assert_allclose(censored, np.maximum(plain - 2168, 0))
    last = censored[:, -1]
    assert is_uniform(stats.genpareto.cdf(last[last > 0], 0.5538, scale=11488 + 0.5538 * 2168))


def test_proposition_4_1_interarrival_times():
    beta, gamma, u = 0.7, 0.8, 0.6
    pi_1 = 1 - (1 - beta * gamma) * u
    pi_0 = (1 - gamma) * u + gamma * (beta + (1 - beta) ** 2 * u * (1 - u)) / (
        beta + (1 - beta) * (1 - u)
    )
    printed = [pi_1, *((1 - pi_1) * (1 - pi_0) * pi_0**k for k in range(5))]
    waits = al.TARGP(0, 1, beta, gamma, -np.log(1 - u)).interarrival()
    assert_allclose(waits.pmf(range(6)), printed)
    assert waits.mean() == pytest.approx((1 - pi_1) / (1 - pi_0))
    assert waits.var() == pytest.approx((1 - pi_1) * (pi_0 + pi_1) / (1 - pi_0) ** 2)
    above = literal(beta, gamma, days=7) > u
    for k in range(6):
        assert agrees((above[k + 1] & ~above[1 : k + 1].any(axis=0))[above[0]], printed[k])


def test_theorem_5_1_b_the_mle_is_consistent_and_normal():
    model = al.ARGP(0.25, 1, 0.5)
    short, long = (
        np.array([al.fit_gpd(x).xi for x in model.simulate(n, paths=150, rng=n)])
        for n in (1000, 16_000)
    )
    assert agrees(long, 0.25) and stats.shapiro(long).pvalue > 1e-4
    assert abs(np.log(short.std() / long.std() / 4)) < 4 / np.sqrt(150)  # the rate is 1/√n


def test_theorem_5_1_c_beta_from_falls():
    today, tomorrow = literal(0.6)
    assert agrees(tomorrow < today, (1 - 0.6) / 2)
    paths = al.ARGP(0.2, 1, 0.6).simulate(2000, paths=100, rng=0)
    estimates = [al.paper_estimates(x).argp_beta for x in paths]
    assert agrees(estimates, 0.6) and stats.shapiro(estimates).pvalue > 1e-4


def test_remark_5_2_the_maximum_beats_root_n_below_minus_one_half():
    model = al.ARGP(-0.8, 0.8, 0.5)  # the upper end is 1
    short, long = (
        np.log(1 - model.simulate(n, paths=300, rng=n).max(axis=1)) for n in (100, 10_000)
    )
    rates = (short - long) / np.log(100)
    assert agrees(rates, 0.8) and refutes(rates, 0.5)


def test_proposition_5_3_the_share_of_falls():
    today, tomorrow = literal(0.6, 0.7)
    assert agrees(tomorrow < today, (1 - 0.6 * 0.7) / 2)


def test_proposition_5_4_the_share_of_falls():
    today, tomorrow = gpd_values(literal(0.6, 0.7), 0, 1, np.log(2))
    assert agrees(tomorrow < today, (1 - 0.6 * 0.7) * (1 - 0.5**2) / 2)
