"""The test of the breach rate that allows for clusters and ties."""

import numpy as np
import pytest
from scipy import stats

import argp_lib as al

DAYS = 1944


def rejected(paths, reserve, column):
    scores = [al.score_forecasts(path, np.full(DAYS, reserve), 0.95) for path in paths]
    return np.mean([score[column] < 0.05 for score in scores])


@pytest.mark.parametrize("variant", ["feedback", "latent"])
def test_the_true_quantile_of_clustered_days_passes(variant):
    model = al.datasets.paper_model(variant)
    paths, truth = model.simulate(DAYS, paths=300, rng=0), model.quantile(0.95)
    assert rejected(paths, truth, "kupiec_p") > 0.18 and rejected(paths, truth, "rate_p") < 0.1


def test_a_wrong_rate_is_still_found():
    assert rejected(np.random.default_rng(0).random((200, DAYS)), 0.925, "rate_p") > 0.9


def test_a_case_by_hand():
    """Five of ten blocks hold 4 breaches in 20 days each: their rates vary by 0.1² × 10/9."""
    outcomes = np.tile(np.r_[np.ones(4), np.zeros(36)], 5)
    kupiec = 2 * (stats.binom.logpmf(20, 200, 0.1) - stats.binom.logpmf(20, 200, 0.05))
    inflation = (0.1**2 * 10 / 9) / (0.1 * 0.9 / 20)
    scores = al.score_forecasts(outcomes, np.full(200, 0.5), 0.95)
    assert scores["rate_p"] == pytest.approx(2 * stats.t.sf(np.sqrt(kupiec / inflation), 9))


def test_counts_with_ties():
    counts = np.random.default_rng(0).poisson(3, DAYS)
    truth = stats.poisson.ppf(0.95, 3)
    with pytest.warns(al.DataWarning, match=f"Ties: {np.sum(counts == truth)} outcomes"):
        scores = al.score_forecasts(counts, np.full(DAYS, truth), 0.95)
    assert scores["kupiec_p"] < 0.01 and scores["rate_p"] > 0.5
    assert al.score_forecasts(counts, np.full(DAYS, truth - 1), 0.95)["rate_p"] < 0.01
    with pytest.warns(al.DataWarning, match="Ties"):
        assert al.score_forecasts(counts, np.full(DAYS, truth + 1), 0.95)["rate_p"] < 0.05
    with pytest.warns(al.DataWarning, match="Ties") as caught:
        table = al.backtest(counts, 0.95, train=500, methods=["rolling"])
    assert len(caught) == 1 and table.columns[-1] == "rate_p"


def test_no_breach_and_few_days():
    assert al.score_forecasts(np.zeros(500), np.ones(500), 0.95)["rate_p"] < 0.001
    assert np.isnan(al.score_forecasts([0, 3], [1, 1], 0.9)["rate_p"])
