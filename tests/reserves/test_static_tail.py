"""The static reserve and shortfall check their tail."""

import re

import pytest
from scipy import stats

import argp_lib as al
from benchmarks.doubts import with_doubts

ANSWERS = [al.reserve, al.expected_shortfall]


def truth(law, answer):
    reserve = law.ppf(0.99)
    return reserve if answer is al.reserve else law.expect(lb=reserve, conditional=True)


@pytest.mark.parametrize("answer", ANSWERS)
@pytest.mark.parametrize(
    "law", [stats.gamma(0.45), stats.weibull_min(0.6)], ids=["gamma", "weibull"]
)
def test_a_wrong_tail_is_named_and_the_advice_cures_it(law, answer):
    days = law.rvs(20_000, random_state=0) + 0.001
    with pytest.warns(al.ShapeWarning, match="static tail .* too high") as caught:
        wrong = answer(days, level=0.99, method="static")
    threshold = float(re.search(r"threshold=([\d.]+),", str(caught[0].message))[1])
    cured = answer(days, level=0.99, method="static", threshold=threshold)
    assert wrong > 1.4 * truth(law, answer)
    assert cured == pytest.approx(truth(law, answer), rel=0.1)


def test_a_tail_that_is_too_light_is_named_at_any_high_level_and_horizon():
    days = stats.lognorm.rvs(0.3, size=20_000, random_state=0)
    days[::40] *= 15
    for options in ({"level": 0.9999}, {"level": 0.99, "horizon": 2}):
        with pytest.warns(al.ShapeWarning, match="static tail .* too low"):
            al.reserve(days, method="static", **options)


@pytest.mark.parametrize("answer", ANSWERS)
def test_the_model_itself_seldom_draws_the_warning(answer):
    paths = al.datasets.paper_model().simulate(3888, paths=100, rng=0)
    assert sum(with_doubts(answer, x, level=0.99, method="static")[1] != [] for x in paths) <= 10
