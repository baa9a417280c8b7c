"""The point estimates behind `fit`, without warnings, so that a bootstrap can repeat them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._checks import Array
from .._errors import FitError
from ..model._base import VARIANTS
from ..model._marginals import gpd_excess
from ..model._processes import TARGP
from ._copula_fit import closest_copula, empirical_copula
from ._gpd import GPDFit, maximise_likelihood
from ._paper_fit import count_steps

PARAMETERS = ("xi", "sigma_u", "beta", "gamma", "censoring")


class Settings(NamedTuple):
    threshold: float
    variant: str
    method: str
    tolerance: float


@dataclass(frozen=True, eq=False, repr=False)
class Estimate:
    xi: float
    sigma_u: float
    beta: float
    gamma: float
    censoring: float
    variant: str
    unexplained: dict[str, float]  # for each variant tried by the copula method
    gpd: GPDFit

    @property
    def model(self) -> TARGP:
        if not (0 <= self.beta <= 1 and 0 <= self.gamma <= 1):
            raise FitError(
                f"No process has β = {self.beta:.3f} and γ = {self.gamma:.3f}: both must lie in "
                '[0, 1]. Fit with method="copula".'
            )
        return process_with(
            self.xi, self.sigma_u, self.beta, self.gamma, self.censoring, self.variant
        )


def process_with(
    xi: float, sigma_u: float, beta: float, gamma: float, censoring: float, variant: str
) -> TARGP:
    """σ = σ_u (1 - u*)^ξ, and u such that G(u) = u*."""
    sigma = sigma_u * (1 - censoring) ** xi
    u = float(gpd_excess(xi, sigma, -math.log1p(-censoring)))
    return TARGP(xi, sigma, beta, gamma, abs(u), variant)


def estimate(values: Array, settings: Settings) -> Estimate:
    threshold, variant = settings.threshold, settings.variant
    gpd = maximise_likelihood(values[values > threshold] - threshold)
    censoring = float(1 - gpd.excesses.size / np.count_nonzero(~np.isnan(values)))
    if settings.method == "paper":
        steps = count_steps(values, threshold, gpd, settings.tolerance)
        return Estimate(gpd.xi, gpd.sigma, steps.beta, steps.gamma, censoring, "feedback", {}, gpd)
    copula = empirical_copula(values, threshold)
    fits = {name: closest_copula(copula, name) for name in VARIANTS if variant in (name, "auto")}
    unexplained = {name: found.unexplained for name, found in fits.items()}
    best = min(fits, key=lambda name: round(unexplained[name], 12))
    beta, gamma, _ = fits[best]
    return Estimate(gpd.xi, gpd.sigma, beta, gamma, censoring, best, unexplained, gpd)
