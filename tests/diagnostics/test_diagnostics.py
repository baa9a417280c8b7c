import numpy as np
import pytest
from numpy.testing import assert_allclose
from reference import agrees
from scipy import stats

import argp_lib as al

NAN = np.nan
SMALL = [0, 3, 5, 0, 2, 0, 0, 0, 7, NAN, 1, 0, 0, 4]


def test_threshold_diagnostics_are_level_for_a_gpd():
    x = stats.genpareto.ppf((np.arange(50_000) + 0.5) / 50_000, 0.2, scale=2)
    u = np.array([0, 1, 5])
    assert_allclose(al.mean_excess(x, u)["mean_excess"], (2 + 0.2 * u) / 0.8, rtol=0.005)
    table = al.parameter_stability(x, [*u, 1e6])
    assert_allclose(table[["xi", "modified_scale"]].iloc[:3], [[0.2, 2]] * 3, rtol=0.01)
    assert_allclose(
        (table.upper - table.xi).iloc[:3], 1.96 * 1.2 / table.exceedances.iloc[:3] ** 0.5, rtol=0.02
    )
    assert np.isnan(table.xi.iloc[-1])
    assert al.mean_excess(x).exceedances.min() == 30


def test_data_features_of_a_drawn_series():
    x = np.zeros(100)
    x[10:14], x[30], x[50], x[70:73] = [1, 2, 8, 2], 5, 6, [3, 4, 2]
    found = al.data_features(x).to_numpy()
    assert_allclose(found[1:], [0.02, 2 / 3, 3 / 5, (0.75 + 0.5) / 2, 0.5, 0.91])


def test_data_features_of_independent_gpd_days():
    paths = stats.genpareto.rvs(0.3, size=(30, 20_000), random_state=0)
    found = np.array([al.data_features(x) for x in paths]).T
    assert agrees(found[0], 0) and agrees(found[3], 0.5) and agrees(found[5], 0.9)


@pytest.mark.parametrize("data", [[1.0], [2, 2, 2, 2, 2], [0, NAN, 0], SMALL])
def test_data_features_exist_for_any_series(data):
    assert al.data_features(data).size == 7


def test_rank_correlations_match_scipy():
    x = al.datasets.paper_twin(rng=0).to_numpy()
    assert al.rank_correlations(x, [3])[3] == pytest.approx(
        stats.spearmanr(x[:-3], x[3:])[0], abs=1e-4
    )


@pytest.mark.parametrize("kind", ["qq", "interarrival", "dependence"])
def test_envelopes_hold_a_true_model_and_expose_a_false_one(kind):
    def outside(data):
        table = al.envelope(al.fit(data), kind, runs=39, rng=0)
        return np.mean((table.observed < table.lower) | (table.observed > table.upper))

    assert np.mean([outside(al.datasets.paper_twin(rng=seed)) for seed in range(8)]) < 0.1
    twin = al.datasets.paper_twin(rng=0, start_up=1500)
    with pytest.warns(al.ArgpWarning):
        assert outside(twin + 5000 * (twin > 0)) > 0.3
