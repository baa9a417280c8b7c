import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from reference import VARIANTS

import argp_lib as al

quick = settings(derandomize=True, max_examples=80, deadline=None, database=None)
unit, inner, lags = st.floats(0, 1), st.floats(0.01, 0.99), st.integers(1, 30)
shapes, variants = st.floats(-0.45, 1.5), st.sampled_from(VARIANTS)
models = st.builds(al.TARGP, shapes, st.just(1.0), unit, unit, st.floats(0, 1.5), variants)


@quick
@given(models, unit, unit, lags)
def test_copula_bounds_and_margins(model, a, c, lag):
    assert a * c <= model.copula(a, c, lag) <= min(a, c) + 1e-15
    assert_allclose(model.copula([a, 1, a, 0], [1, c, 0, c], lag), [a, c, 0, 0], atol=1e-15)


@quick
@given(models, lags)
def test_copula_gives_every_rectangle_a_mass_of_zero_or_more(model, lag):
    grid = np.linspace(0, 1, 21)
    assert np.diff(np.diff(model.copula(grid[:, None], grid, lag), axis=0)).min() > -1e-15


@quick
@given(shapes, st.floats(0.1, 1), inner)
def test_f_composed_with_itself(xi, beta, p):
    model = al.ARGP(xi, 1, beta)
    x = model.quantile(p)
    thrice = model.build_up(model.build_up(model.build_up(x)))
    assert_allclose([model.build_up(x, 3), al.ARGP(xi, 1, beta**3).build_up(x)], thrice, rtol=1e-9)


@quick
@given(models, st.floats(1e-9, 1e9))
def test_scale_equivariance(model, scale):
    scaled = al.TARGP(model.xi, scale, model.beta, model.gamma, scale * model.u, model.variant)
    assert_allclose(scaled.simulate(50, rng=0) / scale, model.simulate(50, rng=0), atol=1e-9)


@quick
@given(models, lags)
def test_probabilities_sum_to_one(model, lag):
    steps, waits = model.step_probabilities(lag), model.interarrival()
    assert min(steps) >= 0 and sum(steps) == pytest.approx(1)
    masses = waits.pmf(np.arange(lag + 1))
    assert masses.min() > -1e-15 and masses.sum() + waits.sf(lag) == pytest.approx(1)


@quick
@given(models, inner, inner, lags)
def test_conditional_quantile_is_the_smallest_value_that_reaches_p(model, p, today, lag):
    given_value = model.quantile(today)
    x = model.conditional_quantile(p, given_value, lag)
    assert model.conditional_cdf(x + 1e-12, given_value, lag) >= p - 1e-9
    assert model.conditional_cdf(x - 1e-5 * (1 + x), given_value, lag) < p
