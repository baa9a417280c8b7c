"""Independent routes to the answers: nothing here calls the library."""

import numpy as np
from scipy import stats

CALIBRATION = {"xi": 0.5538, "sigma": 11488, "beta": 0.8619, "gamma": 0.5778, "u": 2168}
VARIANTS = ("feedback", "latent")
# Wide enough for a few hundred seeded comparisons; 1 in 16000 correct ones would miss it.
STANDARD_ERRORS = 4


def f_star(a, beta):
    return a / ((1 - beta) * a + beta)


def printed_f(x, xi, sigma, beta):
    """Corollary 3.3(a)."""
    return sigma / xi * ((1 + ((1 + xi * x / sigma) ** (1 / xi) - 1) / beta) ** xi - 1)


def replay(trace, f, variant):
    """The recursion, one day at a time, fed the draws of a trace."""
    state = trace.state[0]
    shown = [state if trace.follow[0] else trace.fresh_draw[0]]
    for t in range(1, trace.values.size):
        state = f(state) if trace.keep[t] else min(f(state), trace.innovation[t])
        shown.append(state if trace.follow[t] else trace.fresh_draw[t])
        if variant == "feedback":
            state = shown[-1]
    return np.array(shown)


def literal(beta, gamma=1.0, variant="feedback", *, days=2, paths=400_000, start=None, f=f_star):
    """Independent paths on the uniform scale, shape (days, paths); columns are i.i.d."""
    rng = np.random.default_rng(1)
    state = rng.random(paths) if start is None else np.full(paths, start)
    shown = np.empty((days, paths))
    for t in range(days):
        if t:
            grown = f(state, beta)
            state = np.where(rng.random(paths) < beta, grown, np.minimum(grown, rng.random(paths)))
        follows = (rng.random(paths) < gamma) | (t == 0 and start is not None)
        shown[t] = np.where(follows, state, rng.random(paths))
        if variant == "feedback":
            state = shown[t]
    return shown


def gpd_values(uniform, xi, sigma, u=0.0):
    return np.maximum(stats.genpareto.ppf(uniform, xi, scale=sigma) - u, 0)


def z_score(samples, expected):
    """How many standard errors the mean of i.i.d. samples lies from `expected`."""
    samples = np.asarray(samples, dtype=float)
    gap, error = samples.mean() - expected, samples.std(ddof=1) / np.sqrt(samples.size)
    if error == 0:
        return 0.0 if abs(gap) < 1e-12 else np.inf
    return abs(gap) / error


def agrees(samples, expected):
    return z_score(samples, expected) < STANDARD_ERRORS


def refutes(samples, claimed):
    return z_score(samples, claimed) > 2 * STANDARD_ERRORS


def is_uniform(samples):
    return stats.kstest(samples, "uniform").pvalue > 1e-4


def spearman(x, lags):
    """At each lag, with the ranks taken once, in the whole series."""
    ranks = stats.rankdata(x)
    return [np.corrcoef(ranks[:-lag], ranks[lag:])[0, 1] for lag in np.asarray(lags, int)]
