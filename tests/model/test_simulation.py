import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from reference import VARIANTS, agrees, f_star, is_uniform, literal, printed_f, replay
from scipy import stats

import argp_lib as al
from argp_lib.model import _simulation


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("xi", [-0.3, 0.55])
@pytest.mark.parametrize(
    ("beta", "gamma"), [(0.8, 0.6), (0.3, 1), (1, 0.9), (0.9, 0), (0.99, 0.99)]
)
@pytest.mark.parametrize("x0", [None, 1.5])
def test_simulate_and_trace_follow_the_literal_recursion(monkeypatch, variant, xi, beta, gamma, x0):
    monkeypatch.setattr(_simulation, "BLOCK", 97)  # many joins between blocks
    model = al.TARGP(xi, 2, beta, gamma, 0.5, variant)
    trace = model.trace(1000, x0=x0, rng=3)
    shown = replay(trace, lambda x: printed_f(x, xi, 2, beta), variant)
    assert_allclose(trace.values, np.maximum(shown - 0.5, 0), rtol=1e-8, atol=1e-10)
    assert_array_equal(model.simulate(1000, x0=x0, rng=3), trace.values)


@pytest.mark.parametrize("law", [stats.weibull_min(0.7), stats.gamma(3), stats.genextreme(-0.2)])
def test_other_marginals_follow_the_literal_recursion(law):
    trace = al.BuildUpProcess(law, 0.7, 0.8).trace(300, rng=0)
    shown = replay(trace, lambda x: law.ppf(f_star(law.cdf(x), 0.7)), "feedback")
    assert_allclose(trace.values, shown, rtol=1e-8)


def test_the_draws_have_their_laws():
    model = al.MARGP(0.3, 2, 0.7, 0.4)
    trace = model.trace(50_000, rng=0)
    assert agrees(trace.keep, 0.7) and agrees(trace.follow, 0.4)
    assert agrees(trace.keep & trace.follow, 0.28)
    assert is_uniform(model.marginal.cdf(trace.innovation))
    assert is_uniform(model.marginal.cdf(trace.fresh_draw))


def test_kinds_name_the_steps(monkeypatch):
    monkeypatch.setattr(_simulation, "BLOCK", 7)
    trace = al.MARGP(0.2, 1, 0.5, 0.8).trace(2000, rng=0)
    before, after, kind = trace.values[:-1], trace.values[1:], trace.kind[1:]
    on_curve = np.isclose(after, printed_f(before, 0.2, 1, 0.5), rtol=1e-9)
    assert_array_equal(kind == "curve", on_curve)
    assert_array_equal(kind == "fresh", ~trace.follow[1:])
    assert_array_equal(kind == "fall", trace.follow[1:] & (after < before))
    assert set(trace.kind) == {"start", "curve", "fall", "rise", "fresh"}


@pytest.mark.parametrize("variant", VARIANTS)
def test_paths_are_independent_and_stationary_from_day_zero(variant):
    model = al.MARGP(0.3, 1, 0.8, 0.6, variant)
    uniform = model.cdf(model.simulate(4, paths=100_000, rng=0))
    assert is_uniform(uniform[:, 0]) and is_uniform(uniform[:, 3])
    assert agrees(uniform[1:, 0] * uniform[:-1, 3], 0.25)
    days = literal(0.8, 0.6, variant, paths=100_000)
    assert agrees(uniform[:, 0] * uniform[:, 1] - days[0] * days[1], 0)


def test_one_seed_gives_the_same_draws_whatever_the_parameters():
    first, second = (
        al.ARGP(0.2, 1, 0.3).trace(99, rng=5),
        al.MARGP(0.2, 1, 0.9, 0.5).trace(50, rng=5),
    )
    assert_array_equal(first.innovation[:50], second.innovation)
    assert second.keep[first.keep[:50]].all()
    plain = al.ARGP(0.2, 1, 0.3).simulate(99, rng=5)
    assert_array_equal(plain, al.MARGP(0.2, 1, 0.3, 1, "latent").simulate(99, rng=5))


def test_a_generator_moves_on():
    model, rng = al.ARGP(0, 1, 0.5), np.random.default_rng(0)
    assert model.simulate(1, rng=rng) != model.simulate(1, rng=rng)


