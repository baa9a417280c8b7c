"""The plain recursion and the fast simulation make the same paths."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from reference import VARIANTS, agrees
from scipy import stats

import argp_lib as al
from argp_lib.model import _simulation
from argp_lib.model._recursion import Draws, censored_gpd, draw_day, margp_path


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("xi", [-0.3, 0, 0.55])
@pytest.mark.parametrize(("beta", "gamma"), [(0.8, 0.6), (0.3, 1), (1, 0.9), (0, 0.5), (0.9, 0)])
def test_the_same_draws_give_the_same_path(monkeypatch, variant, xi, beta, gamma):
    monkeypatch.setattr(_simulation, "BLOCK", 97)  # many joins between blocks
    model, uniform = al.TARGP(xi, 2, beta, gamma, 0.5, variant), stats.genpareto(xi, scale=2).cdf
    fast = model.trace(1000, x0=1.5, rng=3)
    days = map(Draws, fast.keep, uniform(fast.innovation), fast.follow, uniform(fast.fresh_draw))
    levels = margp_path(uniform(1.5), list(days)[1:], beta, variant)
    plain = [censored_gpd(level, xi, 2, 0.5) for level in levels]
    assert_allclose(model.simulate(1000, x0=1.5, rng=3)[1:], plain, rtol=1e-8, atol=1e-10)


@pytest.mark.parametrize(("variant", "falls"), [("feedback", 0.26), ("latent", 0.356)])
def test_its_own_draws_give_the_share_of_falls(variant, falls):
    """(1 - w β) / 2, with w = γ or γ²."""
    rng = np.random.default_rng(0)
    paths = [
        margp_path(rng.random(), [draw_day(0.8, 0.6, rng) for _ in range(2)], 0.8, variant)
        for _ in range(20_000)
    ]
    assert agrees([later < earlier for earlier, later in paths], falls)
