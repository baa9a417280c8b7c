"""The simulated settings that several studies share."""

import argp_lib as al

DAYS = 3888
SEED = 0
SETTINGS = ((0.8619, 0.5778, 0.164), (0.5, 0.8, 0.3), (0.7, 0.7, 0.8))  # β, γ, u*


def model_with(
    beta: float, gamma: float, censoring: float, variant: str, xi: float = 0.5538
) -> al.TARGP:
    u = float(al.ARGP(xi, 11488, beta).quantile(censoring))
    return al.TARGP(xi, 11488, beta, gamma, u, variant)


def label(model: al.TARGP) -> str:
    numbers = f"{model.xi:g}, {model.beta:g}, {model.gamma:g}, {model.censoring:.3g}"
    return f"{numbers}, {model.variant}" if model.gamma < 1 else numbers
