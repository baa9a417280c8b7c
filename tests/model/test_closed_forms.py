import numpy as np
import pytest
from numpy.testing import assert_allclose
from reference import CALIBRATION, VARIANTS, agrees, gpd_values, literal
from scipy import stats

import argp_lib as al


@pytest.mark.parametrize(
    ("xi", "beta", "expected"),
    [
        (0, 0.5, np.log(2)),
        (0.25, 0.8, 0.8933149385),
        (-0.25, 0.8, 0.8920455887),
        (0.45, 0.8, 0.8941622618),
    ],
)
def test_reference_autocorrelations(xi, beta, expected):
    assert al.ARGP(xi, 7, beta).autocorrelation(1) == pytest.approx(expected, abs=2e-10)


def test_reference_values_at_the_calibration():
    feedback, latent = (al.TARGP(**CALIBRATION, variant=variant) for variant in VARIANTS)
    waits, hidden = feedback.interarrival(), latent.interarrival()
    found = [
        feedback.censoring,
        waits.pmf(0),
        waits.sf(1) / waits.sf(0),
        waits.mean(),
        hidden.mean(),
    ]
    assert_allclose(found, [0.16430732, 0.91751868, 0.58048714, 0.19661213, 0.19661213], atol=1e-8)
    assert_allclose([waits.var(), hidden.var()], [0.70206696, 0.51926588], atol=1e-8)
    assert_allclose(hidden.pmf([0, 1, 2, 3]), [0.882972, 0.080792, 0.017563, 0.008119], atol=1e-6)


def test_autocorrelation_at_the_edges():
    with pytest.raises(ValueError, match=r"variance is infinite.*rank_correlation"):
        al.ARGP(0.5, 1, 0.5).autocorrelation(1)
    assert al.ARGP(0.4999, 1, 0.64).autocorrelation(1) == pytest.approx(0.8, abs=1e-3)  # β^(1-ξ)
    assert al.ARGP(0.2, 1, 1).autocorrelation(3) == pytest.approx(1)
    assert al.ARGP(0.2, 1, 0).autocorrelation(1) == 0
    assert al.ARGP(0.2, 1, 0.5).autocorrelation(0) == 1
    assert al.ARGP(0.2, 1, 0.5).autocorrelation(60) == pytest.approx(0, abs=1e-8)


@pytest.mark.parametrize("law", [stats.gamma(2), stats.norm(), stats.uniform()])
def test_autocorrelation_of_other_marginals(law):
    x = (law.ppf(literal(0.6, 0.8)) - law.mean()) / law.std()
    assert agrees(x[0] * x[1], al.BuildUpProcess(law, 0.6, 0.8).autocorrelation(1))


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("u", [0, 1])
def test_rank_correlation(variant, u):
    ranks = stats.zscore(
        stats.rankdata(gpd_values(literal(0.8, 0.7, variant, days=3), 0.7, 1, u), axis=1), axis=1
    )
    assert agrees(ranks[0] * ranks[2], al.TARGP(0.7, 1, 0.8, 0.7, u, variant).rank_correlation(2))


@pytest.mark.parametrize("variant", VARIANTS)
def test_conditional_mean_and_quantile_of_a_censored_process(variant):
    model = al.TARGP(0.1, 1, 0.7, 0.8, 0.6, variant)
    today, tomorrow = gpd_values(literal(0.7, 0.8, variant), 0.1, 1, 0.6)
    assert agrees(tomorrow[today == 0], model.conditional_mean(0))
    assert agrees(tomorrow[today > 0][:150] - model.conditional_mean(today[today > 0][:150]), 0)
    for p in (0.8, 0.99):
        assert agrees(tomorrow[today == 0] <= model.conditional_quantile(p, 0), p)
        bound = model.conditional_quantile(p, today)
        assert agrees((tomorrow <= bound * (1 + 1e-9)) - model.conditional_cdf(bound, today), 0)


def test_censored_moments():
    model = al.TARGP(0.2, 3, 0.5, 0.5, 2)
    mean, square = (model.marginal.expect(lambda x, r=r: (x - 2) ** r, lb=2) for r in (1, 2))
    assert_allclose([model.mean(), model.var()], [mean, square - mean**2])
    assert al.ARGP(0.5, 1, 0.5).var() == al.ARGP(1, 1, 0.5).var() == np.inf


def test_latent_interarrival_law():
    model = al.TARGP(0, 1, 0.8, 0.6, 1, "latent")
    above = literal(0.8, 0.6, "latent", days=8) > model.censoring
    for k in range(7):
        assert agrees(~above[1 : k + 2, above[0]].any(axis=0), model.interarrival().sf(k))
    k = np.arange(400)
    waits = model.interarrival()
    assert_allclose(waits.var(), (k**2 * waits.pmf(k)).sum() - (k * waits.pmf(k)).sum() ** 2)
    assert waits.pmf(-1) == waits.pmf(0.5) == 0


@pytest.mark.parametrize("model", [al.TARGP(0, 1, 0.5, 0.5, 0), al.TARGP(0, 1, 1, 1, 2)])
def test_a_process_that_never_waits(model):
    waits = model.interarrival()
    assert_allclose([waits.pmf(0), waits.mean(), waits.var()], [1, 0, 0], atol=1e-12)


@pytest.mark.parametrize("variant", VARIANTS)
def test_return_levels(variant):
    model = al.TARGP(**CALIBRATION, variant=variant)
    assert model.max_cdf(model.return_level(10**5), 10**5) == pytest.approx(np.exp(-1), rel=1e-3)
    plain = stats.genpareto.isf(1e-3, 0.5538, scale=11488) - 2168
    assert model.return_level(1000, clustered=False) == pytest.approx(plain)


@pytest.mark.parametrize("variant", VARIANTS)
def test_shots_add_up_to_the_path(variant):
    model = al.TARGP(0.2, 1, 0.8, 0.7, 0.3, variant)
    trace = model.trace(150, rng=0)
    assert_allclose(model.shots(trace).sum(axis=0), trace.values, atol=1e-9)
    with pytest.raises(ValueError, match="lost to rounding"):
        model.shots(model.trace(2000, rng=0))


def test_models_show_their_parameters_in_latex():
    assert r"\gamma=0.5778,\ u=2168,\ \text{feedback}" in al.TARGP(**CALIBRATION)._repr_latex_()
    assert "weibull min" in al.BuildUpProcess(stats.weibull_min(2), 0.5)._repr_latex_()
