"""Statements that do not hold as printed. Each test refutes the print and confirms the repair."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from reference import CALIBRATION, agrees, f_star, is_uniform, literal, printed_f, refutes
from scipy import integrate, stats

import argp_lib as al


def r(beta):
    return (1 + beta) / 2 + beta * np.log(beta) / (1 - beta)


def rises_off_curve(today, tomorrow, beta):
    return (tomorrow > today) & (tomorrow != f_star(today, beta))


def test_proposition_3_6_rises_off_the_curve():
    off = rises_off_curve(*literal(0.5), 0.5)
    assert refutes(off, 0) and agrees(off, r(0.5))
    assert al.ARGP(0, 1, 0.5).step_probabilities().off_curve == pytest.approx(0.0569, abs=5e-5)


def test_proposition_3_5_zero_is_absorbing():
    assert not literal(0.5, days=80, paths=5000, start=0.0).any()
    assert not al.ARGP(0.2, 1, 0.5).simulate(50_000, x0=0, rng=0).any()
    assert is_uniform(literal(0.5, days=80, paths=5000, start=1e-9)[-1])


def test_proof_of_proposition_3_5_swaps_u():
    rng = np.random.default_rng(0)
    u, grown, e = rng.random(10**5) < 0.8, f_star(rng.random(10**5), 0.8), rng.random(10**5)
    assert not is_uniform((1 - u) * grown + u * np.minimum(grown, e))
    assert is_uniform(u * grown + (1 - u) * np.minimum(grown, e))


def test_section_3_1_shot_noise_sum():
    model = al.ARGP(0.2, 1, 0.7)
    trace = model.trace(40, rng=0)
    x, days = trace.values, np.arange(40)

    def f(value, steps):
        return printed_f(value, 0.2, 1, 0.7**steps)

    start, printed, repaired = f(x[0], days), np.zeros(40), np.zeros(40)
    for tau in np.flatnonzero(trace.restart)[1:]:
        age, shot = days[tau:] - tau, trace.innovation[tau]
        printed[tau:] += f(shot, age) - f(x[tau - 1], age)
        repaired[tau:] += f(shot, age) - f(x[tau - 1], age + 1)
    assert not np.allclose(printed, x, atol=0.1) and not np.allclose(start + printed, x, atol=0.1)
    assert_allclose(start + repaired, x)
    assert_allclose(model.shots(trace)[1:].sum(axis=0), repaired, atol=1e-10)


def test_section_3_1_moment_integrand():
    law = stats.genpareto(0.2)
    assert al.ARGP(0.2, 1, 0.5).moment(2) != pytest.approx(
        integrate.quad(law.ppf, 0, 1)[0], rel=0.5
    )
    for order in (1, 2, 3):
        power = integrate.quad(lambda s, order=order: law.isf(s) ** order, 0, 1)[0]
        assert al.ARGP(0.2, 1, 0.5).moment(order) == pytest.approx(power)


def test_section_3_2_random_rises_grow_as_gamma_falls():
    low, high = (x[1] > f_star(x[0], 0.7) for x in (literal(0.7, g, "latent") for g in (0.3, 0.9)))
    assert low.mean() > high.mean() and refutes(low * 1.0 - high, 0)
    assert agrees(low, (1 - 0.3**2) * (1 - integrate.quad(f_star, 0, 1, args=0.7)[0]))


def test_section_3_2_against_sections_4_and_5_two_processes():
    feedback, latent = (
        x[1] < x[0] for x in (literal(0.8619, 0.5778, v) for v in ("feedback", "latent"))
    )
    printed = (1 - 0.8619 * 0.5778) / 2
    assert refutes(latent, printed) and agrees(feedback, printed)
    assert agrees(latent, (1 - 0.8619 * 0.5778**2) / 2)


def test_proposition_5_3_share_of_rises_off_the_curve():
    off = rises_off_curve(*literal(0.5, 0.8), 0.5)
    assert refutes(off, 0.1) and agrees(off, 0.1 + 0.8 * r(0.5))
    assert agrees(1 - 2 * off, 0.8 * (1 - 2 * r(0.5)))


def test_proposition_5_4_limits_at_the_calibration():
    model = al.TARGP(**CALIBRATION)
    u, steps = model.censoring, model.step_probabilities()
    room = 1 - u**2
    off = rises_off_curve(*np.maximum(literal(0.8619, 0.5778), u), 0.8619)
    assert refutes(off, (1 - 0.5778) * room / 2) and agrees(off, steps.off_curve)
    limits = (room - 2 * steps.fall) / (room - 2 * steps.off_curve), 1 - 2 * steps.off_curve / room
    assert_allclose(limits, [0.903, 0.552], atol=5e-4)


def test_theorem_5_1_a_holds_for_the_marginal_but_not_for_the_path():
    # L2-differentiability makes the squared Hellinger distance shrink like Fisher · δ² / 4.
    def hellinger(delta):
        first, second = stats.genpareto(0.2), stats.genpareto(0.2, scale=1 + delta)
        gap = integrate.quad(
            lambda x: (first.pdf(x) ** 0.5 - second.pdf(x) ** 0.5) ** 2, 0, np.inf, epsabs=1e-13
        )
        return gap[0]

    assert hellinger(1e-3) / 1e-6 == pytest.approx(1 / (1 + 2 * 0.2) / 4, rel=0.01)
    # One event tells the pairs of β from those of β + δ, however small δ is.
    for delta, mass in [(0, np.log(2)), (1e-2, 0), (1e-6, 0)]:
        today, tomorrow = literal(0.5 + delta)
        assert agrees(tomorrow == f_star(today, 0.5), mass)
