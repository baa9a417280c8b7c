"""The lag-h copula and each closed form that follows from it, against the literal recursion."""

from functools import cache

import numpy as np
import pytest
from reference import VARIANTS, agrees, f_star, gpd_values, literal

import argp_lib as al

BETA, GAMMA, U_STAR = 0.7, 0.8, 0.4
U = -np.log(1 - U_STAR)
each_variant = pytest.mark.parametrize("variant", VARIANTS)
each_lag = pytest.mark.parametrize("lag", [1, 3])


@cache
def days(variant):
    return literal(BETA, GAMMA, variant, days=10)


def model(variant, u=0.0):
    return al.TARGP(0, 1, BETA, GAMMA, u, variant)


def test_an_argp_seen_every_h_steps_is_an_argp_with_beta_to_the_h():
    slow, fast = literal(BETA, days=4), al.ARGP(0, 1, BETA**3)
    assert agrees((slow[0] <= 0.5) & (slow[3] <= 0.6), fast.copula(0.5, 0.6))


@each_variant
@each_lag
def test_copula(variant, lag):
    x = days(variant)
    for a, c in [(0.2, 0.7), (0.7, 0.2), (0.5, 0.5), (0.9, 0.92)]:
        assert agrees((x[0] <= a) & (x[lag] <= c), model(variant).copula(a, c, lag))


@each_variant
@each_lag
@pytest.mark.parametrize("u", [0, U])
def test_probability_of_a_fall(variant, lag, u):
    v = gpd_values(days(variant), 0, 1, u)
    assert agrees(v[lag] < v[0], model(variant, u).step_probabilities(lag).fall)


@each_variant
@pytest.mark.parametrize("u", [0, U])
def test_mass_on_the_curve(variant, u):
    x, steps = days(variant), model(variant, u).step_probabilities()
    v = gpd_values(x[:2], 0, 1, u)
    on_curve = (x[1] == f_star(x[0], BETA)) & (v[0] > 0)
    assert agrees(on_curve, steps.on_curve)
    assert agrees((v[1] > v[0]) & ~on_curve, steps.off_curve)


@each_variant
@each_lag
@pytest.mark.parametrize("u", [0, U])
def test_autocorrelation(variant, lag, u):
    v = gpd_values(days(variant), 0, 1, u)
    mean = np.exp(-u)
    standard = (v - mean) / np.sqrt(2 * mean - mean**2)
    assert agrees(standard[0] * standard[lag], model(variant, u).autocorrelation(lag))


@each_variant
@each_lag
def test_tail_dependence(variant, lag):
    x, chi = days(variant), model(variant).tail_dependence(lag)
    # At a finite level, an unrelated exceedance adds its own chance.
    assert agrees(x[lag, x[0] > 0.98] > 0.98, chi + (1 - chi) * 0.02)


@each_variant
@each_lag
def test_conditional_law(variant, lag):
    v, process = gpd_values(days(variant), 0, 1, U), model(variant, U)
    for low, high in [(-1, 0), (0, 0.3), (0.3, 1), (1, 99)]:
        chosen = (v[0] > low) & (v[0] <= high)
        for x in (0, 0.2, 1, 2.5):
            assert agrees((v[lag, chosen] <= x) - process.conditional_cdf(x, v[0, chosen], lag), 0)


@each_variant
def test_extremal_index(variant):
    # O'Brien: θ is the chance that an extreme day is the last of its cluster.
    x = literal(BETA, GAMMA, variant, days=15, start=1 - 1e-7)
    if variant == "latent":  # only a share γ of the extreme days shows the hidden state
        last = (x[1:].max(axis=0) < 1 - 1e-7) * GAMMA + 1 - GAMMA
    else:
        last = x[1:].max(axis=0) < 1 - 1e-7
    assert agrees(last, model(variant).extremal_index)
    level = model(variant).quantile(1 - 1e-7)
    assert -np.log(model(variant).max_cdf(level, 10**7)) == pytest.approx(
        model(variant).extremal_index, rel=1e-4
    )


@each_variant
def test_law_of_the_maximum(variant):
    for c in (0.5, 0.9):
        assert agrees(days(variant).max(axis=0) <= c, model(variant).max_cdf(-np.log(1 - c), 10))


@each_lag
def test_absolute_regularity_coefficient(lag):
    process, grid = al.ARGP(0, 1, BETA), np.linspace(0, 1, 1501)
    cells = np.diff(np.diff(process.copula(grid[:, None], grid, lag), axis=0))
    distance = np.abs(cells - 1 / cells.size).sum() / 2  # total variation, from below
    assert 0 < process.mixing_rate(lag) - distance < 3 / 1500
    x = literal(BETA, days=4)
    assert agrees(
        np.isclose(x[lag], f_star(x[0], BETA**lag), rtol=1e-12, atol=0), process.mixing_rate(lag)
    )