def test_edges_of_beta_and_gamma():
    trace = al.ARGP(0.2, 1, 0).trace(40_000, rng=0)
    assert_array_equal(trace.values, trace.innovation)
    assert np.ptp(al.ARGP(0.2, 1, 1).simulate(40_000, rng=0)) == 0
    trace = al.MARGP(0.2, 1, 0.5, 0).trace(100, rng=0)
    assert_array_equal(trace.values, trace.fresh_draw)


def test_starts_at_the_ends_and_one_per_path():
    assert_allclose(al.ARGP(-0.25, 1, 1).simulate(3, x0=4), 4)
    assert_allclose(
        al.ARGP(0.1, 1, 0.5).simulate(2, paths=2, x0=[1e100, 1e-100])[:, 0], [1e100, 1e-100]
    )
    assert al.MARGP(0.2, 1, 0.5, 0.5).simulate(100, x0=0, rng=0).max() > 0


def test_ten_million_steps_do_not_drift_off_the_curve():
    x = al.MARGP(0.25, 1, 0.8, 0.9).simulate(10**7, rng=0)[-50_000:]
    distance = np.abs(x[1:] / printed_f(x[:-1], 0.25, 1, 0.8) - 1)[x[:-1] > 0.1]
    on_curve = distance[distance < 1e-8]
    assert on_curve.size > 30_000 and on_curve.max() < 1e-13


@pytest.mark.parametrize(
    ("x", "xi", "sigma", "beta", "expected"),
    [
        (10000, 0.5538, 11488, 0.8619, 11363.1149452565),
        (1e-12, 0.25, 1, 0.5, 1.99999999999925e-12),
        (1000, 1e-9, 1, 0.5, 1000.69314787395),
        (3.9, -0.25, 1, 0.5, 3.91591035436869),
        (1e100, 0.1, 1, 0.5, 1.07177346253629e100),
        (1000, 0, 1, 0.5, 1000 + np.log(2)),
        (1000, -1e-320, 1, 0.5, 1000 + np.log(2)),
        (0, 0.3, 1, 0, 0),
        (1, -0.25, 1, 0, 4),
    ],
)
def test_reference_values_of_f(x, xi, sigma, beta, expected):
    assert_allclose(al.ARGP(xi, sigma, beta).build_up(x), expected, rtol=1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: al.ARGP(np.nan, 1, 0.5), "xi must be a number"),
        (lambda: al.ARGP(0, 0, 0.5), r"sigma .* \(0, inf\)"),
        (lambda: al.ARGP(0, 1, "0.5"), r"beta .* \[0, 1\]"),
        (lambda: al.MARGP(0, 1, 0.5, 1.1), r"gamma .* \[0, 1\]"),
        (lambda: al.MARGP(0, 1, 0.5, 1, "hidden"), "variant .* 'latent'"),
        (lambda: al.TARGP(0, 1, 0.5, 1, -1), r"u .* \[0, inf\)"),
        (lambda: al.TARGP(-0.5, 1, 0.5, 1, 2), r"u .* \[0, 2\)"),
        (lambda: al.BuildUpProcess(stats.poisson(2), 0.5), "continuous"),
        (lambda: al.BuildUpProcess(stats.gamma(-1), 0.5), "invalid parameters"),
        (lambda: al.ARGP(0, 1, 0.5).simulate(2.5), "n must be a whole number"),
        (lambda: al.ARGP(0, 1, 0.5).simulate(5, x0=-1), "x0 must lie"),
        (lambda: al.ARGP(0, 1, 0.5).simulate(5, x0=[1, 2]), "x0 must be one"),
        (lambda: al.ARGP(-0.5, 1, 0.5).build_up(3), r"x must lie in \[0, 2\]"),
        (lambda: al.ARGP(0, 1, 0.5).copula(2, 0.5), "a must lie"),
        (lambda: al.ARGP(0, 1, 0.5).copula(0.5, 0.5, lag=0), "lag"),
        (lambda: al.ARGP(0, 1, 0.9).return_level(5), "cluster size"),
        (lambda: al.ARGP(-0.5, 1, 0.5).interarrival(2), "never exceeds"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
