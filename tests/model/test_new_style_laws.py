import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import argp_lib as al

pytestmark = pytest.mark.skipif(not hasattr(stats, "Normal"), reason="needs SciPy 1.15")


@pytest.mark.parametrize(
    ("make", "frozen"),
    [
        (lambda: stats.Normal(), stats.norm()),
        (lambda: stats.Uniform(a=1, b=3), stats.uniform(1, 2)),
        (lambda: 3 * stats.make_distribution(stats.gamma)(a=2), stats.gamma(2, scale=3)),
        (lambda: stats.exp(stats.Normal(sigma=0.5)), stats.lognorm(0.5)),
    ],
)
def test_they_give_the_process_of_the_frozen_law(make, frozen):
    new, old = (al.BuildUpProcess(law, 0.7, 0.8) for law in (make(), frozen))
    assert_allclose(new.simulate(200, rng=0), old.simulate(200, rng=0), rtol=1e-8)
    for value in (
        lambda p: p.build_up(2.0),
        lambda p: p.var(),
        lambda p: p.autocorrelation(1),
        lambda p: p.conditional_quantile(0.9, 2.0),
        lambda p: p.return_level(1000),
    ):
        assert_allclose(value(new), value(old), rtol=1e-5)
    assert "BuildUpProcess" in new._repr_latex_()


def test_a_mixture():
    law = stats.Mixture([stats.Normal(), stats.Normal(mu=4)])
    values = al.BuildUpProcess(law, 0.3).simulate(2000, rng=0)
    assert np.mean(values > 2) == pytest.approx(0.5, abs=0.05)


def test_classes_discrete_laws_and_arrays_of_laws_are_refused():
    laws = [stats.Normal, stats.Normal(mu=[0, 1]), stats.Normal(sigma=-1)]
    laws += [stats.Binomial(n=3, p=0.5)] if hasattr(stats, "Binomial") else []
    for law in laws:
        with pytest.raises(al.ArgpError, match="marginal"):
            al.BuildUpProcess(law, 0.5)
