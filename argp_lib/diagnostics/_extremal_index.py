"""Three estimators of the extremal index θ, and an interval for each."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Array, Seed, check_choice, check_count, check_number
from .._doubt import Doubt, warn
from .._errors import FitError
from ..inference._intervals import check_resamples
from ..inference._replicas import without_failures
from ..series._values import as_values
from ._seasons import shuffled_within_seasons
from ._waits import Waits, check_breaks, waits_between

_FEW_CLUSTERS = 20
_SEASONAL = 0.75


def extremal_index(
    data: ArrayLike, *, threshold: float, method: str = "intervals", run: int = 1
) -> float:
    """Estimate θ from the exceedances of a high threshold. 1/θ is the mean size of a cluster.

    A season passes for clusters. It warns if that explains much of the estimate.

    Parameters
    ----------
    data, threshold
        The series, and a high level. Missing days are treated as in `interarrival_times`.
    method
        "intervals": from the first two moments of the waits (Ferro and Segers, 2003).

        "runs": the share of exceedances that end a cluster.

        "k-gaps": maximum likelihood for the waits, with K = `run` (Süveges and Davison, 2010).
    run
        The number of quiet days that end a cluster. "intervals" does not use it.

    Examples
    --------
    >>> x = al.ARGP(xi=0.25, sigma=1, beta=0.5).simulate(50_000, rng=0)
    >>> round(al.extremal_index(x, threshold=8, method="k-gaps"), 1)
    0.5
    """
    return _estimate(_checked_waits(data, threshold, method, run), method, int(run))


def extremal_index_interval(
    data: ArrayLike,
    *,
    threshold: float,
    method: str = "intervals",
    run: int = 1,
    level: float = 0.95,
    rng: Seed = None,
    resamples: int = 999,
) -> tuple[float, float]:
    """A bootstrap interval for `extremal_index`, from blocks of consecutive waits.

    It shows the sampling error alone. Estimates also change with the threshold and with `run`.

    Parameters
    ----------
    data, threshold, method, run
        As in `extremal_index`.
    level, rng, resamples
        The confidence level, a seed, and the number of resamples.

    Examples
    --------
    >>> x = al.ARGP(xi=0.25, sigma=1, beta=0.5).simulate(50_000, rng=0)
    >>> lower, upper = al.extremal_index_interval(x, threshold=8, rng=0)
    >>> lower < 0.5 < upper
    True
    """
    level = check_number("level", level, 0, 1, strict=True)
    waits, run = _checked_waits(data, threshold, method, run), int(run)
    count, generator = waits.quiet.size, np.random.default_rng(rng)
    clusters = min((count + 1) * _estimate(waits, method, run), _most_clusters(waits, method, run))
    if clusters < _FEW_CLUSTERS:
        cause = f"Only about {max(clusters, 1):.0f} cluster(s):"
        warn(Doubt("few clusters", cause, effect="the interval may be too short."))
    block = round(count ** (1 / 3))
    estimates: list[float | None] = []
    for _ in range(check_resamples(resamples, level)):
        starts = generator.integers(count, size=(math.ceil(count / block), 1))
        chosen = (starts + np.arange(block)).ravel()[:count] % count
        try:
            estimates.append(
                _estimate(Waits(waits.quiet[chosen], waits.in_view[chosen]), method, run)
            )
        except FitError:
            estimates.append(None)
    found = without_failures(estimates, "the interval may be too short")
    lower, upper = np.quantile(found, [(1 - level) / 2, (1 + level) / 2], method="weibull")
    return float(lower), float(upper)


def _checked_waits(data: ArrayLike, threshold: float, method: str, run: int) -> Waits:
    check_choice("method", method, ("intervals", "runs", "k-gaps"))
    check_count("run", run)
    values = as_values(data)
    waits = waits_between(values, check_number("threshold", threshold))
    if waits.starting_in_view().size < 2:
        raise FitError(f"Too few exceedances of {threshold:g} to estimate θ. Lower the threshold.")
    check_breaks(values)
    if _most_clusters(waits, method, run) == 1:
        doubt = Doubt(
            "one cluster",
            cause="All exceedances lie in one cluster,",
            effect="so this estimate of θ means nothing.",
            cure="Try another threshold, or a shorter run.",
        )
        warn(doubt)
    else:
        warn(*_season_doubts(data, values, waits, threshold, method, int(run)))
    return waits


def _season_doubts(
    data: ArrayLike, values: Array, waits: Waits, threshold: float, method: str, run: int
) -> list[Doubt]:
    """Does the season alone give half of the clustering, on the log scale of cluster sizes?"""
    shuffled = shuffled_within_seasons(data, values, threshold)
    if shuffled is None:
        return []
    anywhere = np.random.default_rng(0).permutation(values)  # runs are below 1 even then
    try:
        theta = _estimate(waits, method, run)
        of_season, of_chance = (
            _estimate(waits_between(x, threshold), method, run) for x in (shuffled, anywhere)
        )
    except FitError:
        return []
    if of_season > min(_SEASONAL * of_chance, math.sqrt(theta * of_chance)):
        return []
    doubt = Doubt(
        "season",
        cause="A season explains much of the clustering: with the values shuffled within each "
        f"part of the year, θ is {of_season:.2f}, against {theta:.2f}.",
        effect="So this estimate is too low as a measure of dependence.",
        cure="Take the yearly cycle out of the values, or keep one season.",
    )
    return [doubt]


def _most_clusters(waits: Waits, method: str, run: int) -> int:
    return 1 + int(np.sum(waits.quiet >= (1 if method == "intervals" else run)))


def _estimate(waits: Waits, method: str, run: int) -> float:
    if method == "runs":
        return _by_runs(waits, run)
    days = run if method == "k-gaps" else 1
    quiet = waits.starting_in_view(days).astype(float)
    if quiet.size < 2:
        raise FitError(
            f"Too few exceedances are followed by {days} observed day(s). Lower the threshold or "
            "run."
        )
    return _by_k_gaps(quiet, run) if method == "k-gaps" else _by_intervals(quiet)


def _by_intervals(quiet: np.ndarray) -> float:
    """θ = 2 (E L)² / E L (L - 1); with no wait above 1, the same idea applied to L + 1."""
    if quiet.max() <= 1:
        return min(1.0, float(2 * np.mean(quiet + 1) ** 2 / np.mean((quiet + 1) ** 2)))
    return min(1.0, float(2 * quiet.mean() ** 2 / np.mean(quiet * (quiet - 1))))


def _by_runs(waits: Waits, run: int) -> float:
    """P(L ≥ run) by Kaplan and Meier: a wait is censored at its first missing day."""
    reaches_run = 1.0
    for day in range(min(run, waits.quiet.max() + 1)):
        at_risk = waits.quiet[(waits.quiet >= day) & (waits.in_view > day)]
        if at_risk.size == 0:
            raise FitError(
                f"No wait is observed for {day + 1} days in a row. Choose a shorter run."
            )
        reaches_run *= float(np.mean(at_risk > day))
    # The last exceedance has no wait, and ends a cluster too.
    return float((1 + waits.quiet.size * reaches_run) / (1 + waits.quiet.size))


def _by_k_gaps(quiet: np.ndarray, run: int) -> float:
    """Maximise N_0 ln(1 - θ) + 2 N_1 ln θ - θ Σ, which leads to a quadratic equation.

    Of the gaps max(L + 1 - K, 0), N_0 are zero and N_1 are not. Σ is their sum, times the share of
    exceeding days.
    """
    gaps = np.maximum(quiet + 1 - run, 0)
    total = gaps.sum() / np.mean(quiet + 1)
    between = np.count_nonzero(gaps)
    middle = gaps.size + between + total
    return float(4 * between / (middle + math.sqrt(max(middle**2 - 8 * between * total, 0))))
